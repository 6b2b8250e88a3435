import { checkBudget, mayIndex } from '../../../runtime/budget.js';
import { orderByKey } from '../../../runtime/arrays/sort.js';
import { inBatches, pick, Table, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** The most rows that are held and sorted. It is far more than the planner expects of the input. */
const MOST_ROWS = 1 << 23;
/** The words of memory that sorting takes for each row. */
const SORTING_WORDS = 4;

/**
 * Sorts its input by the ids of a variable, and cuts it at equal distances. Threads get the same
 * parts from the same solutions, in whatever order those came. Input that is too large to hold goes
 * on as it is, as one part.
 */
export function partition(
  { variable, cut }: StepOf<'partition'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const { parallel, batchSize } = runtime;
  const [keySlot, slots] = [runtime.slot(variable), runtime.slots(live)];
  const hasRoom = (rows: number) =>
    rows <= MOST_ROWS && mayIndex(rows, 4 * rows * (slots.length + SORTING_WORDS));

  function* inParts(table: Batch): Generator<Batch> {
    const keys = table.columns[keySlot]!;
    const rows = orderByKey(keys);
    const startOf = (index: number) => {
      const at = Math.floor((rows.length * index) / cut.count);
      return at < rows.length ? firstWith(keys, rows, at) : at;
    };
    for (const { index } of parallel.parts(cut)) {
      const own = rows.subarray(startOf(index), startOf(index + 1));
      for (let from = 0; from < own.length; from += batchSize) {
        checkBudget();
        yield pick(table, own.subarray(from, from + batchSize), slots);
      }
    }
  }

  return {
    reads: [variable],
    *run(input) {
      let table: Table | undefined = new Table(slots);
      let room = 0;
      for (const batch of input) {
        if (table && table.size + batch.size > room) {
          room = 2 * (table.size + batch.size);
          if (!hasRoom(room)) {
            parallel.giveUp();
            if (parallel.isHelper) return;
            yield* inBatches(table.view(), batchSize);
            table = undefined;
          }
        }
        if (table) table.append(batch);
        else yield batch;
      }
      if (table && table.size > 0) yield* inParts(table.view());
    },
  };
}

/** The first place in `rows`, which are in the order of their keys, with the same key as place `at`. */
function firstWith(keys: Uint32Array, rows: Uint32Array, at: number): number {
  const key = keys[rows[at]];
  for (let from = 0; from < at;) {
    const middle = (from + at) >>> 1;
    if (keys[rows[middle]] < key) from = middle + 1;
    else at = middle;
  }
  return at;
}
