/** Breadth-first search, unless there are weights. */
import { z } from 'zod';
import type { Term } from '../../rdf/term.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds, sequence } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { bisect } from '../../runtime/arrays/search.js';
import { adjacencyOf, type Adjacency, type EdgeList } from '../analytics/adjacency.js';
import { defineAnalytic } from '../analytics/analytic.js';
import type { Edges } from '../analytics/edges.js';
import { lightestPaths, type Paths } from '../analytics/lightest-paths.js';
import { NodeOrder } from '../analytics/node-order.js';
import { newDoubles, type NodeValues } from '../analytics/node-values.js';
import { weightShape } from '../analytics/weight-parameters.js';
import { iriParameter } from '../parameters/schemas.js';
import { unknownName, wrongParameter } from '../refusal.js';

/**
 * The most nodes among which similar names are looked for. With more, that would take longer than the
 * search.
 */
const MOST_COMPARED = 20_000;
/** A level with more than one in so many nodes is visited in their order, which spares it most cache misses. */
const WIDE_LEVEL = 64;

export const START_MISSING = {
  code: 'start-missing',
  message: 'Modules have edges, but none at the start, so they get no values.',
};

export const shortestPaths = defineAnalytic({
  name: 'shortest-paths',
  summary:
    'Gives each node that can be reached its hops or its distance from a start, and the node before it.',
  shape: {
    from: iriParameter.describe('The node to start from.'),
    directed: z.boolean().default(true).describe('Whether edges lead only from subject to object.'),
    ...weightShape,
  },
  begin(edges, { from, directed }, { dictionary }) {
    const { nodes, sources, targets, weights } = edges;
    const starts = findNodes(dictionary, nodes, from);
    const lists: EdgeList[] = [[sources, targets]];
    if (!directed) lists.push([targets, sources]);
    const order = new NodeOrder(dictionary, nodes);
    const paths = weights
      ? lightestPaths(edges, directed, starts, order)
      : search(adjacencyOf(nodes.length, lists), starts, order);
    return { ...ofReached(edges, paths), warning: withoutStart(edges, starts, dictionary) };
  },
});

/** Where cells are apart, a term is a node in each that has it. */
function findNodes(dictionary: Dictionary, nodes: Uint32Array, name: Term): Uint32Array {
  const id = dictionary.find(name);
  const [first, end] = [id, id + 1].map((key) => bisect(nodes, key, 0, nodes.length));
  if (first < end) return sequence(end - first).map((i) => first + i);
  const known = nodes.length > MOST_COMPARED ? [] : Array.from(nodes, (id) => dictionary.term(id));
  const problem = known.length > 0 ? unknownName('node', name, known) : `Unknown node ${name}.`;
  throw wrongParameter('from', `${problem} A node is an end of an edge in scope.`);
}

function withoutStart({ modules }: Edges, starts: Uint32Array, dictionary: Dictionary) {
  if (!modules) return undefined;
  const index = TupleIndex.of(starts.map((start) => modules[start]));
  index.addAll([modules], modules.length);
  const others = index.column().subarray(starts.length);
  if (others.length === 0) return undefined;
  const example = others[0] ? dictionary.term(others[0]) : 'the default graph';
  return { ...START_MISSING, count: others.length, example };
}

interface Tree extends Paths {
  reached: number;
  /** The nodes that are reached, level by level. */
  queue: Uint32Array;
}

function search(adjacency: Adjacency, starts: Uint32Array, order: NodeOrder): Tree {
  const count = adjacency.starts.length - 1;
  const [levels, parents, queue] = [0, 1, 2].map(() => newIds(count));
  const tree = { reached: starts.length, levels, parents, queue };
  for (const start of starts) levels[start] = 1;
  queue.set(starts);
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

function ofReached(edges: Edges, { levels, parents, distances }: Paths): NodeValues {
  const terms = edges.nodes;
  let reached = 0;
  for (let node = 0; node < terms.length; node++) reached += Number(levels[node] > 0);
  const [nodes, previous] = [newIds(reached, true), newIds(reached, true)];
  const values = distances ? newDoubles(reached) : newIds(reached, true);
  const modules = edges.modules && newIds(reached, true);
  let count = 0;
  for (let node = 0; node < terms.length; node++) {
    if (levels[node] === 0) continue;
    nodes[count] = terms[node];
    if (modules) modules[count] = edges.modules![node];
    values[count] = distances ? distances[node] : levels[node] - 1;
    previous[count++] = levels[node] > 1 ? terms[parents[node]] : 0;
  }
  return { nodes, values, previous, modules, areWhole: edges.areWhole };
}
