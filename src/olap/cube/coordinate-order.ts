/** Sorting rows of coordinates. */
import { checkBudget } from '../../store/budget.js';
import { scratchIds, sequence } from '../../store/buffers.js';
import { sortRows } from '../../store/sort.js';
import { TupleIndex } from '../../store/tuple-index.js';

export interface CoordinateOrder {
  /** The rows by their first coordinate, ties by the second, and so on. Equal ones keep their order. */
  rows: Uint32Array;
  /** Whether `rows[i]` has the coordinates of `rows[i - 1]`. */
  repeats: (i: number) => boolean;
}

/**
 * A dimension has few members, so their ranks in several dimensions fit into one sort key, and most
 * cubes need just one. `members[d]` is ascending, and has all that is in `columns[d]`.
 */
export function orderCoordinates(
  columns: Uint32Array[],
  members: Uint32Array[],
  count: number,
): CoordinateOrder {
  const keys = [scratchIds(count)];
  let combinations = 1;
  columns.forEach((column, d) => {
    checkBudget();
    const radix = members[d].length;
    if ((combinations *= radix) > 2 ** 32) {
      keys.push(scratchIds(count));
      combinations = radix;
    }
    appendRanks(keys[keys.length - 1], column, TupleIndex.of(members[d]));
  });
  const rows = sequence(count);
  sortRows([...keys, rows]);
  const repeats = (i: number) => {
    for (let k = 0; k < keys.length; k++) if (keys[k][i] !== keys[k][i - 1]) return false;
    return true;
  };
  return { rows, repeats };
}

function appendRanks(keys: Uint32Array, column: Uint32Array, ranks: TupleIndex): void {
  const radix = ranks.size;
  for (let row = 0; row < keys.length; row++) {
    keys[row] = Math.imul(keys[row], radix) + ranks.find(column[row]);
  }
}
