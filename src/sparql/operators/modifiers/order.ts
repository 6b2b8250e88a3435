import { Kind } from '../../../rdf/kind.js';
import { checkBudget } from '../../../runtime/budget.js';
import {
  gather,
  mapIds,
  rowsPassing,
  scratchIds,
  sequence,
} from '../../../runtime/memory/buffers.js';
import { sortRows } from '../../../runtime/arrays/sort.js';
import { columnOf, pick, Table, type Batch } from '../../batch.js';
import { ranksOf } from '../../expressions/ranks.js';
import { TermOrder } from '../../expressions/term-order.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

const FEWEST_BEFORE_PRUNING = 256;

/**
 * Ranks the distinct terms of a key, and sorts the rows by those ranks; the next key is looked at
 * only while there are ties. Under a limit it keeps the best rows so far, and turns away whatever is
 * no better than the last of them.
 */
export function order(step: StepOf<'order'>, live: Live, runtime: Runtime): Operator {
  const { limit = Infinity } = step;
  const reads = step.keys.map(({ variable }) => variable);
  const liveSlots = runtime.slots(live);
  const slots = [...new Set([...runtime.slots(reads), ...liveSlots])];
  const keys = step.keys.map(({ variable, descending }) => ({
    slot: runtime.slot(variable),
    sign: descending ? -1 : 1,
  }));
  // Pages must fit together, in whatever order the solutions arrive.
  for (const slot of step.isPaged ? liveSlots : [])
    if (!keys.some((key) => key.slot === slot)) keys.push({ slot, sign: 1 });
  const terms = new TermOrder(runtime);

  /** The first `limit` rows. To prune, only the last must be in its place, so only its ties are broken. */
  function sorted(table: Batch, isPruning = false): Uint32Array {
    const all = sequence(table.size);
    let [rows, settled] = [all, 0];
    let ties = scratchIds(table.size);
    for (const { slot, sign } of keys) {
      if (rows.length < 2 || ties[rows.length - 1] === rows.length - 1) break;
      let ranks = ranksOf(gather(columnOf(table, slot), rows), runtime);
      if (sign < 0) ranks = mapIds(ranks, (rank) => ranks.length - rank);
      sortRows([ties, ranks, rows]);
      ties = numberTies(ties, ranks, limit - settled);
      const first = isPruning ? ties.indexOf(ties[ties.length - 1]) : 0;
      rows = rows.subarray(first, ties.length);
      settled += first;
      if (isPruning) ties = scratchIds(rows.length);
    }
    return all.subarray(0, Math.min(limit, all.length));
  }

  function betterThan(worst: number[], batch: Batch): Batch {
    const columns = keys.map(({ slot }) => columnOf(batch, slot));
    if (runtime.dictionary.kind(worst[0]) <= Kind.LangString)
      runtime.dictionary.fetchTexts(columns[0]);
    const isBetter = (row: number) => {
      for (let k = 0; k < columns.length; k++) {
        const order = terms.order(columns[k][row], worst[k]);
        if (order !== 0) return keys[k].sign * order < 0;
      }
      return false;
    };
    return pick(batch, rowsPassing(batch.size, isBetter), slots);
  }

  return {
    reads,
    *run(input) {
      let table = new Table(slots);
      let worst: number[] | undefined;
      for (const batch of input) {
        table.append(worst ? betterThan(worst, batch) : batch);
        if (table.size < Math.max(FEWEST_BEFORE_PRUNING, 3 * limit)) continue;
        const best = pick(table.view(), sorted(table.view(), true), slots);
        worst = keys.map(({ slot }) => best.columns[slot]?.at(-1) ?? 0);
        table = new Table(slots);
        table.append(best);
      }
      const all = table.view();
      const rows = sorted(all);
      for (let from = 0; from < rows.length; from += runtime.batchSize) {
        checkBudget();
        yield pick(all, rows.subarray(from, from + runtime.batchSize), liveSlots);
      }
    },
  };
}

/** Numbers the ranges of sorted rows that agree in both columns, up to the one that holds row `limit - 1`. */
function numberTies(earlier: Uint32Array, ranks: Uint32Array, limit: number): Uint32Array {
  const ties = scratchIds(ranks.length);
  for (let row = 1; row < ties.length; row++) {
    const rises = earlier[row] !== earlier[row - 1] || ranks[row] !== ranks[row - 1];
    if (rises && row >= limit) return ties.subarray(0, row);
    ties[row] = ties[row - 1] + Number(rises);
  }
  return ties;
}
