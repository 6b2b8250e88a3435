/** Divides the rebuilding of a commit into portions, one task each. */
import { gather, mapIds, newIds } from '../../../runtime/memory/buffers.js';
import type { Tensor } from '../../quads/tensor.js';
import type { Edit } from '../fragment.js';
import { numberPredicates } from './number-predicates.js';
import { countRows } from './portion-rows.js';
import { checkLimit } from '../../limits.js';

/**
 * The bounds on a portion's rows. Each becomes one buffer: large enough that there are few, small
 * enough to bound scratch memory.
 */
const FEWEST_ROWS = 1 << 16;
const MOST_ROWS = 1 << 21;
/** The rows from which a slice is a portion by itself, and is built right in the buffer that it stays in. */
const LARGE_SLICE = 1 << 18;
const SMALL_SLICE = 1 << 10;
/** A slice costs as much as this many of its rows. */
const ROWS_PER_SLICE = 4;

/** The predicates that a commit may change, distributed into portions for `workers` workers, largest first. */
export function planPortions(
  tensor: Tensor,
  edits: Edit[],
  placesAnew: boolean,
  workers: number,
): Uint32Array[] {
  const touchesAll = placesAnew || edits.some((edit) => edit.moves.length > 0 || edit.subjectMoves);
  const sources = edits.flatMap((edit) => [edit.removed, edit.added]);
  checkLimit(
    'quadsInWrite',
    sources.reduce((sum, { starts }) => sum + (starts.at(-1) ?? 0), 0),
  );
  const lists = sources.map((source) => source.predicates);
  const { ids, numbers } = numberPredicates(touchesAll ? [...lists, tensor.predicates] : lists);
  const rows =
    tensor.size > 0 ? mapIds(ids, (id) => tensor.slice(id)?.size ?? 0) : newIds(ids.length);
  sources.forEach(({ starts }, i) => countRows(starts, numbers[i], rows));

  const total = rows.reduce((sum, count) => sum + count + ROWS_PER_SLICE, 0);
  const target = Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, total / (4 * workers)));
  return cut(ids, rows, largestFirst(rows), target);
}

/** Small slices may be very many, and their order hardly matters. */
function largestFirst(rows: Uint32Array): Uint32Array {
  const order = newIds(rows.length);
  let [large, small] = [0, rows.length];
  for (let i = rows.length - 1; i >= 0; i--) order[rows[i] > SMALL_SLICE ? large++ : --small] = i;
  order.subarray(0, large).sort((a, b) => rows[b] - rows[a]);
  return order;
}

function cut(
  ids: Uint32Array,
  rows: Uint32Array,
  order: Uint32Array,
  target: number,
): Uint32Array[] {
  const portions: Uint32Array[] = [];
  for (let start = 0, end = 0; start < order.length; start = end) {
    const wanted = rows[order[start]] >= LARGE_SLICE ? 1 : target;
    for (let filled = 0; filled < wanted && end < order.length; end++)
      filled += rows[order[end]] + ROWS_PER_SLICE;
    portions.push(gather(ids, order.subarray(start, end)).slice());
  }
  return portions;
}
