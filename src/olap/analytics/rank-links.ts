/** The links along which PageRank flows. */
import { gather, newIds, rowsPassing } from '../../runtime/memory/buffers.js';
import { addWeights, adjacencyOf, distinctEdges, tally, type Adjacency } from './adjacency.js';
import { inBlocks } from './blocks.js';
import type { Edges } from './edges.js';
import { newDoubles } from './node-values.js';

/** In shared memory. A node's neighbours are those that link to it. */
export interface Links extends Adjacency {
  outDegrees: Uint32Array;
  /** With weights: each link's weight, as a multiple of the mean weight of its sender's links. */
  shares?: Float64Array;
}

export function linksOf({ nodes, sources, targets, weights }: Edges): Links {
  const count = nodes.length;
  const outDegrees = newIds(count, true);
  if (!weights) {
    const [senders, ends] = distinctEdges(count, [sources, targets]);
    tally(senders, outDegrees);
    return { ...adjacencyOf(count, [[ends, senders]], true), outDegrees };
  }
  // An edge of weight 0 is no link, so a node that has only those spreads its rank evenly.
  const used = rowsPassing(weights.length, (edge) => weights[edge] > 0);
  tally(gather(sources, used), outDegrees);
  const totals = newDoubles(count);
  addWeights(sources, weights, totals);
  const { starts, neighbours } = adjacencyOf(count, [[gather(targets, used), used]], true);
  const shares = newDoubles(used.length);
  inBlocks(used.length, (from, to) => {
    for (let link = from; link < to; link++) {
      const edge = neighbours[link];
      const sender = (neighbours[link] = sources[edge]);
      shares[link] = (weights[edge] / totals[sender]) * outDegrees[sender];
    }
  });
  return { starts, neighbours, outDegrees, shares };
}
