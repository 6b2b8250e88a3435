import { gather, rowsPassing } from '../../runtime/memory/buffers.js';
import type { Variable } from '../algebra/algebra.js';
import { columnOf, flatMapBatches, ONE_SOLUTION, pick, Table, type Batch } from '../batch.js';
import type { Found, StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';
import { joinWith } from './values.js';

/** Joins with the matches that an access path finds. */
export function lookup(step: StepOf<'lookup'>, live: Live, runtime: Runtime): Operator {
  const { needs, variables } = step;
  const [neededSlots, slots] = [runtime.slots(needs), runtime.slots(variables)];
  const carried = [...new Set([...runtime.slots(live), ...slots])];
  const isOnce = (one: Variable) => variables.indexOf(one) === variables.lastIndexOf(one);
  const unread = step.introduces?.filter((one) => !live.has(one) && isOnce(one)) ?? [];
  let table: Operator | undefined;
  let batches = 0;

  function* probe(batch: Batch): Generator<Batch> {
    const given = neededSlots.map((slot) => columnOf(batch, slot));
    for (const found of step.find(given, batch.size, unread)) {
      const solutions = agreeing(pick(batch, found.probes, carried), slots, found);
      if (solutions.size > 0) yield solutions;
    }
  }

  /** Matches that need nothing are the same for all solutions, so for several they are found once. */
  function join(batch: Batch): Iterable<Batch> {
    if (needs.length > 0 || (batches++ === 0 && batch.size === 1)) return probe(batch);
    if (!table) {
      const distinct = [...new Set(variables)];
      const all = Table.of(probe(ONE_SOLUTION), runtime.slots(distinct));
      const columns = runtime.slots(distinct).map((slot) => columnOf(all, slot));
      table = joinWith(distinct, columns, all.size, live, runtime);
    }
    return table.run([batch]);
  }

  return { reads: [...needs, ...variables], run: (input) => flatMapBatches(input, join) };
}

/** Binds each slot to what was found, and drops the rows that had another value there. */
function agreeing(solutions: Batch, slots: number[], found: Found): Batch {
  const pairs: [had: Uint32Array, ids: Uint32Array][] = [];
  slots.forEach((slot, i) => {
    const had = solutions.columns[slot];
    if (had) pairs.push([had, found.columns[i]]);
    solutions.columns[slot] = found.columns[i];
  });
  if (pairs.length === 0) return solutions;
  const rows = rowsPassing(solutions.size, (row) =>
    pairs.every(([had, ids]) => had[row] === 0 || had[row] === ids[row]),
  );
  return { size: rows.length, columns: solutions.columns.map((ids) => ids && gather(ids, rows)) };
}
