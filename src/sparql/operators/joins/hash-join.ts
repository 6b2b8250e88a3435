/** Joins the input with the solutions of an independent plan, which are kept in a hash table. */
import type { StepOf } from '../../planner/plan.js';
import { independentTables } from './independent.js';
import type { Live, Operator, Runtime } from '../operator.js';

export function hashJoin(step: StepOf<'hash-join'>, live: Live, runtime: Runtime): Operator {
  const added = step.variables.filter((variable) => live.has(variable));
  const tablesFor = independentTables(step, [...new Set([...added, ...step.shared])], runtime);
  const [keySlots, liveSlots, addedSlots] = [step.shared, live, added].map((variables) =>
    runtime.slots(variables),
  );
  return {
    reads: [...step.shared, ...step.parameters.values()],
    *run(input) {
      for (const batch of input) {
        for (const [part, table] of tablesFor(batch))
          yield* table.join(part, keySlots, liveSlots, addedSlots, runtime.batchSize);
      }
    },
  };
}
