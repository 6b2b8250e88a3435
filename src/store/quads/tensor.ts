import { chargeInline, MEMBER_BYTES } from '../../runtime/inline.js';
import { mayIndex } from '../../runtime/budget.js';
import { NO_IDS } from '../../runtime/memory/buffers.js';
import { Delta } from '../delta/delta.js';
import {
  coverageByEnd,
  coverageByGraph,
  FEW_SLICES,
  type Coverage,
} from '../indexes/index-coverage.js';
import type { Placement } from '../placement/placement.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { DEFAULT_GRAPH, HEADER_WORDS, Slice } from './slice.js';
import {
  buildTermIndex,
  type Position,
  type TermIndex,
  type TermIndexes,
} from '../indexes/term-index.js';

/** All quads of a snapshot, as arrays that can pass between threads without being copied. */
export interface TensorData extends Placement {
  size: number;
  /** Ascending. The slice of `predicates[i]` starts at word `places[2i + 1]` of `buffers[places[2i]]`. */
  predicates: Uint32Array;
  places: Uint32Array;
  buffers: Uint32Array[];
  /** Ascending, with the default graph if it has quads; and the number of quads in each. */
  graphs: Uint32Array;
  graphSizes: Uint32Array;
  /**
   * Only between the two commits of a load that builds a cube: the predicates whose slices have room
   * for graph columns behind them. The next commit may overwrite those, so nobody else sees this tensor.
   */
  roomy?: number[];
}

export const EMPTY_TENSOR: TensorData = {
  shards: 1,
  size: 0,
  predicates: NO_IDS,
  places: NO_IDS,
  buffers: [],
  graphs: NO_IDS,
  graphSizes: NO_IDS,
};

/** What a thread has worked out about the stored slices. It stays true whatever delta lies over them. */
class Indexes {
  readonly opened: (Slice | undefined)[];
  readonly byPosition: TermIndexes = {};
  readonly slicesTried = { subject: 0, object: 0, graph: 0 };
  readonly coverages: { byEnd?: Coverage; byGraph?: Coverage } = {};
  /** One object for all slices. */
  readonly placement: Placement;

  constructor({ predicates, shards, components }: TensorData) {
    this.opened = new Array<Slice | undefined>(predicates.length);
    this.placement = { shards, components };
  }
}

const NO_DELTA = new Delta();
/** So many passes over a graph column cost about as much as putting its rows into an index. */
const SIFTS_PER_INDEX = 12;

/**
 * One thread's view of a tensor. Sizes and graphs take the delta into account, as `matchQuads`
 * does. Slices and `predicates` are the stored ones: whoever reads them directly needs a folded snapshot.
 */
export class Tensor {
  readonly shards: number;
  readonly placement: Placement;
  readonly size: number;
  readonly predicates: Uint32Array;
  private graphs: Uint32Array | undefined;

  constructor(
    readonly data: TensorData,
    readonly delta = NO_DELTA,
    private readonly indexes = new Indexes(data),
  ) {
    this.shards = data.shards;
    this.placement = indexes.placement;
    this.size = data.size + delta.totalGrowth;
    this.predicates = data.predicates;
  }

  /** This tensor after a list of changes. */
  with(changes: Uint32Array): Tensor {
    return new Tensor(
      this.data,
      this.delta.with(changes, (predicate) => this.slice(predicate)),
      this.indexes,
    );
  }

  /** This tensor without its delta. */
  get stored(): Tensor {
    return new Tensor(this.data, NO_DELTA, this.indexes);
  }

  has(subject: number, predicate: number, object: number, graph: number): boolean {
    const graphs = (this.delta.sliceDeltas.get(predicate) ?? this.slice(predicate))?.graphsOf(
      subject,
      object,
    );
    return graphs !== undefined && indexOfSorted(graphs, graph) >= 0;
  }

  slice(predicate: number): Slice | undefined {
    const index = indexOfSorted(this.predicates, predicate);
    return index < 0 ? undefined : this.sliceAt(index);
  }

