import { newIds, sequence } from '../../runtime/memory/buffers.js';
import { unite } from '../../runtime/arrays/union-find.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { inBlocks } from '../analytics/blocks.js';
import type { Edges } from '../analytics/edges.js';
import { NodeOrder } from '../analytics/node-order.js';

export const components = defineAnalytic({
  name: 'components',
  summary: 'Links each node to the first node of its weakly connected component.',
  shape: {},
  begin(edges, _, { dictionary }) {
    const { nodes } = edges;
    const parents = sequence(nodes.length);
    inBlocks(edges.sources.length, (from, to) => uniteEnds(edges, parents, from, to));
    const order = new NodeOrder(dictionary, nodes);
    const values = newIds(nodes.length, true);
    inBlocks(nodes.length, (from, to) => findFirsts(parents, order, values, from, to));
    inBlocks(nodes.length, (from, to) => spread(parents, nodes, values, from, to));
    return { nodes, values, areTerms: true };
  },
});

function uniteEnds(
  { sources, targets }: Edges,
  parents: Uint32Array,
  from: number,
  to: number,
): void {
  for (let edge = from; edge < to; edge++) unite(parents, sources[edge], targets[edge]);
}

/** Makes each node's root its parent, and keeps at each root the node of its tree that sorts first. */
function findFirsts(
  parents: Uint32Array,
  order: NodeOrder,
  firsts: Uint32Array,
  from: number,
  to: number,
): void {
  for (let node = from; node < to; node++) {
    const root = (parents[node] = parents[parents[node]]);
    if (root === node || order.precedes(node, firsts[root])) firsts[root] = node;
  }
}

/** Turns the first node at each root into its term, and hands that on to the rest of the tree. */
function spread(
  roots: Uint32Array,
  terms: Uint32Array,
  values: Uint32Array,
  from: number,
  to: number,
): void {
  for (let node = from; node < to; node++) {
    values[node] = roots[node] === node ? terms[values[node]] : values[roots[node]];
  }
}
