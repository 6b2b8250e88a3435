/** Adjacency arrays, made by counting sort. */
import { newIds } from '../../runtime/memory/buffers.js';
import { bisect } from '../../runtime/arrays/search.js';
import { countKeys, countsToStarts } from '../../runtime/arrays/sort.js';
import { inBlocks } from './blocks.js';

/** The neighbours of node `n` are `neighbours[starts[n] .. starts[n + 1])`. */
export interface Adjacency {
  starts: Uint32Array;
  neighbours: Uint32Array;
}

export type EdgeList = [sources: Uint32Array, targets: Uint32Array];

/** Each node's neighbours come in the order of the lists, and as often as they do there. */
export function adjacencyOf(nodes: number, lists: EdgeList[], shared = false): Adjacency {
  // Counted one place to the right, each start ends up in its place as the edges are distributed.
  const starts = newIds(nodes + 2, shared);
  const next = starts.subarray(1);
  for (const [sources] of lists) tally(sources, next);
  countsToStarts(next);
  const neighbours = newIds(next[nodes], shared);
  for (const list of lists) {
    inBlocks(list[0].length, (from, to) => distribute(list, next, neighbours, from, to));
  }
  return { starts: starts.subarray(0, nodes + 1), neighbours };
}

function distribute(
  [sources, targets]: EdgeList,
  next: Uint32Array,
  neighbours: Uint32Array,
  from: number,
  to: number,
): void {
  for (let edge = from; edge < to; edge++) neighbours[next[sources[edge]]++] = targets[edge];
}

/** Adds to each node's count how often it occurs in `ends`. */
export function tally(ends: Uint32Array, counts: Uint32Array): void {
  inBlocks(ends.length, (from, to) => countKeys(ends.subarray(from, to), counts));
}

/** Adds each edge's weight to the sum of its end. */
export function addWeights(ends: Uint32Array, weights: Float64Array, sums: Float64Array): void {
  inBlocks(ends.length, (from, to) => {
    for (let edge = from; edge < to; edge++) sums[ends[edge]] += weights[edge];
  });
}

/** Writes the node that each edge of the adjacency starts from into `owners`, which is long enough. */
export function ownersOf({ starts, neighbours }: Adjacency, owners: Uint32Array): Uint32Array {
  const size = neighbours.length;
  // The owner of an edge is how many nodes' lists end at it or before. That takes no branch.
  const ends = starts.subarray(1, bisect(starts, size, 1, starts.length));
  tally(ends, owners.fill(0, 0, size));
  for (let edge = 1; edge < size; edge++) owners[edge] += owners[edge - 1];
  return owners.subarray(0, size);
}

/** Each edge once, in the order of their sources. The result takes the place of the list. */
export function distinctEdges(nodes: number, list: EdgeList): EdgeList {
  const adjacency = adjacencyOf(nodes, [list]);
  const sorted: EdgeList = [ownersOf(adjacency, list[0]), adjacency.neighbours];
  const seenFrom = newIds(nodes);
  let kept = 0;
  inBlocks(sorted[0].length, (from, to) => {
    kept = keepFirsts(sorted, list[1], seenFrom, from, to, kept);
  });
  return [list[0].subarray(0, kept), list[1].subarray(0, kept)];
}

/** `seenFrom` has for each node one more than the last source that led to it. */
function keepFirsts(
  [sources, targets]: EdgeList,
  keptTargets: Uint32Array,
  seenFrom: Uint32Array,
  from: number,
  to: number,
  kept: number,
): number {
  for (let edge = from; edge < to; edge++) {
    const source = sources[edge];
    const target = targets[edge];
    if (seenFrom[target] === source + 1) continue;
    seenFrom[target] = source + 1;
    sources[kept] = source;
    keptTargets[kept++] = target;
  }
  return kept;
}
