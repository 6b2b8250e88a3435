/** The description of a dataset: its sizes, shards, indexes and prefixes. */
import { iriValue } from '../rdf/term.js';
import type { Dictionary } from '../store/dictionary/dictionary.js';
import type { SharedIndex } from '../store/indexes/shared-index.js';
import { ADD, CHANGE_WORDS } from '../store/delta/delta.js';
import { GraphScope } from '../store/quads/graph-scope.js';
import { matchQuads } from '../store/match/match.js';
import { kindOf, shardOf, type PlacementKind } from '../store/placement/placement.js';
import { Snapshot, type SnapshotData } from '../store/snapshot.js';
import { DEFAULT_GRAPH } from '../store/quads/slice.js';
import type { Tensor } from '../store/quads/tensor.js';
import type { LiveDescription } from './live/live-result.js';

/** The derived indexes of one kind, and of one predicate where each is of one. */
export interface IndexDescription {
  name: string;
  predicate?: string;
  bytes: number;
}

export interface DatasetDescription {
  quads: number;
  defaultGraphTriples: number;
  namedGraphs: number;
  predicates: number;
  shards: number;
  placement: PlacementKind;
  /** The balance: the quads in each shard. */
  shardQuads: number[];
  /** The size of the sorted slices, whether or not another dataset shares them. */
  indexBytes: number;
  /** The derived indexes that are in memory now. Another dataset with the same slices lists them too. */
  indexes: IndexDescription[];
  /** Those seen in loaded files. */
  prefixes: Record<string, string>;
  /** Only for a live result. */
  live?: LiveDescription;
}

export function describeSnapshot(
  snapshot: SnapshotData,
  indexes: SharedIndex[],
): DatasetDescription {
  const { tensor, dictionary, emptyGraphs } = new Snapshot(snapshot);
  const isUsed = (predicate: number) =>
    !matchQuads(tensor, { size: 1, predicates: predicate }, GraphScope.ALL, {}).next().done;
  const changed = [...tensor.delta.sliceDeltas.keys()];
  return {
    quads: tensor.size,
    defaultGraphTriples: tensor.graphSize(DEFAULT_GRAPH),
    namedGraphs: tensor.namedGraphs.length + emptyGraphs.size,
    predicates:
      tensor.predicates.length +
      changed.filter(isUsed).length -
      changed.filter((predicate) => tensor.slice(predicate)).length,
    shards: tensor.shards,
    placement: kindOf(tensor.placement),
    shardQuads: quadsByShard(tensor, snapshot.delta?.changes),
    indexBytes: tensor.bytes,
    indexes: describeIndexes(indexes, dictionary),
    prefixes: { ...snapshot.prefixes },
  };
}

function describeIndexes(indexes: SharedIndex[], dictionary: Dictionary): IndexDescription[] {
  const rows = new Map<string, IndexDescription>();
  for (const { name, predicate: id, bytes } of indexes) {
    const predicate = id === undefined ? undefined : iriValue(dictionary.term(id));
    const key = `${name} ${predicate ?? ''}`;
    rows.set(key, {
      name,
      ...(predicate && { predicate }),
      bytes: bytes + (rows.get(key)?.bytes ?? 0),
    });
  }
  return [...rows.keys()].sort().map((key) => rows.get(key)!);
}

function quadsByShard(tensor: Tensor, changes: ArrayLike<number> = []): number[] {
  const quads = tensor.shardSizes;
  for (let at = 0; at < changes.length; at += CHANGE_WORDS)
    quads[shardOf(changes[at + 1], tensor.placement)] += changes[at] === ADD ? 1 : -1;
  return quads;
}
