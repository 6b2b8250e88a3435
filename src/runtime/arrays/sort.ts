/** Sorting rows of id columns. Every sort here is stable. */
import { checkBudget } from '../budget.js';
import { gather, scratchIds, sequence } from '../memory/buffers.js';

const FEW_ROWS = 48;
const FEW_KEYS = 32;
const WIDEST_DIGIT = 12;
const TOP_DIGIT = 8;
const CACHED_ROWS = 1 << 18;

function isAscending(keys: Uint32Array): boolean {
  for (let i = 1; i < keys.length; i++) if (keys[i - 1] > keys[i]) return false;
  return true;
}

/** The rows in the order of their keys, by a radix sort over the bits in which the keys differ. */
export function orderByKey(keys: Uint32Array): Uint32Array {
  let rows = sequence(keys.length);
  if (isAscending(keys)) return rows;
  if (keys.length <= FEW_KEYS) return insertByKey(keys, rows);
  const { least, most } = bounds(keys);
  const bits = 32 - Math.clz32(most - least);
  if (keys.length > CACHED_ROWS && bits > WIDEST_DIGIT)
    return orderInParts(keys, rows, least, bits);
  const passes = Math.ceil(bits / Math.min(WIDEST_DIGIT, 32 - Math.clz32(keys.length) + 2));
  const width = Math.ceil(bits / passes);

  let [spareKeys, spareRows] = [scratchIds(keys.length), scratchIds(keys.length)];
  for (let pass = 0; pass < passes; pass++) {
    checkBudget();
    distribute(keys, rows, spareKeys, spareRows, least, pass * width, width);
    const freed = pass === 0 && passes > 1 ? scratchIds(keys.length) : keys;
    [keys, spareKeys] = [spareKeys, freed];
    [rows, spareRows] = [spareRows, rows];
  }
  return rows;
}

function insertByKey(keys: Uint32Array, rows: Uint32Array): Uint32Array {
  for (let row = 1; row < keys.length; row++) {
    let at = row;
    for (; at > 0 && keys[rows[at - 1]] > keys[row]; at--) rows[at] = rows[at - 1];
    rows[at] = row;
  }
  return rows;
}

/** Distributes the rows by their keys' highest bits, into parts that can then be sorted within the cache. */
function orderInParts(
  keys: Uint32Array,
  rows: Uint32Array,
  least: number,
  bits: number,
): Uint32Array {
  const [partitionedKeys, partitionedRows] = [scratchIds(keys.length), scratchIds(keys.length)];
  let start = 0;
  for (const end of distribute(
    keys,
    rows,
    partitionedKeys,
    partitionedRows,
    least,
    bits - TOP_DIGIT,
    TOP_DIGIT,
  )) {
    const order = orderByKey(partitionedKeys.subarray(start, end));
    for (let i = 0; i < order.length; i++) rows[start + i] = partitionedRows[start + order[i]];
    start = end;
  }
  return rows;
}

/** The loops are functions of their own: V8 would compile a long first one before it has seen the object made, and then fall back at every call. */
export function bounds(keys: Uint32Array): { least: number; most: number } {
  return { least: leastKey(keys), most: greatestKey(keys) };
}

function leastKey(keys: Uint32Array): number {
  let least = keys[0];
  for (let i = 1; i < keys.length; i++) if (keys[i] < least) least = keys[i];
  return least;
}

/** Zero if there is none. */
export function greatestKey(keys: Uint32Array): number {
  let most = 0;
  for (let i = 0; i < keys.length; i++) if (keys[i] > most) most = keys[i];
  return most;
}

/** One pass of the radix sort. Gives where each digit's rows end. */
function distribute(
  keys: Uint32Array,
  rows: Uint32Array,
  toKeys: Uint32Array,
  toRows: Uint32Array,
  least: number,
  shift: number,
  width: number,
): Uint32Array {
  const mask = (1 << width) - 1;
  const next = countDigits(keys, least, shift, mask);
  countsToStarts(next);
  for (let i = 0; i < keys.length; i++) {
    const to = next[((keys[i] - least) >>> shift) & mask]++;
    toKeys[to] = keys[i];
    toRows[to] = rows[i];
  }
  return next;
}

