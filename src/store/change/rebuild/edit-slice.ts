/**
 * Edits a slice without sorting it again. Its runs are in order already, and a move keeps them so
 * but for the graphs of one triple; only the rows added and removed are sorted, and merged in.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { gather, newIds } from '../../../runtime/memory/buffers.js';
import { toShards, type Placement } from '../../placement/placement.js';
import type { Run } from '../../quads/run.js';
import { gallop } from '../../../runtime/arrays/search.js';
import type { Leading, Slice } from '../../quads/slice.js';
import { groupRows, orderByKey } from '../../../runtime/arrays/sort.js';
import { rowsMissing, rowsShared } from '../../quads/rows-missing.js';
import { keysOf } from '../difference.js';
import type { Moves } from '../moves.js';
import { SliceWords } from './slice-words.js';

/** Three columns, of which the graphs are the last; sorted and distinct. */
type Rows = Uint32Array[];

const pick = (rows: Rows, numbers: Uint32Array) => rows.map((column) => gather(column, numbers));
/** `numbers` ascend. */
const some = (rows: Rows, numbers: Uint32Array) =>
  numbers.length === rows[0].length ? rows : pick(rows, numbers);
const without = (a: Rows, b: Rows) => (b[0].length === 0 ? a : some(a, rowsMissing(a, b)));

/**
 * The words of the slice after the edits, or undefined if no quad is left. `changes` has the rows
 * that each shard lost and gained after the moves.
 */
export function editSlice(
  slice: Slice,
  moves: Moves | undefined,
  removed: Rows,
  added: Rows,
  shared = false,
): { words: Uint32Array | undefined; changes: { gone: Rows; fresh: Rows }[] } {
  const moved = (run: Run, leading?: Leading) =>
    moves?.apply(keysOf(slice, run), leading) ?? keysOf(slice, run);
  const [removals, additions] = [without(removed, added), added].map((rows) =>
    byShard(rows, slice.placement),
  );
  const changes = slice.bySubject.map((run, shard) => {
    const kept = moved(run);
    const gone = some(removals[shard], rowsShared(removals[shard], kept));
    const fresh = without(additions[shard], kept);
    return { kept, gone, fresh, size: kept[0].length - gone[0].length + fresh[0].length };
  });
  const sizes = changes.map(({ size }) => size);
  if (sizes.every((size) => size === 0)) return { words: undefined, changes };

  const made = new SliceWords(sizes, slice.size, shared);
  changes.forEach(({ kept, gone, fresh }, shard) => {
    splice(kept, gone, fresh, made.columns('subject', shard));
    const byObject = moved(slice.byObject[shard], 'object');
    splice(byObject, objectFirst(gone), objectFirst(fresh), made.columns('object', shard));
  });
  return { words: made.finish(), changes };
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
function placesIn([a0, a1, a2]: Rows, [b0, b1, b2]: Rows): Uint32Array {
  const places = newIds(b0.length + 1).fill(0x7fffffff, -1);
  for (let row = 0, at = 0; row < b0.length; row++) {
    if (at < a0.length && a0[at] < b0[row]) at = gallop(a0, b0[row], at + 1, a0.length);
    while (
      at < a0.length &&
      a0[at] === b0[row] &&
      (a1[at] < b1[row] || (a1[at] === b1[row] && a2[at] < b2[row]))
    )
      at++;
    places[row] = at;
  }
  return places;
}

/** It copies by a loop, for the reason given at `copyWords`. */
function spliceColumn(
  kept: Uint32Array,
  skips: Uint32Array,
  inserts: Uint32Array,
  fresh: Uint32Array,
  to: Uint32Array,
): void {
  for (let row = 0, at = 0, skip = 0, insert = 0; at < to.length;) {
    const stop = Math.min(skips[skip], inserts[insert], kept.length);
    while (row < stop) to[at++] = kept[row++];
    if (row === inserts[insert]) to[at++] = fresh[insert++];
    else {
      row++;
      skip++;
    }
  }
}
