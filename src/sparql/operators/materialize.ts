import { cut, inBatches } from '../batch.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';

/** Helpers are handed the leader's own solutions, so all threads agree on a part by its rows. */
export function materialize(step: StepOf<'materialize'>, live: Live, runtime: Runtime): Operator {
  const { plan, stage } = step;
  const { parallel, batchSize } = runtime;
  const solutions = runtime.compileKept(plan, [...live], `stage ${stage!.number}`, stage);
  return {
    reads: [],
    *run() {
      const table = solutions();
      for (const { index, count } of parallel.parts(step.cut)) {
        const startOf = (part: number) => Math.floor((table.size * part) / count);
        yield* inBatches(cut(table, startOf(index), startOf(index + 1)), batchSize);
      }
    },
  };
}
