/** For each probe, its rows `[starts[i], ends[i])` of a run. */
export interface Ranges {
  starts: Uint32Array;
  ends: Uint32Array;
}

export function rowsIn({ starts, ends }: Ranges): number {
  let rows = 0;
  for (let i = 0; i < starts.length; i++) rows += ends[i] - starts[i];
  return rows;
}

/** Fills `rows` from the ranges, beginning with range `next`. Returns the range to go on with. */
export function spread(
  { starts, ends }: Ranges,
  probes: Uint32Array,
  next: number,
  owners: Uint32Array,
  rows: Uint32Array,
): number {
  for (let count = 0; ; next++) {
    const start = starts[next];
    const probe = probes[next];
    const length = Math.min(ends[next] - start, rows.length - count);
    // Most ranges have one row or none. Writing one in any case spares a branch that is hard to predict.
    owners[count] = probe;
    rows[count] = start;
    for (let i = 1; i < length; i++) {
      owners[count + i] = probe;
      rows[count + i] = start + i;
    }
    count += length;
    if (count < rows.length) continue;
    starts[next] = start + length;
    return next;
  }
}
