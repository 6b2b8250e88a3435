import { rowsPassing } from '../../runtime/memory/buffers.js';
import { pick, splitByBound } from '../batch.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';
import { joinWith } from './values.js';

/** Binds the variable to each named graph or, where it is bound, checks that it names one. */
export function graphs({ variable }: StepOf<'graphs'>, live: Live, runtime: Runtime): Operator {
  const { dataset } = runtime;
  const every = joinWith(
    [variable],
    [dataset.namedGraphs],
    dataset.namedGraphs.length,
    live,
    runtime,
  );
  const [slot, liveSlots] = [runtime.slot(variable), runtime.slots(live)];
  return {
    reads: [variable],
    *run(input) {
      for (const batch of input) {
        for (const part of splitByBound(batch, [slot])) {
          const given = part.columns[slot];
          const rows = given && rowsPassing(part.size, (row) => dataset.hasNamedGraph(given[row]));
          if (!rows) yield* every.run([part]);
          else if (rows.length > 0) yield pick(part, rows, liveSlots);
        }
      }
    },
  };
}
