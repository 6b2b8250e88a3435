/** Cuts a pattern's matches into parts, which threads can find apart from each other. */
import type { Ranges } from '../../runtime/arrays/ranges.js';
import { bisect } from '../../runtime/arrays/search.js';

/** Part `index` of `count`. */
export interface Part {
  index: number;
  count: number;
}

/**
 * The ids `[from, to)` of a part: cuts at equal distances in `sample`, which is sorted. Parts go by
 * id and not by row, since threads may read the same quads in different orders.
 */
export function idsOf({ index, count }: Part, sample: Uint32Array): [from: number, to: number] {
  const cut = (at: number) =>
    at === 0 ? 0 : at === count ? 2 ** 32 : (sample[Math.floor((sample.length * at) / count)] ?? 0);
  return [cut(index), cut(index + 1)];
}

/** `column` is sorted within each range. */
export function keepBetween(
  [from, to]: [number, number],
  column: Uint32Array,
  ranges: Ranges,
): void {
  const { starts, ends } = ranges;
  for (let i = 0; i < starts.length; i++) {
    starts[i] = bisect(column, from, starts[i], ends[i]);
    ends[i] = bisect(column, to, starts[i], ends[i]);
  }
}
