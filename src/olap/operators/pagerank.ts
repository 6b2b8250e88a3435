/**
 * Power iteration, a round for each step. Every node pulls its rank from those that link to it, so
 * workers never write to the same place. Sums are taken in an order that does not depend on how many
 * workers there are, and so neither does any digit of a rank.
 *
 * The ranks are also, up to a factor, what results if nodes without out-edges let their rank drain
 * away. RDF is mostly shallow and has few cycles, and then that settles in a few steps. So iteration
 * starts out draining, and goes on from there as usual once that has settled or proves slow.
 *
 * For the same reason, cells need no iteration each. They are ranked side by side as one graph, and
 * each one's ranks are then scaled to sum to 1.
 */
import { z } from 'zod';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { newIds } from '../../runtime/memory/buffers.js';
import { addWeights, ownersOf } from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { BLOCK, inBlocks } from '../analytics/blocks.js';
import { newDoubles as doubles } from '../analytics/node-values.js';
import { linksOf, type Links } from '../analytics/rank-links.js';
import { weightShape } from '../analytics/weight-parameters.js';
import { wrongParameter } from '../refusal.js';

const MOST_ROUNDS = 50_000;
/** Draining gets this many rounds, and then must halve the movement in each. */
const TRIAL_ROUNDS = 5;

interface Ranking extends Links {
  nodes: Uint32Array;
  modules?: Uint32Array;
  values: Float64Array;
  /** Where each edge ends. A loop over edges has no branch to mispredict, as one over neighbours has. */
  receivers: Uint32Array;
  /** What each node sends along each of its edges: in this round, and in the next. */
  sent: Float64Array;
  nextSent: Float64Array;
  /** For each block of nodes: how far their ranks moved, their rank, and that of those without out-edges. */
  moved: Float64Array;
  total: Float64Array;
  dangling: Float64Array;
  /** What every node gets in this round, whatever links to it. */
  spread: number;
  /** Makes the ranks of the last round sum to 1. */
  scale: number;
  damping: number;
  tolerance: number;
  draining: boolean;
  round: number;
  lastMoved: number;
}

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
const BETWEEN = 'It must be a number from 0 to 1.';

/** A cell has at least `(1 - damping) / nodes` of all rank, and its error grows as its ranks are scaled up. */
export const toleranceOfCells = (tolerance: number, damping: number, nodes: number): number =>
  Math.max(Number.MIN_VALUE, (tolerance * (1 - damping)) / (2 * nodes));

export const pagerank = defineAnalytic({
  name: 'pagerank',
  summary: 'Gives each node its PageRank. The ranks sum to 1.',
  shape: {
    damping: z
      .number(BETWEEN)
      .min(0, BETWEEN)
      .max(1, BETWEEN)
      .default(0.85)
      .describe('The share of its rank that a node passes along its edges.'),
    tolerance: z
      .number()
      .positive('It must be greater than 0.')
      .default(1e-9)
      .describe('Stops once a step moves all ranks together by less than this.'),
    ...weightShape,
  },
  check({ per, damping }) {
    if (per && damping === 1)
      throw wrongParameter('damping', 'With "per", it must be less than 1.');
  },
  begin(edges, { damping, tolerance }): Ranking {
    const { nodes, modules } = edges;
    const count = nodes.length;
    if (modules) tolerance = toleranceOfCells(tolerance, damping, count);
    const incoming = linksOf(edges);
    const receivers = ownersOf(incoming, newIds(incoming.neighbours.length, true));
    const [values, sent, nextSent] = [0, 1, 2].map(() => doubles(count));
    const [moved, total, dangling] = [0, 1, 2].map(() => doubles(Math.ceil(count / BLOCK)));
    const arrays = { nodes, modules, values, receivers, sent, nextSent, moved, total, dangling };
    // Nothing is sent in the first round, which so gives all nodes the same rank.
    const start = { spread: 1 / count, scale: 1, draining: true, round: 0, lastMoved: Infinity };
    return { ...incoming, ...arrays, ...start, damping, tolerance };
  },
  rounds: {
    work(state, portion) {
      const visit = (from: number, to: number) => {
        (state.shares ? receiveShares : receive)(state, from, to);
        rank(state, from, to);
      };
      inBlocks(state.nodes.length, visit, portion);
    },
    conclude,
  },
});

