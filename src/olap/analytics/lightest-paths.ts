/** Dijkstra's algorithm. Of equally light paths the one with fewer hops wins, so no weight of 0 closes a circle. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds, sequence } from '../../runtime/memory/buffers.js';
import { adjacencyOf, type EdgeList } from './adjacency.js';
import type { Edges } from './edges.js';
import type { NodeOrder } from './node-order.js';
import { newDoubles } from './node-values.js';

export interface Paths {
  /** One more than the hops, and 0 for a node that is not reached. */
  levels: Uint32Array;
  parents: Uint32Array;
  distances?: Float64Array;
}

export function lightestPaths(
  { nodes, sources, targets, weights }: Edges,
  directed: boolean,
  starts: Uint32Array,
  order: NodeOrder,
): Paths {
  const numbers = sequence(sources.length);
  const lists: EdgeList[] = [[sources, numbers]];
  if (!directed) lists.push([targets, numbers]);
  const { starts: firsts, neighbours: edges } = adjacencyOf(nodes.length, lists);
  const [levels, parents] = [newIds(nodes.length), newIds(nodes.length)];
  const distances = newDoubles(nodes.length);
  const queue = new NodeHeap(
    nodes.length,
    (a, b) => distances[a] - distances[b] || levels[a] - levels[b],
  );
  for (const start of starts) {
    levels[start] = 1;
    queue.raise(start);
  }
  while (queue.size > 0) {
    const node = queue.pop();
    for (let at = firsts[node]; at < firsts[node + 1]; at++) {
      if ((at & 0xfff) === 0) checkBudget();
      const edge = edges[at];
      const next = sources[edge] === node ? targets[edge] : sources[edge];
      const [distance, level] = [distances[node] + weights![edge], levels[node] + 1];
      const gain = levels[next] === 0 ? 1 : distances[next] - distance || levels[next] - level;
      if (gain > 0 || (gain === 0 && order.precedes(node, parents[next]))) parents[next] = node;
      if (gain <= 0) continue;
      distances[next] = distance;
      levels[next] = level;
      queue.raise(next);
    }
  }
  return { levels, parents, distances };
}

/** A binary heap, least first, whose root is at place 1. */
class NodeHeap {
  private readonly heap = new IdList();
  /** By node, its place or 0. */
  private readonly places: Uint32Array;

  constructor(
    nodes: number,
    private readonly compare: (a: number, b: number) => number,
  ) {
    this.places = newIds(nodes);
    this.heap.push(0);
  }

  get size(): number {
    return this.heap.length - 1;
  }

  /** Adds a node, or moves one that has become less. */
  raise(node: number): void {
    if (this.places[node] === 0) this.heap.push(node);
    const { ids } = this.heap;
    let place = this.places[node] || this.size;
    for (; place > 1 && this.compare(node, ids[place >>> 1]) < 0; place >>>= 1)
      this.put(ids[place >>> 1], place);
    this.put(node, place);
  }

  pop(): number {
    const { ids } = this.heap;
    const [least, last] = [ids[1], ids[--this.heap.length]];
    let place = 1;
    for (let child = 2; child <= this.size; place = child, child *= 2) {
      if (child < this.size && this.compare(ids[child + 1], ids[child]) < 0) child++;
      if (this.compare(last, ids[child]) <= 0) break;
      this.put(ids[child], place);
    }
    this.put(last, place);
    this.places[least] = 0;
    return least;
  }

  private put(node: number, place: number): void {
    this.heap.ids[place] = node;
    this.places[node] = place;
  }
}
