import { checkBudget } from '../../../runtime/budget.js';
import { gather, newIds, scratchIds } from '../../../runtime/memory/buffers.js';
import { toShards, type Placement } from '../../placement/placement.js';
import { HEADER_WORDS } from '../../quads/slice.js';
import { bounds, countsToStarts, groupRows, orderByKey } from '../../../runtime/arrays/sort.js';
import { checkLimit } from '../../limits.js';

/** The ids per row below which objects are dense enough for a counting sort, which needs no list of rows. */
const DENSE = 8;
/** The word of the header that is filled in last. */
const DISTINCT_OBJECTS = 4;

/** The words of a slice, laid out as `Slice` reads them, from rows that are sorted and distinct. */
export function encodeSlice(
  [subjects, objects, graphs]: Uint32Array[],
  placement: Placement,
  allocate: (length: number) => Uint32Array = newIds,
): Uint32Array {
  const { shards } = placement;
  const size = subjects.length;
  checkLimit('quadsInPredicate', size);
  const { least, most: greatest } = bounds(graphs);
  const rest = least === greatest ? [] : [graphs];
  const first = HEADER_WORDS + shards + 1;
  const words = allocate(first + 2 * (2 + rest.length) * size);

  let at = first;
  const writeOrder = (columns: Uint32Array[], order: Uint32Array | undefined) => {
    if (shards > 1) {
      const homes = toShards(order ? gather(subjects, order) : subjects.slice(), placement);
      const { starts, rows } = groupRows(homes, shards);
      words.set(starts, HEADER_WORDS);
      order = order ? gather(order, rows) : rows;
    }
    for (const column of columns) {
      if (order) gatherInto(column, order, words.subarray(at));
      else words.set(column, at);
      at += size;
    }
  };

  // The header, then the bounds of a single shard, which `writeOrder` replaces if there are more.
  words.set([size, least, greatest, countDistinct(subjects), 0, 0, size]);
  writeOrder([subjects, objects, ...rest], undefined);

  // Both sorts are stable, so ordering by object alone leaves subjects and graphs in order.
  const span = bounds(objects);
  if (shards === 1 && span.most - span.least < DENSE * size) {
    const starts = startsByKey(objects, span);
    for (const [c, column] of [subjects, ...rest].entries())
      distributeBy(
        objects,
        span.least,
        c < rest.length ? starts.slice() : starts,
        column,
        words.subarray(at + (c + 1) * size),
      );
    fillKeys(starts, span.least, words.subarray(at));
    words[DISTINCT_OBJECTS] = countDistinct(words.subarray(at, at + size));
  } else {
    const byObject = orderByKey(objects);
    words[DISTINCT_OBJECTS] = countDistinct(gather(objects, byObject));
    writeOrder([objects, subjects, ...rest], byObject);
  }
  return words;
}

function startsByKey(
  keys: Uint32Array,
  { least, most }: { least: number; most: number },
): Uint32Array {
  const counts = scratchIds(most - least + 1);
  for (let row = 0; row < keys.length; row++) counts[keys[row] - least]++;
  countsToStarts(counts);
  return counts;
}

/** Leaves in `next` where each key's rows end. */
function distributeBy(
  keys: Uint32Array,
  least: number,
  next: Uint32Array,
  column: Uint32Array,
  to: Uint32Array,
): void {
  checkBudget();
  for (let row = 0; row < keys.length; row++) to[next[keys[row] - least]++] = column[row];
}

function fillKeys(ends: Uint32Array, least: number, to: Uint32Array): void {
  for (let key = 0, row = 0; key < ends.length; key++)
    while (row < ends[key]) to[row++] = least + key;
}

function gatherInto(column: Uint32Array, rows: Uint32Array, to: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = column[rows[i]];
}

export function countDistinct(sorted: Uint32Array, start = 0, end = sorted.length): number {
  let count = 1;
  for (let i = start + 1; i < end; i++) count += Number(sorted[i] !== sorted[i - 1]);
  return count;
}
