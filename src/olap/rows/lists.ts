/** A list of ids for each of some items: the values of facts, the cells of facts, the parents of members. */
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, newIds, sequence } from '../../runtime/memory/buffers.js';
import { greatestKey, groupRows } from '../../runtime/arrays/sort.js';
import { firstRows, TupleIndex } from '../../runtime/arrays/tuple-index.js';

/**
 * Item `i` has `ids[starts[i] .. starts[i + 1])`. Where no item has several, which is usual and much
 * quicker, `starts` may be absent: item `i` then has `ids[i]`, or nothing if that is 0.
 */
export interface Lists {
  starts?: Uint32Array;
  ids: Uint32Array;
}

export const countLists = ({ starts, ids }: Lists): number =>
  starts ? starts.length - 1 : ids.length;

export function listAt({ starts, ids }: Lists, item: number): Uint32Array {
  if (starts) return ids.subarray(starts[item], starts[item + 1]);
  return ids.subarray(item, ids[item] === 0 ? item : item + 1);
}

/** From pairs of an item below `count` and an id. A pair whose id is 0 is left out. */
export function listsOfPairs(items: Uint32Array, ids: Uint32Array, count: number): Lists {
  const only = newIds(count);
  let row = 0;
  for (; row < ids.length && (ids[row] === 0 || only[items[row]] === 0); row++) {
    only[items[row]] ||= ids[row];
  }
  if (row === ids.length) return { ids: only };
  const { starts, rows } = groupRows(
    items.map((item, i) => (ids[i] === 0 ? count : item)),
    count + 1,
  );
  return {
    starts: starts.subarray(0, count + 1),
    ids: gather(ids, rows.subarray(0, starts[count])),
  };
}

/** The item that each of `ids` belongs to. */
export function ownersOf({ starts, ids }: Lists): Uint32Array {
  if (!starts) return sequence(ids.length);
  const owners = newIds(ids.length);
  for (let item = 0, at = 0; at < ids.length; item++) {
    for (; at < starts[item + 1]; at++) owners[at] = item;
  }
  return owners;
}

/** The lists of these items, in this order. */
export function pickLists({ starts, ids }: Lists, items: Uint32Array): Lists {
  if (!starts) return { ids: gather(ids, items) };
  const picked = newIds(items.length + 1);
  let size = 0;
  for (let i = 0; i < items.length; i++) {
    picked[i + 1] = size += starts[items[i] + 1] - starts[items[i]];
  }
  const all = newIds(size);
  for (let i = 0, to = 0; i < items.length; i++) {
    for (let from = starts[items[i]]; to < picked[i + 1];) all[to++] = ids[from++];
  }
  return { starts: picked, ids: all };
}

/** Replaces each of `outer.ids` by the list that `inner` has at its place. */
export function flatten(outer: Lists, inner: Lists): Lists {
  if (!outer.starts) return inner;
  return listsOfPairs(gather(ownersOf(outer), ownersOf(inner)), inner.ids, countLists(outer));
}

/** For each item, what all of these have for it. */
export function joinLists(all: Lists[], count: number): Lists {
  const [items, ids] = [new IdList(), new IdList()];
  for (const lists of all) {
    items.append(ownersOf(lists));
    ids.append(lists.ids);
  }
  return listsOfPairs(items.view(), ids.view(), count);
}

/** A row for each combination of an item's ids, one from each of `all`. An empty list gives 0. */
export function combinations(
  all: Lists[],
  count: number,
): { owners: Uint32Array; columns: Uint32Array[] } {
  let owners = sequence(count);
  let columns: Uint32Array[] = [];
  for (const lists of all) {
    if (!lists.starts) {
      columns.push(gather(lists.ids, owners));
      continue;
    }
    const [rows, values] = [new IdList(), new IdList()];
    owners.forEach((owner, row) => {
      const own = listAt(lists, owner);
      for (const value of own.length > 0 ? own : [0]) {
        rows.push(row);
        values.push(value);
      }
    });
    owners = gather(owners, rows.view());
    columns = [...columns.map((column) => gather(column, rows.view())), values.view()];
  }
  return { owners, columns };
}

