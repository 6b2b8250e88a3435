import { useMemo } from 'preact/hooks';
import { Refusal, urlOf } from '../api/request.js';
import { isUpdate } from '../api/sparql.js';
import { cellName } from '../cube/cells.js';
import { linkTo, usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { shortName } from '../terms/names.js';
import { CopyButton } from '../widgets/copy-button.js';
import { Select, type Option } from '../widgets/select.js';
import { useAction } from '../widgets/use-action.js';
import { AnswerPanel } from './answer-panel.js';
import { answerTo, type Answer } from './answer.js';
import { Editor } from './editor.js';
import { UNION, examplesFor } from './examples.js';

const MOST_CELLS_OFFERED = 200;

export function QueryView() {
  const session = useSession();
  const { dataset, names, cube, refresh } = session;
  const examples = useMemo(() => examplesFor(session), [session]);
  const [text = examples[0].text, setText] = usePlaceState('query');
  /** Empty for the server's default graph, `UNION`, or a cell's IRI. */
  const [scope = '', setScope] = usePlaceState('scope');
  const action = useAction<Answer>();
  const edit = (edited: string) => edited !== text && setText(edited, { replace: true });
  const run = (text: string, scope: string, more: Record<string, string> = {}) =>
    action.start(async (signal, report) => {
      const search = { ...searchFor(scope), ...more };
      const answer = await answerTo({ dataset: dataset.name, text, search }, signal, report);
      if (answer.kind === 'change') await refresh();
      return answer;
    });

  const cells = cube.value?.cells.slice(0, MOST_CELLS_OFFERED) ?? [];
  const scopes = new Map<string, string>([
    ['', 'as the server has it'],
    [UNION, 'the union of all graphs'],
    ...cells.map((cell): Option => [cell.iri, `what ${cellName(cell, names)} knows`]),
  ]);
  if (!scopes.has(scope)) scopes.set(scope, `what ${shortName(scope)} knows`);
  const link = () =>
    urlOf('') + linkTo({ view: 'query', dataset: dataset.name, query: text, scope });

  return (
    <div class="query">
      <div class="chips" role="group" aria-label="Examples">
        <span class="muted">Examples</span>
        {examples.map((example) => (
          <button
            key={example.title}
            onClick={() => {
              setText(example.text);
              setScope(example.scope);
              if (!isUpdate(example.text)) run(example.text, example.scope);
            }}
          >
            {example.title}
          </button>
        ))}
      </div>
      <div class="panel">
        <Editor
          text={text}
          problem={action.error instanceof Refusal ? action.error.problem : undefined}
          onChange={edit}
          onRun={(text) => run(text, scope)}
        />
        <div class="toolbar foot">
          <button
            class="primary"
            aria-keyshortcuts="Control+Enter"
            onClick={() => run(text, scope)}
          >
            Run <kbd aria-hidden>Ctrl ↵</kbd>
          </button>
          <button
            disabled={isUpdate(text)}
            onClick={() => run(text, scope, { explain: 'analyze' })}
          >
            Explain
          </button>
          {action.running && <button onClick={action.cancel}>Cancel</button>}
          <span class="grow" />
          <Select label="Default graph" value={scope} options={[...scopes]} onChange={setScope} />
          <CopyButton label="Copy link" text={link} />
        </div>
      </div>
      <div class="panel answer">
        <AnswerPanel {...action} />
      </div>
    </div>
  );
}

function searchFor(scope: string): Record<string, string> {
  if (scope === UNION) return { 'union-default-graph': 'true' };
  return scope ? { cell: scope } : {};
}
