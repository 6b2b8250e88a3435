import type { Term } from '../rdf/term.js';
import type { DeltaData } from './delta/delta-data.js';
import { Dictionary } from './dictionary/dictionary.js';
import type { IndexCache } from './indexes/index-cache.js';
import { EMPTY_TENSOR, Tensor, type TensorData } from './quads/tensor.js';
import { TermTable, type TermTableData } from './dictionary/term-table.js';
import { emptyGraphsOf } from './delta/noted-snapshot.js';
import type { Noted } from './delta/notes.js';
import type { GraphSet } from './empty-graphs.js';

/** One immutable state of a dataset. Passing it to another thread shares its arrays. */
export interface SnapshotData extends Noted {
  layers: TermTableData[];
  tensor: TensorData;
  /** The changes since the tensor was built. */
  delta?: DeltaData;
  /** How many documents were ever loaded. The next one's blank node labels carry its number. */
  documents: number;
  /** The quads removed since the dictionary was last searched for unused terms. */
  removedQuads: number;
  /** Random, and new for each writer: a dropped or restored dataset repeats sequence numbers, but no version. */
  origin: string;
}

export const EMPTY_SNAPSHOT: SnapshotData = {
  layers: [],
  tensor: EMPTY_TENSOR,
  emptyGraphs: [],
  prefixes: {},
  documents: 0,
  removedQuads: 0,
  origin: '',
};

/** The bytes of its terms and slices, less those that it shares with `other`. */
export function bytesOf(snapshot: SnapshotData, other = EMPTY_SNAPSHOT): number {
  const arraysOf = ({ layers, tensor }: SnapshotData) => [
    ...tensor.buffers,
    ...layers.flatMap(({ arenas, spans, slots }) => [...arenas, spans, slots]),
  ];
  const shared = new Set(arraysOf(other));
  return arraysOf(snapshot).reduce(
    (sum, array) => sum + (shared.has(array) ? 0 : array.byteLength),
    0,
  );
}

/** One thread's view of a snapshot. */
export class Snapshot {
  /** For reading. Whoever invents terms takes a `fork()`. */
  readonly dictionary: Dictionary;
  readonly tensor: Tensor;

  /** `earlier` is a view of the same tensor, and of a prefix of the delta. Without it or a `cache`, no index is shared. */
  constructor(
    readonly data: SnapshotData,
    earlier?: Snapshot,
    cache?: IndexCache,
  ) {
    const { delta } = data;
    const layers =
      earlier?.dictionary.layers.slice(0, data.layers.length) ??
      data.layers.map((layer) => new TermTable(layer));
    const tensor = earlier?.tensor ?? new Tensor(data.tensor, cache);
    this.dictionary = new Dictionary(delta ? [...layers, new TermTable(delta.terms)] : layers);
    this.tensor = delta
      ? tensor.with(delta.changes.subarray(earlier?.data.delta?.changes.length))
      : tensor;
  }

  get emptyGraphs(): GraphSet {
    return emptyGraphsOf(this.data);
  }

  hasGraph(name: Term): boolean {
    const graph = this.dictionary.find(name);
    return (graph !== 0 && this.tensor.graphSize(graph) > 0) || this.emptyGraphs.has(name);
  }
}
