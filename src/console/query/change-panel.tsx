import { useSession } from '../session.js';
import { Empty } from '../widgets/states.js';
import type { Answer } from './answer.js';
import type { Run } from './use-run.js';

/** What an update did, and if that is nothing, why. */
export function ChangePanel({ answer, run }: { answer: Answer & { kind: 'change' }; run: Run }) {
  const { dataset } = useSession();
  const { change, operation, warnings, despiteCancel } = answer;
  if (change.added + change.removed === 0) {
    const missesGraphs =
      dataset.namedGraphs > 0 && !/\b(GRAPH|WITH|ALL|NAMED)\b/i.test(operation.text);
    return (
      <Empty title="Nothing changed">
        {warnings.length === 0 &&
          'It found no quad to remove, and none to add that the dataset lacks. '}
        {missesGraphs &&
          'Without GRAPH or WITH, an update changes only the stored default graph, also when it reads the union.'}
      </Empty>
    );
  }
  return (
    <Empty
      title={
        despiteCancel ? 'Too late to cancel: the update was applied' : 'The dataset is updated'
      }
    >
      {run.heldBack && (
        <span role="alert">
          This update has been applied once, and was not sent again.{' '}
          <button onClick={() => run.start(operation, { again: true })}>Apply it again</button>
        </span>
      )}
    </Empty>
  );
}
