import { gather } from '../../runtime/memory/buffers.js';
import type { Probes } from './matches.js';
import { idsOf, keepBetween, type Part } from './parts.js';
import { rowsIn, type Ranges } from '../../runtime/arrays/ranges.js';
import type { Run } from '../quads/run.js';
import { siftSingles } from './sift.js';
import { graphOrder } from '../indexes/graph-order.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Leading, Slice } from '../quads/slice.js';

export interface Located {
  run: Run;
  /** What the probes were looked up by: a column for each of the run's first keys. */
  keys: Uint32Array[];
  ranges: Ranges;
  /** Whether the ranges hold other graphs than those asked for. */
  isSifted: boolean;
}

/** Picks an order in which the bound positions lead, and finds the range of each of these probes in it. */
export function locate(
  slice: Slice,
  shard: number,
  leading: Leading,
  rows: Uint32Array,
  probes: Probes,
  part: Part | undefined,
): Located {
  const own = (column: Uint32Array) =>
    rows.length === probes.size ? column : gather(column, rows);
  const ends: Uint32Array[] = [];
  if (probes.subjects) ends.push(own(probes.subjects));
  if (probes.objects) ends.push(own(probes.objects));
  const graphs = slice.onlyGraph === undefined ? probes.graphs : undefined;
  const stored = slice.by(leading)[shard];

  const search = (run: Run, keys: Uint32Array[]): Located => {
    const ranges = run.locate(keys, rows.length);
    if (part) keepBetween(idsOf(part, sample()), run.keys[keys.length], ranges);
    return { run, keys, ranges, isSifted: false };
  };
  /** Ids like those of the first free end. */
  const sample = () => {
    if (ends.length === 0) return stored.keys[0];
    if (probes.size > 1)
      return slice.by(leading === 'subject' ? 'object' : 'subject')[shard].keys[0];
    return stored.keys[1].subarray(stored.seek(ends[0][0]), stored.seek(ends[0][0] + 1));
  };

  if (!graphs) return search(stored, ends);
  if (ends.length === 2) return search(stored, [...ends, own(graphs)]);
  let byGraph = ends.length === 0 ? graphOrder.existing(stored) : undefined;
  if (!byGraph) {
    const found = search(stored, ends);
    found.isSifted = siftSingles(stored.graphs!, own(graphs), found.ranges);
    const excess = rowsIn(found.ranges) - thresholds.siftedRows * rows.length;
    if (excess > 0) byGraph = graphOrder.ifWorth(stored, excess);
    if (!byGraph) return found;
  }
  return search(byGraph, [own(graphs), ...ends]);
}
