import { DEFAULT_GRAPH, type Slice } from './slice.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';

/** The graphs that a search looks in. */
export class GraphScope {
  private constructor(
    /** The graphs, or absent for all, the default graph aside unless `withDefault`. */
    readonly members: TupleIndex | undefined,
    private readonly withDefault: boolean,
    /** Whether the graphs count as one, in which a triple that several hold occurs once. */
    readonly merged: boolean,
    /** The one graph, if there is just one. */
    readonly only?: number,
  ) {}

  static readonly ALL = new GraphScope(undefined, true, false);
  static readonly NAMED = new GraphScope(undefined, false, false);
  static readonly UNION = new GraphScope(undefined, true, true);
  static readonly DEFAULT = GraphScope.of([DEFAULT_GRAPH]);

  static of(graphs: Iterable<number>, { merged = false } = {}): GraphScope {
    const members = TupleIndex.of(graphs);
    const only = members.size === 1 ? members.column()[0] : undefined;
    return new GraphScope(members, members.has(DEFAULT_GRAPH), merged && only === undefined, only);
  }

  has(graph: number): boolean {
    return this.members ? this.members.has(graph) : this.withDefault || graph !== DEFAULT_GRAPH;
  }

  /**
   * Whether the row is in scope and, where graphs are merged, the first such row of its triple. From
   * row `start` on, those of one triple are adjacent, and `firsts` and `seconds` tell triples apart.
   */
  admits(
    row: number,
    graphs: Uint32Array,
    firsts: Uint32Array,
    seconds: Uint32Array,
    start = 0,
  ): boolean {
    if (!this.has(graphs[row])) return false;
    if (!this.merged) return true;
    for (
      let i = row - 1;
      i >= start && firsts[i] === firsts[row] && seconds[i] === seconds[row];
      i--
    )
      if (this.has(graphs[i])) return false;
    return true;
  }

  /** Whether it is plain, without looking at its rows, that each row of the slice is a match. */
  takesAll(slice: Slice): boolean {
    if (slice.onlyGraph !== undefined) return this.has(slice.onlyGraph);
    return !this.members && !this.merged && (this.withDefault || !slice.hasDefaultGraph);
  }
}
