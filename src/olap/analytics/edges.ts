/** From the slices to a list of edges between densely numbered nodes. */
import { Kind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Run } from '../../store/quads/run.js';
import { gallop } from '../../runtime/arrays/search.js';
import type { Snapshot } from '../../store/snapshot.js';
import { IdSet } from '../rows/id-set.js';
import { BLOCK, inBlocks } from './blocks.js';

/** Edge `e` leads from node `sources[e]` to node `targets[e]`. It may be listed more than once. */
export interface Edges {
  /** The term of each node, ascending, in shared memory. */
  nodes: Uint32Array;
  sources: Uint32Array;
  targets: Uint32Array;
  /** If each cell is a graph of its own: the module of each node, in shared memory. */
  modules?: Uint32Array;
  /** By edge. Each is then listed once. */
  weights?: Float64Array;
  /** Whether the weights are integers, whose sums are exact. */
  areWhole?: boolean;
}

/** The edges so far, between terms. */
type List = Omit<Edges, 'nodes'> & { count: number };

/** Takes the place of a term's kind, which is never 0, once the term is seen at the end of an edge. */
const NODE = 0;
const FEWEST_ROWS_A_VISIT = 256;

export function edgesOf(snapshot: Snapshot, predicates: number[], graphs: number[]): Edges {
  const { dictionary, tensor } = snapshot;
  const slices = predicates.flatMap((predicate) => tensor.slice(predicate) ?? []);
  const most = Math.min(
    slices.reduce((sum, { size }) => sum + size, 0),
    graphs.reduce((sum, graph) => sum + tensor.graphSize(graph), 0),
  );
  const scope = new IdSet(snapshot, graphs);
  const kinds = dictionary.storedKinds();
  const [sources, targets] = [newIds(most), newIds(most)];
  const list: List = { sources, targets, count: 0 };
  const runs = slices
    .filter(({ onlyGraph }) => onlyGraph === undefined || scope.has(onlyGraph))
    .filter(({ byObject }) => byObject.some(({ objects }) => hasResource(objects, kinds)))
    .flatMap(({ bySubject }) => bySubject);
  inWindows(runs, kinds.length, (run, from, to) => collect(run, scope, kinds, list, from, to));

  const { count } = list;
  const numbers = newIds(kinds.length);
  const nodes = newIds(Math.min(kinds.length, 2 * count + 1), true);
  const nodeCount = numberNodes(kinds, numbers, nodes);
  inBlocks(count, (from, to) => {
    renumber(sources, numbers, from, to);
    renumber(targets, numbers, from, to);
  });
  return {
    nodes: nodes.subarray(0, nodeCount),
    sources: sources.subarray(0, count),
    targets: targets.subarray(0, count),
  };
}

/**
 * Visits all runs for one window of subjects before the next. Terms that were loaded together mostly link
 * to each other, so every later pass over the edges then finds its nodes in the cache.
 */
function inWindows(
  runs: Run[],
  terms: number,
  visit: (run: Run, from: number, to: number) => void,
): void {
  const size = runs.reduce((sum, run) => sum + run.size, 0);
  const windows = Math.ceil(size / Math.max(BLOCK, FEWEST_ROWS_A_VISIT * runs.length));
  const rows = newIds(runs.length);
  for (let window = 1; window <= windows; window++) {
    const limit = Math.ceil((terms * window) / windows);
    runs.forEach((run, i) => {
      const start = rows[i];
      rows[i] = gallop(run.subjects, limit, start, run.size);
      inBlocks(rows[i] - start, (from, to) => visit(run, start + from, start + to));
    });
  }
}

/** Many slices hold only literals, which this tells at little cost, as their objects ascend. */
function hasResource(objects: Uint32Array, kinds: Uint8Array): boolean {
  checkBudget();
  for (let row = 0; row < objects.length; row++) if (kinds[objects[row]] <= Kind.Iri) return true;
  return false;
}

function collect(
  { subjects, objects, graphs }: Run,
  scope: IdSet,
  kinds: Uint8Array,
  list: List,
  from: number,
  to: number,
): void {
  const { sources, targets } = list;
  let { count } = list;
  for (let row = from; row < to; row++) {
    const subject = subjects[row] | 0;
    const object = objects[row] | 0;
    if (kinds[object] > Kind.Iri || (graphs !== undefined && !scope.has(graphs[row]))) continue;
    kinds[subject] = kinds[object] = NODE;
    sources[count] = subject;
    targets[count++] = object;
  }
  list.count = count;
}

/** Fills in the node of each term and the term of each node, without a branch, and counts the nodes. */
function numberNodes(kinds: Uint8Array, numbers: Uint32Array, nodes: Uint32Array): number {
  let count = 0;
  for (let id = 1; id < kinds.length; id++) {
    numbers[id] = count;
    nodes[count] = id;
    count += (kinds[id] - 1) >>> 31;
  }
  return count;
}

function renumber(ends: Uint32Array, numbers: Uint32Array, from: number, to: number): void {
  for (let edge = from; edge < to; edge++) ends[edge] = numbers[ends[edge]];
}
