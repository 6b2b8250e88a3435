import { chargeInline, MEMBER_BYTES } from '../../runtime/inline.js';
import { thresholds } from '../../runtime/thresholds.js';
import { NO_IDS } from '../../runtime/memory/buffers.js';
import { Delta } from '../delta/delta.js';
import type { SliceDelta } from '../delta/slice-delta.js';
import type { Indexable, Origin } from '../indexes/derived-index.js';
import type { IndexCache } from '../indexes/index-cache.js';
import type { Placement } from '../placement/placement.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { DEFAULT_GRAPH, HEADER_WORDS, Slice } from './slice.js';
import { EVERYTHING, readsOf, stampsOf, type Reads, type Root } from './stamps.js';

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
  /** See `Stamps`. They hold in this process only, and are never stored. */
  stamps?: Float64Array;
  roots?: Map<number, Root>;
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

/** What the views of one stored tensor share, whatever delta lies over it. */
class Opened {
  readonly slices: (Slice | undefined)[];
  /** One object for all slices. */
  readonly placement: Placement;
  stored: Tensor | undefined;

  constructor({ predicates, shards, components }: TensorData) {
    this.slices = new Array<Slice | undefined>(predicates.length);
    this.placement = { shards, components };
  }
}

/** A slice, and the delta whose `masks` says which of its triples no longer count. */
export interface Layer {
  slice: Slice;
  maskedBy?: SliceDelta;
}

const NO_DELTA = new Delta();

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
    /** Without it, the indexes of this view are its own. */
    private readonly cache?: IndexCache,
    readonly delta = NO_DELTA,
    private readonly opened = new Opened(data),
  ) {
    this.shards = data.shards;
    this.placement = opened.placement;
    this.size = data.size + delta.totalGrowth;
    this.predicates = data.predicates;
  }

  /** This tensor after a list of changes. */
  with(changes: Uint32Array): Tensor {
    return new Tensor(
      this.data,
      this.cache,
      this.delta.with(changes, (predicate) => this.slice(predicate)),
      this.opened,
    );
  }

  /** This tensor without its delta. */
  get stored(): Tensor {
    return (this.opened.stored ??= new Tensor(this.data, this.cache, NO_DELTA, this.opened));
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
    return (this.opened.slices[index] ??= this.open(index));
  }

  /** Likewise, but it is not kept open: the objects of many small slices outweigh their quads. */
  temporarySliceAt(index: number): Slice {
    return this.opened.slices[index] ?? this.open(index);
  }

  /** A predicate's quads: the stored slice, and the small one of its changes. No triple counts in both. */
  layersOf(predicate: number): Layer[] {
    const maskedBy = this.delta.sliceDeltas.get(predicate);
    const [stored, changed] = [this.slice(predicate), maskedBy?.slice];
    return [
      ...(stored ? [{ slice: stored, maskedBy }] : []),
      ...(changed ? [{ slice: changed }] : []),
    ];
  }

  *slices(): Generator<Slice> {
    for (let index = 0; index < this.predicates.length; index++) yield this.sliceAt(index);
  }

  /** Those that have quads, ascending. */
  get namedGraphs(): Uint32Array {
    const { growth } = this.delta;
    if (!this.graphs && growth.size > 0) chargeInline(MEMBER_BYTES * this.data.graphs.length);
    const isNew = (graph: number) => indexOfSorted(this.data.graphs, graph) < 0;
    this.graphs ??=
      growth.size === 0
        ? this.data.graphs
        : Uint32Array.from([...this.data.graphs, ...[...growth.keys()].filter(isNew)])
            .filter((graph) => this.graphSize(graph) > 0)
            .sort();
    return this.graphs[0] === DEFAULT_GRAPH ? this.graphs.subarray(1) : this.graphs;
  }

  graphSize(graph: number): number {
    const index = indexOfSorted(this.data.graphs, graph);
    return (index < 0 ? 0 : this.data.graphSizes[index]) + (this.delta.growth.get(graph) ?? 0);
  }

  /**
   * The source of an index over the stored slices of these predicates or, without any list, over all
   * slices and stored terms. `key` says all else that the index depends on.
   */
  reading(key: string, predicates = [EVERYTHING]): Indexable {
    const reads = () => readsOf(stampsOf(this.data), predicates);
    return { slots: undefined, origin: this.originOf(`${key} ${predicates.join()}`, reads) };
  }

  originOf(key: string, reads: () => Reads): Origin | undefined {
    return this.cache && { cache: this.cache, stamps: stampsOf(this.data), key, reads };
  }

  private open(index: number): Slice {
    const { buffers, places } = this.data;
    const words = buffers[places[2 * index]].subarray(places[2 * index + 1]);
    const predicate = this.predicates[index];
    const cache = words[0] >= thresholds.sharedIndexRows ? this.cache : undefined;
    return new Slice(
      predicate,
      words,
      this.placement,
      cache && sliceOrigin(cache, this.data, predicate),
    );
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

function sliceOrigin(cache: IndexCache, data: TensorData, predicate: number): Origin {
  const stamps = stampsOf(data);
  return {
    cache,
    stamps,
    key: `${predicate}`,
    predicate,
    reads: () => readsOf(stamps, [predicate]),
  };
}
