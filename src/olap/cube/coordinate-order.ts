/** Sorting rows of coordinates. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList, NO_IDS, scratchIds, sequence } from '../../runtime/memory/buffers.js';
import { bounds, sortRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';

export interface CoordinateOrder {
  /** The rows by their first coordinate, ties by the second, and so on. Equal ones keep their order. */
  rows: Uint32Array;
  /** Whether `rows[i]` has the coordinates of `rows[i - 1]`. */
  repeats: (i: number) => boolean;
  /** The distinct members of each column, ascending. */
  members: Uint32Array[];
}

/** A table by id is used while it has at most this many entries for each row. */
const SPARSEST = 8;

/**
 * A dimension has few members, so their ranks in several dimensions fit into one sort key, and most
 * cubes need just one.
 */
export function orderCoordinates(columns: Uint32Array[], count: number): CoordinateOrder {
  const keys = [scratchIds(count)];
  let combinations = 1;
  const members = columns.map((column) => {
    checkBudget();
    if (count === 0) return NO_IDS;
    const ranked = rank(column);
    const radix = ranked.members.length;
    if ((combinations *= radix) > 2 ** 32) {
      keys.push(scratchIds(count));
      combinations = radix;
    }
    appendRanks(keys[keys.length - 1], radix, ranked.codes, ranked.least, ranked.ranks);
    return ranked.members;
  });
  const rows = sequence(count);
  sortRows([...keys, rows]);
  const repeats = (i: number) => {
    for (let k = 0; k < keys.length; k++) if (keys[k][i] !== keys[k][i - 1]) return false;
    return true;
  };
  return { rows, repeats, members };
}

/** A row's member is `members[ranks[codes[row] - least]]`. */
function rank(column: Uint32Array) {
  const { least, most } = bounds(column);
  if (most - least > SPARSEST * column.length) {
    const numbers = new TupleIndex();
    const codes = numbers.addAll([column], column.length);
    const members = numbers.column().sort();
    const ranks = scratchIds(members.length);
    members.forEach((member, i) => (ranks[numbers.find(member)] = i));
    return { members, codes, least: 0, ranks };
  }
  const ranks = scratchIds(most - least + 1);
  mark(column, least, ranks);
  const members = new IdList();
  for (let at = 0; at !== -1; at = ranks.indexOf(1, at + 1)) {
    ranks[at] = members.length;
    members.push(least + at);
  }
  return { members: members.view(), codes: column, least, ranks };
}

function mark(ids: Uint32Array, least: number, marks: Uint32Array): void {
  for (let row = 0; row < ids.length; row++) marks[ids[row] - least] = 1;
}

function appendRanks(
  keys: Uint32Array,
  radix: number,
  codes: Uint32Array,
  least: number,
  ranks: Uint32Array,
): void {
  for (let row = 0; row < keys.length; row++) {
    keys[row] = Math.imul(keys[row], radix) + ranks[codes[row] - least];
  }
}
