import { scratchIds } from '../../../runtime/memory/buffers.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import { pick, rowsWhere, splitByBound, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import { independentTables } from './independent.js';
import { findTuples, type JoinTable } from './join-table.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** https://www.w3.org/TR/sparql11-query/#defn_algMinus */
export function minus(step: StepOf<'minus'>, live: Live, runtime: Runtime): Operator {
  const keys = step.graph ? [...step.shared, step.graph] : step.shared;
  const tablesFor = independentTables(step, keys, runtime);
  const [keySlots, liveSlots] = [runtime.slots(keys), runtime.slots(live)];

  /** A parameter that has a value stands for a constant, and so is in no solution's domain. */
  const domainOf = ({ columns }: Batch) =>
    runtime.slots(
      step.shared.filter((variable) => {
        const holder = step.parameters.get(variable);
        return !holder || !columns[runtime.slot(holder)]?.[0];
      }),
    );

  function survivors(batch: Batch, table: JoinTable): Uint32Array {
    const domain = domainOf(batch);
    const removed = scratchIds(batch.size);
    for (const index of table.indexesOn(keySlots.filter((slot) => batch.columns[slot]))) {
      if (!index.slots.some((slot) => domain.includes(slot))) continue;
      findTuples(index, batch).forEach((tuple, row) => (removed[row] |= Number(tuple !== ABSENT)));
    }
    return rowsWhere(removed, 0);
  }

  return {
    reads: [...keys, ...step.parameters.values()],
    *run(input) {
      for (const batch of input) {
        for (const [same, table] of tablesFor(batch)) {
          for (const part of splitByBound(same, keySlots)) {
            const rows = survivors(part, table);
            if (rows.length > 0) yield pick(part, rows, liveSlots);
          }
        }
      }
    },
  };
}
