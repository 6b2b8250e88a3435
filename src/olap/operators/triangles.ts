/**
 * Each edge is turned to lead to its end of greater degree. No node then has more than about the
 * square root of all edges, and each triangle is found once, from its least corner.
 */
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import {
  adjacencyOf,
  distinctEdges,
  tally,
  type Adjacency,
  type EdgeList,
} from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { inBlocks } from '../analytics/blocks.js';
import type { Edges } from '../analytics/edges.js';
import type { Portion } from '../rows/quad-batches.js';

/** Counting is cut into rounds of about this many steps, so that progress shows and queries get their turns. */
const STEPS_A_ROUND = 1 << 26;

interface Counting extends Adjacency {
  nodes: Uint32Array;
  values: Uint32Array;
  round: number;
  rounds: number;
}

export const triangles = defineAnalytic({
  name: 'triangles',
  summary: 'Counts the triangles through each node, whatever the direction of their edges.',
  shape: {},
  begin(edges): Counting {
    const { nodes } = edges;
    const adjacency = adjacencyOf(
      nodes.length,
      [distinctEdges(nodes.length, upwards(edges))],
      true,
    );
    let steps = 1;
    inBlocks(adjacency.neighbours.length, (from, to) => (steps += countSteps(adjacency, from, to)));
    const rounds = Math.ceil(steps / STEPS_A_ROUND);
    return { ...adjacency, nodes, values: newIds(nodes.length, true), round: 0, rounds };
  },
  rounds: {
    work: (state, { part, parts }) =>
      count(state, { part: state.round * parts + part, parts: state.rounds * parts }),
    conclude: (state) => ++state.round / state.rounds,
  },
});

/** Turns the edges in place, and drops loops. */
function upwards(edges: Edges): EdgeList {
  const { nodes, sources, targets } = edges;
  const degrees = newIds(nodes.length);
  tally(sources, degrees);
  tally(targets, degrees);
  let kept = 0;
  inBlocks(sources.length, (from, to) => (kept = turn(edges, degrees, from, to, kept)));
  return [sources.subarray(0, kept), targets.subarray(0, kept)];
}

function turn(
  { sources, targets }: Edges,
  degrees: Uint32Array,
  from: number,
  to: number,
  kept: number,
): number {
  for (let edge = from; edge < to; edge++) {
    const a = sources[edge];
    const b = targets[edge];
    if (a === b) continue;
    const rises = degrees[a] < degrees[b] || (degrees[a] === degrees[b] && a < b);
    sources[kept] = rises ? a : b;
    targets[kept++] = rises ? b : a;
  }
  return kept;
}

function countSteps({ starts, neighbours }: Adjacency, from: number, to: number): number {
  let steps = 0;
  for (let at = from; at < to; at++) steps += starts[neighbours[at] + 1] - starts[neighbours[at]];
  return steps;
}

/** Counts the triangles whose least corner is one of the portion's nodes. Other portions add to the same counts. */
function count({ starts, neighbours, values }: Counting, { part, parts }: Portion): void {
  /** For a neighbour of the corner, one more than the triangles found so far on the edge to it. */
  const found = newIds(values.length);
  let unchecked = 0;
  for (let corner = part; corner < values.length; corner += parts) {
    const start = starts[corner];
    const end = starts[corner + 1];
    if (end - start < 2) continue;
    for (let at = start; at < end; at++) found[neighbours[at]] = 1;
    let total = 0;
    for (let at = start; at < end; at++) {
      const second = neighbours[at];
      const last = starts[second + 1];
      let closed = 0;
      for (let far = starts[second]; far < last; far++) {
        if (found[neighbours[far]] === 0) continue;
        found[neighbours[far]]++;
        closed++;
      }
      found[second] += closed;
      total += closed;
      if ((unchecked += 1 + last - starts[second]) < 1 << 16) continue;
      unchecked = 0;
      checkBudget();
    }
    if (total > 0) Atomics.add(values, corner, total);
    for (let at = start; at < end; at++) {
      if (found[neighbours[at]] > 1) Atomics.add(values, neighbours[at], found[neighbours[at]] - 1);
      found[neighbours[at]] = 0;
    }
  }
}
