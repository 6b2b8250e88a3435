import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import { addNeighbours, predicatesAround } from '../../store/match/neighbours.js';
import type { Leading } from '../../store/quads/slice.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Path } from '../algebra/algebra.js';
import { automatonOf } from '../algebra/path-automaton.js';
import type { Runtime } from './operator.js';

/** A triple to follow from its `end`, and the edges that may be taken after it. */
interface Edge {
  predicates: number[];
  negated: boolean;
  end: Leading;
  next: Edge[];
  isLast: boolean;
  /** The nodes that this edge has led to in the current walk. */
  visited?: TupleIndex;
}

/**
 * Walks a path's automaton. The search is breadth first and visits a node once in each state, so
 * cycles and long chains are safe.
 */
export class PathWalker {
  readonly matchesEmpty: boolean;
  private readonly first: Edge[];
  private readonly edges: Edge[] = [];
  private readonly neighbours = new IdList();
  private predicatesTried = 0;

  constructor(
    path: Path,
    backward: boolean,
    private readonly runtime: Runtime,
  ) {
    const { first, last, matchesEmpty } = automatonOf(path, backward, (terms, negated, back) => {
      const predicates = terms.map((term) => runtime.dictionary.intern(term));
      const edge = newEdge(predicates, negated, back);
      this.edges.push(edge);
      return edge;
    });
    for (const edge of last) edge.isLast = true;
    this.first = first;
    this.matchesEmpty = matchesEmpty;
  }

  /** The distinct nodes that the path leads to. It may stop once it has found `goal`. */
  reach(start: number, scope: GraphScope, goal?: number): TupleIndex {
    const reached = new TupleIndex();
    if (this.matchesEmpty) reached.add(start);
    for (const edge of this.edges) edge.visited = undefined;
    const [nodes, states] = [new IdList(), [this.first]];
    nodes.push(start);
    for (let i = 0; i < nodes.length && !(goal && reached.has(goal)); i++) {
      if ((i & 0xff) === 0) checkBudget();
      for (const edge of states[i]) {
        const { ids, length } = this.follow(edge, nodes.ids[i], scope);
        for (let j = 0; j < length; j++) {
          if (edge.isLast) reached.add(ids[j]);
          if (edge.next.length === 0) continue;
          const visited = (edge.visited ??= new TupleIndex());
          if (visited.size !== visited.add(ids[j])) continue;
          nodes.push(ids[j]);
          states.push(edge.next);
        }
      }
    }
    return reached;
  }

  /** Each node that a match may start from, once. */
  *starts(scope: GraphScope): Generator<number> {
    const seen = new TupleIndex();
    const sources = this.matchesEmpty ? [ANY_FORWARD, ANY_BACKWARD] : this.first;
    for (const { predicates, negated, end } of sources) {
      const column = end === 'subject' ? 'subjects' : 'objects';
      for (const predicate of negated ? [undefined] : predicates) {
        for (const matches of matchQuads(
          this.runtime.tensor,
          { size: 1, predicates: predicate },
          scope,
          { [column]: true },
        )) {
          for (const node of matches[column]) if (seen.size === seen.add(node)) yield node;
        }
      }
    }
  }

  /**
   * The graphs in which a walk can get anywhere from each start, as pairs of its row and a graph.
   * With `orStay`, also those that merely have it as a node.
   */
  graphsFrom(starts: Uint32Array, scope: GraphScope, orStay: boolean): TupleIndex {
    const pairs = new TupleIndex(2);
    const wanted = { probes: true, graphs: true };
    for (const { predicates, negated, end } of orStay ? [ANY_FORWARD, ANY_BACKWARD] : this.first) {
      const probes = {
        size: starts.length,
        predicates: negated ? undefined : predicates[0],
        [end === 'subject' ? 'subjects' : 'objects']: starts,
      };
      for (const found of matchQuads(this.runtime.tensor, probes, scope, wanted))
        pairs.addAll([found.probes, found.graphs], found.size);
    }
    return pairs;
  }

  /** Whether the term is a subject or an object in the graph. */
  isNode(term: number, scope: GraphScope): boolean {
    return [...this.first, ANY_FORWARD, ANY_BACKWARD].some(
      (edge) => this.follow(edge, term, scope, true).length > 0,
    );
  }

  private follow(
    { predicates, negated, end }: Edge,
    node: number,
    scope: GraphScope,
    anyWillDo = false,
  ): IdList {
    const { neighbours } = this;
    const { tensor } = this.runtime;
    neighbours.length = 0;
    if (!negated) {
      addNeighbours(tensor, node, { predicate: predicates[0], end, scope }, neighbours);
      return neighbours;
    }
    for (const predicate of predicatesAround(tensor, node, end)) {
      if ((++this.predicatesTried & 0xff) === 0) checkBudget();
      if (!predicates.includes(predicate))
        addNeighbours(tensor, node, { predicate, end, scope }, neighbours);
      if (anyWillDo && neighbours.length > 0) break;
    }
    return neighbours;
  }
}

function newEdge(predicates: number[], negated: boolean, backward: boolean): Edge {
  return {
    predicates,
    negated,
    end: backward ? 'object' : 'subject',
    next: [],
    isLast: false,
    visited: undefined,
  };
}

const [ANY_FORWARD, ANY_BACKWARD] = [newEdge([], true, false), newEdge([], true, true)];
