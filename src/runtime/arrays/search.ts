/** Searches in an ascending column. Each gives the first position in `[from, to)` with at least `key`, or `to`. */

export function bisect(column: Uint32Array, key: number, from: number, to: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (column[middle] < key) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Doubles its stride, so it costs the logarithm of the distance gone, not of the column. */
export function gallop(column: Uint32Array, key: number, from: number, to: number): number {
  if (from >= to || column[from] >= key) return from;
  if (++from >= to || column[from] >= key) return from;
  let stride = 1;
  while (from + stride <= to && column[from + stride - 1] < key) {
    from += stride;
    stride *= 2;
  }
  return bisect(column, key, from, Math.min(from + stride - 1, to));
}

/** The position of `key` in the whole column, or -1. */
export function indexOfSorted(column: Uint32Array, key: number): number {
  const at = bisect(column, key, 0, column.length);
  return at < column.length && column[at] === key ? at : -1;
}

/** Of rows sorted by their first two columns, those that start with these two keys. */
export function rangeOfPair(
  [firsts, seconds]: Uint32Array[],
  first: number,
  second: number,
): [number, number] {
  const from = bisect(firsts, first, 0, firsts.length);
  const to = gallop(firsts, first + 1, from, firsts.length);
  const start = bisect(seconds, second, from, to);
  return [start, gallop(seconds, second + 1, start, to)];
}
