/** Breadth-first search. */
import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { adjacencyOf, type Adjacency, type EdgeList } from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import { NodeOrder } from '../analytics/node-order.js';
import type { NodeValues } from '../analytics/node-values.js';
import { iriParameter } from '../parameters/schemas.js';
import { unknownName, wrongParameter } from '../refusal.js';

/**
 * The most nodes among which similar names are looked for. With more, that would take longer than the
 * search.
 */
const MOST_COMPARED = 20_000;
/** A level with more than one in so many nodes is visited in their order, which spares it most cache misses. */
const WIDE_LEVEL = 64;

export const shortestPaths = defineAnalytic({
  name: 'shortest-paths',
  summary: 'Gives each node that can be reached its hops from a start, and the node before it.',
  shape: {
    from: iriParameter.describe('The node to start from.'),
    directed: z.boolean().default(true).describe('Whether edges lead only from subject to object.'),
  },
  begin({ nodes, sources, targets }, { from, directed }, { dictionary }) {
    const start = findNode(dictionary, nodes, from);
    const lists: EdgeList[] = [[sources, targets]];
    if (!directed) lists.push([targets, sources]);
    const order = new NodeOrder(dictionary, nodes);
    return ofReached(nodes, search(adjacencyOf(nodes.length, lists), start, order));
  },
});

function findNode(dictionary: Dictionary, nodes: Uint32Array, name: Term): number {
  const node = indexOfSorted(nodes, dictionary.find(name));
  if (node >= 0) return node;
  const known = nodes.length > MOST_COMPARED ? [] : Array.from(nodes, (id) => dictionary.term(id));
  const problem = known.length > 0 ? unknownName('node', name, known) : `Unknown node ${name}.`;
  throw wrongParameter('from', `${problem} A node is an end of an edge in scope.`);
}

interface Tree {
  reached: number;
  /** One more than the hops, and 0 for a node that is not reached. */
  levels: Uint32Array;
  parents: Uint32Array;
  /** The nodes that are reached, level by level. */
  queue: Uint32Array;
}

function search(adjacency: Adjacency, start: number, order: NodeOrder): Tree {
  const count = adjacency.starts.length - 1;
  const [levels, parents, queue] = [0, 1, 2].map(() => newIds(count));
  const tree = { reached: 1, levels, parents, queue };
  levels[start] = 1;
  queue[0] = start;
  for (let from = 0, level = 1; from < tree.reached; level++) {
    const to = tree.reached;
    if (to - from > count / WIDE_LEVEL) listInOrder(levels, level, queue.subarray(from));
    expand(adjacency, tree, order, from, to);
    from = to;
  }
  return tree;
}

function listInOrder(levels: Uint32Array, level: number, list: Uint32Array): void {
  let count = 0;
  for (let node = 0; node < levels.length; node++) if (levels[node] === level) list[count++] = node;
}

/** Of several parents on shortest paths, a node gets the one that sorts first. */
function expand(
  { starts, neighbours }: Adjacency,
  tree: Tree,
  order: NodeOrder,
  from: number,
  to: number,
): void {
  const { levels, parents, queue } = tree;
  const level = (levels[queue[from]] + 1) | 0;
  let reached = to;
  for (let next = from; next < to; next++) {
    const node = queue[next] | 0;
    for (let at = starts[node] | 0, end = starts[node + 1] | 0; at < end; at++) {
      if ((at & 0xfff) === 0) checkBudget();
      const neighbour = neighbours[at] | 0;
      const known = levels[neighbour] | 0;
      if (known === 0) {
        levels[neighbour] = level;
        parents[neighbour] = node;
        queue[reached++] = neighbour;
      } else if (known === level && order.precedes(node, parents[neighbour])) {
        parents[neighbour] = node;
      }
    }
  }
  tree.reached = reached;
}

function ofReached(terms: Uint32Array, { reached, levels, parents }: Tree): NodeValues {
  const [nodes, values, previous] = [0, 1, 2].map(() => newIds(reached, true));
  let count = 0;
  for (let node = 0; node < terms.length; node++) {
    if (levels[node] === 0) continue;
    nodes[count] = terms[node];
    values[count] = levels[node] - 1;
    previous[count++] = levels[node] > 1 ? terms[parents[node]] : 0;
  }
  return { nodes, values, previous };
}