/** What each node of the block at hand has received. */
const received = new Float64Array(BLOCK);

function receive({ starts, neighbours, receivers, sent }: Ranking, from: number, to: number): void {
  const sums = received.fill(0);
  for (let edge = starts[from] | 0, end = starts[to]; edge < end; edge++) {
    sums[receivers[edge] & (BLOCK - 1)] += sent[neighbours[edge]];
  }
}

function receiveShares(state: Ranking, from: number, to: number): void {
  const { starts, neighbours, receivers, sent } = state;
  const [sums, shares] = [received.fill(0), state.shares!];
  for (let edge = starts[from] | 0, end = starts[to]; edge < end; edge++) {
    sums[receivers[edge] & (BLOCK - 1)] += shares[edge] * sent[neighbours[edge]];
  }
}

function scaleCells({ values, modules }: Ranking): void {
  if (!modules) return;
  const index = new TupleIndex();
  const cells = index.addAll([modules], modules.length);
  const sums = doubles(index.size);
  addWeights(cells, values, sums);
  for (let node = 0; node < values.length; node++) values[node] /= sums[cells[node]];
}

function rank(state: Ranking, from: number, to: number): void {
  const { values, outDegrees, nextSent, spread, scale, damping } = state;
  const passed = damping * scale;
  // Undamped, rank could go round a cycle for ever. Holding half of it back leads to the same ranks.
  const holdsBack = damping === 1 && !state.draining;
  let moved = 0;
  let total = 0;
  let dangling = 0;
  for (let node = from; node < to; node++) {
    const last = scale * values[node];
    const due = spread + passed * received[node - from];
    const value = holdsBack ? (last + due) / 2 : due;
    const degree = outDegrees[node] | 0;
    values[node] = value;
    // That of a node without out-edges is infinite, and is never read.
    nextSent[node] = value / degree;
    moved += Math.abs(due - last);
    total += value;
    dangling += value * ((degree - 1) >>> 31);
  }
  state.moved[from / BLOCK] = moved;
  state.total[from / BLOCK] = total;
  state.dangling[from / BLOCK] = dangling;
}

function conclude(state: Ranking): number {
  const { damping, tolerance, nodes, lastMoved, draining } = state;
  if (nodes.length === 0) return 1;
  const total = sum(state.total);
  let moved = sum(state.moved) / total;
  state.round++;
  if (draining) {
    const isSlow = state.round >= TRIAL_ROUNDS && moved > lastMoved / 2;
    state.draining = damping < 1 && moved >= tolerance && !isSlow;
    state.lastMoved = state.draining ? moved : Infinity;
  } else {
    // A step moves the ranks at most `damping` times as far as the one before. Any more is rounding.
    state.lastMoved = moved = Math.min(moved, damping * Math.min(2, lastMoved));
    if (moved < tolerance) {
      scaleCells(state);
      return 1;
    }
  }
  if (state.round === MOST_ROUNDS) {
    const problem = `The ranks still move by ${moved.toPrecision(2)} after ${MOST_ROUNDS} steps.`;
    throw wrongParameter('tolerance', `${problem} Raise it, or lower the damping.`);
  }
  if (!state.draining) {
    state.scale = 1 / total;
    state.spread = (1 - damping + (damping * sum(state.dangling)) / total) / nodes.length;
  }
  [state.sent, state.nextSent] = [state.nextSent, state.sent];
  return Math.min(0.99, Math.max(0, Math.log(moved) / Math.log(tolerance) || 0));
}