  /** The slice of `predicates[index]`. */
  sliceAt(index: number): Slice {
    return (this.indexes.opened[index] ??= this.open(index));
  }

  *slices(): Generator<Slice> {
    for (let index = 0; index < this.predicates.length; index++) yield this.sliceAt(index);
  }

  /** Those that have quads, ascending. */
  get namedGraphs(): Uint32Array {
    const { growth } = this.delta;
    if (!this.graphs && growth.size > 0) chargeInline(MEMBER_BYTES * this.data.graphs.length);
    this.graphs ??=
      growth.size === 0
        ? this.data.graphs
        : Uint32Array.from(new Set([...this.data.graphs, ...growth.keys()]))
            .filter((graph) => this.graphSize(graph) > 0)
            .sort();
    return this.graphs[0] === DEFAULT_GRAPH ? this.graphs.subarray(1) : this.graphs;
  }

  graphSize(graph: number): number {
    const index = indexOfSorted(this.data.graphs, graph);
    return (index < 0 ? 0 : this.data.graphSizes[index]) + (this.delta.growth.get(graph) ?? 0);
  }

  /** Those made so far. They lie in shared memory, and those of another thread may be added. */
  get termIndexes(): TermIndexes {
    return this.indexes.byPosition;
  }

  /**
   * For `probes` terms about to be looked up with any predicate. There is no index until trying
   * every slice has cost about as much as making one.
   */
  termIndex(position: Position, probes: number): TermIndex | undefined {
    const { slicesTried, byPosition, coverages } = this.indexes;
    const { length } = this.predicates;
    if (byPosition[position]) return byPosition[position];
    if (position !== 'graph' && length <= FEW_SLICES) return undefined;
    // Even choosing its slices reads many, so it is never made inline.
    if (!mayIndex(Infinity, 0)) return undefined;
    const coverage = position === 'graph' ? 'byGraph' : 'byEnd';
    const { omitted, rows, sifted } = (coverages[coverage] ??=
      position === 'graph' ? coverageByGraph(this) : coverageByEnd(this));
    // Visiting a slice at all costs as much as some dozens of probes, and more where it has matches.
    slicesTried[position] +=
      (probes + (position === 'graph' ? 256 : 64)) * (length - omitted.length) +
      (probes * sifted) / SIFTS_PER_INDEX;
    if (slicesTried[position] <= rows) return undefined;
    if (mayIndex(Infinity, 12 * rows))
      byPosition[position] = buildTermIndex(() => this.passingSlices(omitted), position, omitted);
    slicesTried[position] = 0;
    return byPosition[position];
  }

  private open(index: number): Slice {
    const { buffers, places } = this.data;
    const words = buffers[places[2 * index]].subarray(places[2 * index + 1]);
    return new Slice(this.predicates[index], words, this.placement);
  }

  /** Leaves open only those that were. */
  private *passingSlices(omitted: number[]): Generator<Slice> {
    for (let index = 0; index < this.predicates.length; index++) {
      if (!omitted.includes(this.predicates[index]))
        yield this.indexes.opened[index] ?? this.open(index);
    }
  }

  /** The stored quads in each shard. It reads the slices' bounds without opening them. */
  get shardSizes(): number[] {
    const { buffers, places } = this.data;
    const sizes = new Array<number>(this.shards).fill(0);
    for (let i = 0; i < places.length; i += 2) {
      const [words, bounds] = [buffers[places[i]], places[i + 1] + HEADER_WORDS];
      for (let shard = 0; shard < sizes.length; shard++)
        sizes[shard] += words[bounds + shard + 1] - words[bounds + shard];
    }
    return sizes;
  }

  /** The bytes that the stored orders take up. */
  get bytes(): number {
    const { buffers, predicates, places, graphs, graphSizes } = this.data;
    return [...buffers, predicates, places, graphs, graphSizes].reduce(
      (n, a) => n + a.byteLength,
      0,
    );
  }
}
