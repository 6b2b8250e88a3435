import { IdList } from '../../runtime/memory/buffers.js';
import { rowsIn, type Ranges } from '../../runtime/arrays/ranges.js';
import type { Run } from '../quads/run.js';
import { bisect } from '../../runtime/arrays/search.js';
import type { SliceDelta } from './slice-delta.js';

/**
 * Cuts the masked rows out of the ranges that `keys` led to in a stored run. A range may fall into
 * several, so this also gives the probe that each new range belongs to.
 */
export function cutMasked(
  sliceDelta: SliceDelta,
  run: Run,
  keys: Uint32Array[],
  probes: Uint32Array,
  ranges: Ranges,
): { probes: Uint32Array; ranges: Ranges } {
  const masked = sliceDelta.maskedLike(run);
  const hits = masked.locate(keys, probes.length);
  if (rowsIn(hits) === 0) return { probes, ranges };

  const [owners, starts, ends] = [new IdList(), new IdList(), new IdList()];
  const keep = (probe: number, start: number, end: number) => {
    if (start === end) return;
    owners.push(probe);
    starts.push(start);
    ends.push(end);
  };
  probes.forEach((probe, i) => {
    let start = ranges.starts[i];
    for (let hit = hits.starts[i]; hit < hits.ends[i]; hit++) {
      const row = find(run, start, ranges.ends[i], masked, hit);
      // It lies in another shard.
      if (row < 0) continue;
      keep(probe, start, row);
      start = row + 1;
    }
    keep(probe, start, ranges.ends[i]);
  });
  return { probes: owners.view(), ranges: { starts: starts.view(), ends: ends.view() } };
}

function find({ keys }: Run, from: number, to: number, masked: Run, row: number): number {
  for (let k = 0; k < keys.length; k++) {
    from = bisect(keys[k], masked.keys[k][row], from, to);
    to = bisect(keys[k], masked.keys[k][row] + 1, from, to);
  }
  return from < to ? from : -1;
}
