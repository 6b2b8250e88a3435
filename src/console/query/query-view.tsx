import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Refusal, urlOf } from '../api/request.js';
import { isUpdate } from '../api/sparql.js';
import { PlaceContext, linkTo, placeState, setPlaceState, usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { CopyButton } from '../widgets/copy-button.js';
import { AnswerPanel } from './answer-panel.js';
import { Editor } from './editor.js';
import { examplesFor, type Example } from './examples.js';
import { ReasoningSelect, ScopeSelect, searchFor, useSettings } from './settings.js';
import { useRun } from './use-run.js';

export function QueryView() {
  const session = useSession();
  const place = useContext(PlaceContext);
  const examples = useMemo(() => examplesFor(session), [session]);
  const [written] = usePlaceState('query');
  const text = written ?? examples[0].text;
  const settings = useSettings();
  const run = useRun();

  /** The text that this view has put into the URL. Any other came by a link or by Back. */
  const own = useRef({ text: written, isDraft: written === undefined });
  useLayoutEffect(() => {
    if (written === own.current.text) return;
    own.current = { text: written, isDraft: written === undefined };
    // A link only fills the editor: what it holds may be an update.
    if (!run.running) run.reset();
  }, [written]);
  // A draft, or the untouched example, is overwritten by typing.
  // A query that ran, or came by a link, is kept for Back.
  const edit = (query: string) => {
    const replace = own.current.isDraft;
    own.current = { text: query, isDraft: true };
    setPlaceState(place, { query }, { replace });
  };

  const operationOf = (text: string, { scope, reasoning } = settings) => ({
    dataset: place.dataset,
    text,
    search: searchFor({ scope, reasoning: isUpdate(text) ? '' : reasoning }),
  });
  const start = (text: string, more = {}) => {
    const operation = operationOf(text);
    own.current = { text, isDraft: false };
    setPlaceState(place, { query: text }, { replace: true });
    run.start({ ...operation, search: { ...operation.search, ...more } });
  };
  const pick = ({ text, scope }: Example) => {
    own.current = { text, isDraft: false };
    setPlaceState(place, { query: text, scope: scope || undefined });
    if (!isUpdate(text)) run.start(operationOf(text, { ...settings, scope }));
  };

  const updates = isUpdate(text);
  const obstacle = updates && obstacleToUpdates(session);
  const isOfText = run.operation?.text === text;
  const link = () => urlOf('') + linkTo({ ...placeState(place), ...place, query: text });
  return (
    <div class="query">
      <div class="chips" role="group" aria-label="Examples">
        <span class="muted">Examples</span>
        {examples.map((example) => (
          <button key={example.title} disabled={run.isUpdating} onClick={() => pick(example)}>
            {example.title}
          </button>
        ))}
      </div>
      <div class="panel">
        <Editor
          text={text}
          problem={isOfText && run.error instanceof Refusal ? run.error.problem : undefined}
          onChange={edit}
          onRun={start}
        />
        <div class="toolbar foot">
          <button
            class="primary"
            aria-keyshortcuts="Control+Enter"
            aria-disabled={run.isUpdating}
            onClick={() => start(text)}
          >
            {updates ? 'Run update' : 'Run'} <kbd aria-hidden>Ctrl ↵</kbd>
          </button>
          {!updates && (
            <button
              aria-disabled={run.isUpdating}
              onClick={() => start(text, { explain: 'analyze' })}
            >
              Explain
            </button>
          )}
          {run.running && <button onClick={run.cancel}>Cancel</button>}
          <span class="grow muted">{obstacle}</span>
          <ScopeSelect label="Default graph" unset="as the server has it" />
          {!updates && <ReasoningSelect />}
          {updates && settings.reasoning && <span class="muted">An update does not reason.</span>}
          <CopyButton label="Copy link" text={link} />
        </div>
      </div>
      <div class="panel answer">
        <AnswerPanel run={run} />
      </div>
    </div>
  );
}

function obstacleToUpdates({ offers, mayWrite }: ReturnType<typeof useSession>) {
  if (!offers('update')) return 'This server takes no updates.';
  return mayWrite ? undefined : 'You may only read this dataset.';
}
