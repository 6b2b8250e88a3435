/** The members of a level, or the values along a path, in their natural order. */
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { ranksOf } from '../../sparql/expressions/ranks.js';
import { gather, mapIds, newIds, sequence } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { sortRows } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Cube } from '../cube/cube.js';
import { follow } from '../definition/follow.js';
import { labelsOf, localName, textOf, UNKNOWN_KEY } from '../definition/keys.js';
import { evaluationIn } from '../definition/measure-values.js';
import { listAt } from '../rows/lists.js';
import { derived } from './derived.js';
import type { LevelField } from './planning/fields.js';

/** A rank counts from 1, and those of `(unknown)` come last. In a row of totals, 0 is "summed over". */
export class Heading {
  /** By rank, as is `keys`. Both have 0 at rank 0, and for an `(unknown)` that is no member. */
  readonly nodes: Uint32Array;
  readonly keys: Uint32Array;
  /** How many ranks are not `(unknown)`. */
  readonly known: number;
  /** The rank of what has no member or value here. */
  readonly gap: number;
  private readonly ranks: TupleIndex;
  private knownTexts: string[] | undefined;

  /** `positions`, if they are not all 0, give the order in place of the keys. */
  constructor(
    readonly snapshot: Snapshot,
    nodes: Uint32Array,
    keys: Uint32Array,
    positions: Uint32Array = newIds(nodes.length),
  ) {
    const { dictionary } = snapshot;
    const unknown = dictionary.find(UNKNOWN_KEY);
    const evaluation = evaluationIn(dictionary);
    const order = sequence(nodes.length);
    const isUnknown = mapIds(keys, (key) => Number(key === unknown));
    const byKey = [isUnknown, ranksOf(positions, evaluation), ranksOf(keys, evaluation)];
    const hasTies = TupleIndex.of(byKey[2]).size < nodes.length;
    sortRows([
      ...byKey,
      ...(hasTies ? [labelRanks(snapshot, nodes), ranksOf(nodes, evaluation)] : []),
      order,
    ]);

    this.known = nodes.length - isUnknown.reduce((sum, flag) => sum + flag, 0);
    this.gap = this.known + 1 === nodes.length ? nodes.length : nodes.length + 1;
    [this.nodes, this.keys] = [nodes, keys].map((ids) => {
      const byRank = newIds(this.gap + 1);
      byRank.set(gather(ids, order), 1);
      return byRank;
    });
    this.ranks = TupleIndex.of(this.nodes.subarray(0, nodes.length + 1));
  }

  rankOf(node: number): number {
    return node === 0 ? this.gap : this.ranks.find(node);
  }

  /** The keys by rank, as users write them. */
  get texts(): string[] {
    const { dictionary } = this.snapshot;
    return (this.knownTexts ??= Array.from(this.keys, (key) =>
      textOf(key === 0 ? UNKNOWN_KEY : dictionary.term(key)),
    ));
  }

  labels(ranks: Uint32Array): string[] {
    const { dictionary } = this.snapshot;
    return labelsOf(this.snapshot, gather(this.nodes, ranks)).map((label, i) => {
      const key = this.keys[ranks[i]];
      return label ?? localName(key === 0 ? UNKNOWN_KEY : dictionary.term(key));
    });
  }
}

function labelRanks(snapshot: Snapshot, nodes: Uint32Array): Uint32Array {
  const labels = labelsOf(snapshot, nodes).map((label) => label ?? '');
  const ranks = new Map([...new Set(labels)].sort().map((label, rank) => [label, rank]));
  return Uint32Array.from(labels, (label) => ranks.get(label)!);
}

/** In a cube without a definition, a member's key is its IRI. */
export function levelHeading(
  { snapshot, hierarchy }: Cube,
  { dimension, level }: LevelField,
): Heading {
  return derived(snapshot, ['level', dimension.property, level], () => {
    const members = dimension.members.filter((member) => hierarchy.isAt(member, level));
    const [keys, positions] = [qc.key, qc.position].map((property) => {
      const values = follow(snapshot, { type: 'link', predicate: iri(property) }, members);
      return mapIds(members, (_, i) => listAt(values, i)[0] ?? 0);
    });
    return new Heading(
      snapshot,
      members,
      mapIds(keys, (key, i) => key || members[i]),
      positions,
    );
  });
}