function countDigits(keys: Uint32Array, least: number, shift: number, mask: number): Uint32Array {
  const counts = scratchIds(mask + 1);
  for (let i = 0; i < keys.length; i++) counts[((keys[i] - least) >>> shift) & mask]++;
  return counts;
}

/** Adds to each key's count how often it occurs. */
export function countKeys(keys: Uint32Array, counts: Uint32Array): void {
  for (let i = 0; i < keys.length; i++) counts[keys[i]]++;
}

/** Replaces each count by the sum of those before it. */
export function countsToStarts(counts: Uint32Array): void {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
}

/** Rows listed by group: those of group `g` are `rows[starts[g] .. starts[g + 1])`. */
export interface Groups {
  starts: Uint32Array;
  rows: Uint32Array;
}

/** `groups[row]` is below `count`. */
export function groupRows(groups: Uint32Array, count: number): Groups {
  // Counted one place to the right, each start ends up in its place as the rows are distributed.
  const starts = scratchIds(count + 2);
  for (let row = 0; row < groups.length; row++) starts[groups[row] + 1]++;
  countsToStarts(starts);
  const rows = scratchIds(groups.length);
  for (let row = 0; row < groups.length; row++) rows[starts[groups[row] + 1]++] = row;
  return { starts: starts.subarray(0, count + 1), rows };
}

/** Sorts the rows in place: by the first column, ties by the second, and so on. */
export function sortRows(columns: Uint32Array[]): void {
  sortRange(columns, 0, columns[0].length);
}

function sortRange(columns: Uint32Array[], from: number, to: number): void {
  if (to - from <= FEW_ROWS) return insertionSort(columns, from, to);
  const [keys, ...rest] = columns;
  if (!isAscending(keys.subarray(from, to))) {
    const order = orderByKey(keys.subarray(from, to));
    for (const column of columns) column.set(gather(column.subarray(from, to), order), from);
  }
  if (rest.length === 0) return;
  for (let start = from; start < to;) {
    let end = start + 1;
    while (end < to && keys[end] === keys[start]) end++;
    if (end - start > 1) sortRange(rest, start, end);
    start = end;
  }
}

function insertionSort(columns: Uint32Array[], from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    let j = i;
    while (j > from && compareRows(columns, j - 1, columns, i) > 0) j--;
    if (j === i) continue;
    for (let c = 0; c < columns.length; c++) {
      const column = columns[c];
      const moved = column[i];
      for (let k = i; k > j; k--) column[k] = column[k - 1];
      column[j] = moved;
    }
  }
}

export function compareRows(a: Uint32Array[], i: number, b: Uint32Array[], j: number): number {
  for (let c = 0; c < a.length; c++) {
    if (a[c][i] !== b[c][j]) return a[c][i] < b[c][j] ? -1 : 1;
  }
  return 0;
}

/** Drops repeats from sorted rows in place, and returns the shortened columns. */
export function dropRepeats(columns: Uint32Array[]): Uint32Array[] {
  const rows = columns[0].length;
  let kept = Math.min(rows, 1);
  for (let row = 1; row < rows; row++) {
    if (compareRows(columns, kept - 1, columns, row) === 0) continue;
    if (kept !== row) for (let c = 0; c < columns.length; c++) columns[c][kept] = columns[c][row];
    kept++;
  }
  return columns.map((column) => column.subarray(0, kept));
}

/** Sorts a range and drops its repeats. Gives its new end. */
export function sortDistinct(ids: Uint32Array, start: number, end: number): number {
  let row = start + 1;
  while (row < end && ids[row - 1] <= ids[row]) row++;
  if (row < end) ids.subarray(start, end).sort();
  let kept = start + 1;
  for (row = start + 1; row < end; row++) if (ids[row] !== ids[kept - 1]) ids[kept++] = ids[row];
  return kept;
}
