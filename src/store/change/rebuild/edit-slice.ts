/**
 * Edits a slice without sorting it again. Its runs are in order already, and a move keeps them so
 * but for the graphs of one triple; only the rows added and removed are sorted, and merged in.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList, newIds } from '../../../runtime/memory/buffers.js';
import { toShards, type Placement } from '../../placement/placement.js';
import type { Run } from '../../quads/run.js';
import { gallop } from '../../../runtime/arrays/search.js';
import { HEADER_WORDS, type Leading, type Slice } from '../../quads/slice.js';
import { bounds, compareRows, groupRows, orderByKey } from '../../../runtime/arrays/sort.js';
import { rowsMissing } from '../../quads/rows-missing.js';
import { keysOf } from '../difference.js';
import { countDistinct } from './encode-slice.js';
import type { Moves } from '../moves.js';
import { LONG_RANGE } from './portion-rows.js';
import { checkLimit } from '../../limits.js';

/** Three columns, of which the graphs are the last; sorted and distinct. */
type Rows = Uint32Array[];

const pick = (rows: Rows, numbers: Uint32Array) => rows.map((column) => gather(column, numbers));
const without = (a: Rows, b: Rows) => pick(a, rowsMissing(a, b));

/** The words of the slice after the edits, or undefined if no quad is left. */
export function editSlice(
  slice: Slice,
  moves: Moves | undefined,
  removed: Rows,
  added: Rows,
  shared = false,
): Uint32Array | undefined {
  const shards = slice.bySubject.length;
  const moved = (run: Run, leading?: Leading) =>
    moves?.apply(keysOf(slice, run), leading) ?? keysOf(slice, run);
  const [removals, additions] = [without(removed, added), added].map((rows) =>
    byShard(rows, slice.placement),
  );
  const edits = slice.bySubject.map((run, shard) => {
    const kept = moved(run);
    const gone = without(removals[shard], without(removals[shard], kept));
    const fresh = without(additions[shard], kept);
    return { kept, gone, fresh, size: kept[0].length - gone[0].length + fresh[0].length };
  });
  const size = edits.reduce((sum, edit) => sum + edit.size, 0);
  if (size === 0) return undefined;
  checkLimit('quadsInPredicate', size, slice.size);

  const first = HEADER_WORDS + shards + 1;
  const words = newIds(first + 6 * size, shared);
  const column = (c: number) => words.subarray(first + c * size, first + (c + 1) * size);
  let start = 0;
  edits.forEach(({ kept, gone, fresh, size: rows }, shard) => {
    const to = [0, 1, 2, 3, 4, 5].map((c) => column(c).subarray(start, start + rows));
    splice(kept, gone, fresh, to.slice(0, 3));
    splice(
      moved(slice.byObject[shard], 'object'),
      objectFirst(gone),
      objectFirst(fresh),
      to.slice(3),
    );
    words[HEADER_WORDS + shard + 1] = start += rows;
  });

  const { least, most } = bounds(column(2));
  words.set([
    size,
    least,
    most,
    countDistinct(column(0)),
    shards === 1 ? countDistinct(column(3)) : countObjects(column(3)),
  ]);
  if (least !== most) return words;
  words.copyWithin(first + 2 * size, first + 3 * size, first + 5 * size);
  return words.subarray(0, first + 4 * size);
}

function byShard(rows: Rows, placement: Placement): Rows[] {
  const { shards } = placement;
  if (shards === 1) return [rows];
  const homes = toShards(rows[0].slice(), placement);
  const { starts, rows: order } = groupRows(homes, shards);
  return Array.from({ length: shards }, (_, i) =>
    pick(rows, order.subarray(starts[i], starts[i + 1])),
  );
}

/** The sort is stable, so ordering by object alone leaves subjects and graphs in order. */
function objectFirst([subjects, objects, graphs]: Rows): Rows {
  return pick([objects, subjects, graphs], orderByKey(objects));
}

/** Writes `kept` without `gone`, all of which it has, and with `fresh`, none of which it has. */
function splice(kept: Rows, gone: Rows, fresh: Rows, to: Rows): void {
  const [skips, inserts] = [placesIn(kept, gone), placesIn(kept, fresh)];
  for (let c = 0; c < 3; c++) {
    checkBudget();
    spliceColumn(kept[c], skips, inserts, fresh[c], to[c]);
  }
}

/** For each row, the first of `sorted` that is not less; and then a place that no row has. */
function placesIn(sorted: Rows, rows: Rows): Uint32Array {
  const places = newIds(rows[0].length + 1).fill(0x7fffffff, -1);
  const size = sorted[0].length;
  for (let row = 0, at = 0; row < rows[0].length; row++) {
    at = gallop(sorted[0], rows[0][row], at, size);
    while (at < size && compareRows(sorted, at, rows, row) < 0) at++;
    places[row] = at;
  }
  return places;
}

function spliceColumn(
  kept: Uint32Array,
  skips: Uint32Array,
  inserts: Uint32Array,
  fresh: Uint32Array,
  to: Uint32Array,
): void {
  for (let row = 0, at = 0, skip = 0, insert = 0; at < to.length;) {
    const stop = Math.min(skips[skip], inserts[insert], kept.length);
    if (stop - row > LONG_RANGE) {
      to.set(kept.subarray(row, stop), at);
      at += stop - row;
      row = stop;
    }
    while (row < stop) to[at++] = kept[row++];
    if (row === inserts[insert]) to[at++] = fresh[insert++];
    else {
      row++;
      skip++;
    }
  }
}

/** Shards share objects, so each run's distinct ones are pooled. */
function countObjects(objects: Uint32Array): number {
  const distinct = new IdList();
  for (let row = 0; row < objects.length; row++) {
    if (row === 0 || objects[row] !== objects[row - 1]) distinct.push(objects[row]);
  }
  return countDistinct(gather(distinct.view(), orderByKey(distinct.view())));
}
