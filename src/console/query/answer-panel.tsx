import { send } from '../api/sparql.js';
import { linkTo, type View } from '../place.js';
import { useSession } from '../session.js';
import { amount, counted, duration } from '../widgets/amounts.js';
import { Download, GRAPH_FORMATS, RESULT_FORMATS } from '../widgets/download.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import type { ActionState } from '../widgets/use-action.js';
import { Warnings } from '../widgets/warnings.js';
import { MOST_ROWS, type Answer } from './answer.js';
import { PlanTree } from './plan-tree.js';
import { ResultsTable } from './results-table.js';

export function AnswerPanel({ value: answer, error, running, cancelled }: ActionState<Answer>) {
  if (error) return <Failure error={error} />;
  if (cancelled) return <Empty title="Cancelled">The server has been told to stop.</Empty>;
  if (!answer && running) return <Waiting>Running…</Waiting>;
  if (!answer) return <Invitation />;

  const { kind, operation, milliseconds } = answer;
  return (
    <>
      <div class="toolbar">
        <span role="status" class="grow">
          <strong>{summaryOf(answer)}</strong>{' '}
          <span class="muted">{running ? 'so far…' : `in ${duration(milliseconds)}`}</span>
        </span>
        {(kind === 'solutions' || kind === 'triples') && (
          <Download
            name="results"
            formats={kind === 'triples' ? GRAPH_FORMATS : RESULT_FORMATS}
            fetchAs={(format, signal) =>
              send({ ...operation, search: { ...operation.search, format } }, signal)
            }
          />
        )}
      </div>
      <Warnings warnings={answer.warnings} />
      <Content answer={answer} running={running} />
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

function Content({ answer, running }: { answer: Answer; running?: boolean }) {
  const { dataset } = useSession();
  if (answer.kind === 'plan') return <PlanTree plan={answer.plan} />;
  if (answer.kind === 'change') return <Empty title="The dataset is updated" />;
  if (answer.kind === 'boolean') return <Empty title={answer.value} />;
  if (answer.lines.length > 0 || running) return <ResultsTable table={answer} />;
  const { text, search = {} } = answer.operation;
  const missesGraphs =
    dataset.namedGraphs > 0 && Object.keys(search).length === 0 && !/\bGRAPH\b/i.test(text);
  return (
    <Empty title="Nothing matches">
      {missesGraphs &&
        'This dataset has named graphs. Use GRAPH, or make their union the default graph.'}
    </Empty>
  );
}

function summaryOf(answer: Answer): string {
  switch (answer.kind) {
    case 'boolean':
      return 'Answered';
    case 'change':
      return `${counted(answer.change.added, 'quad')} added, ${amount(answer.change.removed)} removed`;
    case 'plan': {
      const { patterns, variables, rows } = answer.plan;
      const size = `${counted(patterns, 'pattern')} with ${counted(variables, 'variable')}`;
      return rows === undefined ? size : `${size} gave ${counted(rows, 'row')}`;
    }
    default:
      return answer.cut
        ? `The first ${amount(MOST_ROWS)} rows (a download has all)`
        : counted(answer.lines.length, answer.kind === 'triples' ? 'triple' : 'row');
  }
}
