import { formOf, send } from '../api/sparql.js';
import { linkTo, usePlaceState, type View } from '../place.js';
import { useSession } from '../session.js';
import { amount, counted, duration } from '../widgets/amounts.js';
import { Download, GRAPH_FORMATS, RESULT_FORMATS } from '../widgets/download.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { Warnings } from '../widgets/warnings.js';
import { MOST_ROWS, type Answer } from './answer.js';
import { ChangePanel } from './change-panel.js';
import { PlanTree } from './plan-tree.js';
import { Results } from './results.js';
import type { Run } from './use-run.js';

export function AnswerPanel({ run }: { run: Run }) {
  const { value: answer, error, running, cancelled, cancelling } = run;
  const [show, setShow] = usePlaceState('show');
  if (error) return <Failure error={error} />;
  if (cancelled) return <Empty title="Cancelled">The server has been told to stop.</Empty>;
  if (cancelling?.error)
    return (
      <>
        <Failure error={cancelling.error} />
        <Waiting>The update could not be cancelled, and goes on…</Waiting>
      </>
    );
  if (!answer && running) return <Waiting>{cancelling ? 'Cancelling…' : 'Running…'}</Waiting>;
  if (!answer) return <Invitation />;
  if (answer.kind === 'withdrawn') return <Empty title="Cancelled">Nothing was changed.</Empty>;

  const { kind, operation, milliseconds } = answer;
  return (
    <>
      <div class="toolbar">
        <span role="status" class="grow">
          <strong>{summaryOf(answer)}</strong>{' '}
          <span class="muted">{running ? 'so far…' : `in ${duration(milliseconds)}`}</span>
        </span>
        {(kind === 'solutions' || kind === 'triples') && (
          <>
            <label class="inline">
              <input
                type="checkbox"
                checked={show !== 'iris'}
                onChange={() => setShow(show === 'iris' ? undefined : 'iris', { replace: true })}
              />
              Labels
            </label>
            <Download
              name="results"
              formats={kind === 'triples' ? GRAPH_FORMATS : RESULT_FORMATS}
              fetchAs={(format, signal) =>
                send({ ...operation, search: { ...operation.search, format } }, signal)
              }
            />
          </>
        )}
      </div>
      <Warnings warnings={answer.warnings} />
      <Content answer={answer} run={run} unlabelled={show === 'iris'} />
    </>
  );
}

function Invitation() {
  const { dataset, cube } = useSession();
  const to = (view: View) => linkTo({ view, dataset: dataset.name });
  return (
    <Empty title="No results yet">
      Pick an example, or write a query and run it.{' '}
      {dataset.quads === 0 && <a href={to('datasets')}>Load some data first.</a>}
      {Boolean(cube.value?.cellCount) && <a href={to('cube')}>Or explore the cube.</a>}
    </Empty>
  );
}

type Shown = Exclude<Answer, { kind: 'withdrawn' }>;

function Content({ answer, run, unlabelled }: { answer: Shown; run: Run; unlabelled: boolean }) {
  const { dataset } = useSession();
  if (answer.kind === 'plan')
    return <PlanTree plan={answer.plan} form={formOf(answer.operation.text)} />;
  if (answer.kind === 'change') return <ChangePanel answer={answer} run={run} />;
  if (answer.kind === 'boolean') return <Empty title={answer.value} />;
  if (answer.lines.length > 0 || run.running)
    return <Results table={answer} isComplete={!run.running} unlabelled={unlabelled} />;
  const { text, search = {} } = answer.operation;
  const missesGraphs =
    dataset.namedGraphs > 0 &&
    !search.cell &&
    !search['union-default-graph'] &&
    !/\bGRAPH\b/i.test(text);
  return (
    <Empty title="Nothing matches">
      {missesGraphs &&
        'This dataset has named graphs. Use GRAPH, or make their union the default graph.'}
    </Empty>
  );
}

function summaryOf(answer: Shown): string {
  switch (answer.kind) {
    case 'boolean':
      return 'Answered';
    case 'change':
      return `${counted(answer.change.added, 'quad')} added, ${amount(answer.change.removed)} removed`;
    case 'plan': {
      const { patterns, variables, rows, triples } = answer.plan;
      const form = formOf(answer.operation.text);
      const size =
        patterns > 0
          ? `${counted(patterns, 'pattern')} with ${counted(variables, 'variable')}`
          : form;
      if (rows === undefined) return size;
      if (form === 'ASK') return `${size} gave the answer ${rows > 0}`;
      if (triples !== undefined) return `${size} gave ${counted(triples, 'triple')}`;
      return form === 'SELECT'
        ? `${size} gave ${counted(rows, 'row')}`
        : `${size} had ${counted(rows, 'solution')} to make triples of`;
    }
    default:
      return answer.cut
        ? `The first ${amount(MOST_ROWS)} rows (a download has all)`
        : counted(answer.lines.length, answer.kind === 'triples' ? 'triple' : 'row');
  }
}
