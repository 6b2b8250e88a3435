import { inBatches, Table, type Batch } from '../batch.js';
import type { ParallelRun } from '../parallel/parallel-run.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';

/** Where the threads of a split plan meet. A helper's solutions end here, and the leader's go on with them. */
export function gather({ reduce }: StepOf<'gather'>, live: Live, runtime: Runtime): Operator {
  const { parallel, batchSize } = runtime;
  const slots = runtime.slots(live);
  const reducer = runtime.compile(reduce ? [reduce] : [], live);
  return {
    reads: [],
    *run(input) {
      if (parallel.isHelper) {
        const table = new Table(slots);
        for (const batch of reducer.run(input)) {
          table.append(batch);
          parallel.holds(table.size);
        }
        parallel.contribute(table.view());
        return;
      }
      for (const batch of input) {
        yield batch;
        yield* contributed(parallel, batchSize, false);
      }
      yield* contributed(parallel, batchSize, true);
    },
  };
}

function* contributed(parallel: ParallelRun, batchSize: number, isDone: boolean): Generator<Batch> {
  for (const [{ size, columns }, adopt] of parallel.contributions<Batch>(isDone))
    yield* inBatches({ size, columns: columns.map((ids) => ids && adopt(ids)) }, batchSize);
}