/** Keeps the first of equal ids in each list. */
export function withoutRepeats(lists: Lists): Lists {
  if (!lists.starts) return lists;
  const owners = ownersOf(lists);
  const rows = firstRows(new TupleIndex(2).addAll([owners, lists.ids], owners.length), 0);
  return listsOfPairs(gather(owners, rows), gather(lists.ids, rows), countLists(lists));
}

/** Gives the items that agree in all `columns` one number, from 0, and each number's first item. */
export function numberAlike(
  columns: Lists[],
  count: number,
): { numbers: Uint32Array; firsts: Uint32Array } {
  // Small keys are the digits of one number for as long as that fits, which saves hashing them.
  let [packed, range] = [newIds(count), 1];
  for (const lists of columns) {
    const keys = lists.starts ? numberLists(lists) : lists.ids;
    const base = greatestKey(keys) + 1;
    if (range * base <= MOST_PACKED) appendDigits(packed, keys, base);
    else packed = addInBlocks([packed, keys]);
    range = greatestKey(packed) + 1;
  }
  const { numbers } = numberIds(packed);
  return { numbers, firsts: firstRows(numbers, 0) };
}

/** Numbers the ids as they first come, after those that are `known`. `distinct` has them by number. */
export function numberIds(
  ids: Uint32Array,
  known: number[] = [],
): { numbers: Uint32Array; distinct: Uint32Array } {
  const range = Math.max(greatestKey(ids), ...known) + 1;
  if (range > MOST_SPARSE * ids.length) {
    const index = TupleIndex.of(known);
    return { numbers: addInBlocks([ids], index), distinct: index.column() };
  }
  const [byId, numbers, distinct] = [newIds(range), newIds(ids.length), new IdList()];
  numberByTable(Uint32Array.from(known), byId, newIds(known.length), distinct);
  numberByTable(ids, byId, numbers, distinct);
  return { numbers, distinct: distinct.view() };
}

/** A table by id beats hashing while it has at most this many entries for each row. */
const MOST_SPARSE = 4;

/** `byId` has each number plus one. */
function numberByTable(
  ids: Uint32Array,
  byId: Uint32Array,
  numbers: Uint32Array,
  distinct: IdList,
): void {
  for (let row = 0; row < ids.length; row++) {
    if (byId[ids[row]] === 0) {
      distinct.push(ids[row]);
      byId[ids[row]] = distinct.length;
    }
    numbers[row] = byId[ids[row]] - 1;
  }
}

const MOST_PACKED = 2 ** 31;

function appendDigits(numbers: Uint32Array, digits: Uint32Array, base: number): void {
  for (let i = 0; i < numbers.length; i++) numbers[i] = Math.imul(numbers[i], base) + digits[i];
}

const BLOCK = 1 << 13;

/** `TupleIndex.addAll` makes room for every row that it is given, though most may be alike. */
export function addInBlocks(
  columns: Uint32Array[],
  index = new TupleIndex(columns.length),
): Uint32Array {
  const numbers = newIds(columns[0].length);
  for (let from = 0; from < numbers.length; from += BLOCK) {
    checkBudget();
    const block = columns.map((column) => column.subarray(from, from + BLOCK));
    numbers.set(index.addAll(block, block[0].length), from);
  }
  return numbers;
}

/** Numbers lists as the nodes of a trie are numbered: by a list's beginning, and its next id. */
function numberLists({ starts, ids }: Lists): Uint32Array {
  const trie = new TupleIndex(2);
  const edge = [newIds(1), newIds(1)];
  const numbers = newIds(starts!.length - 1);
  for (let item = 0; item < numbers.length; item++) {
    for (let at = starts![item]; at < starts![item + 1]; at++) {
      edge[0][0] = numbers[item];
      edge[1][0] = ids[at];
      numbers[item] = trie.addRow(edge, 0) + 1;
    }
  }
  return numbers;
}
