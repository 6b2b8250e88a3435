/** Which shard holds the quads of a subject. A placement is plain data, and never changes. */

export const MOST_SHARDS = 256;

export const PLACEMENTS = ['subject', 'component'] as const;
export type PlacementKind = (typeof PLACEMENTS)[number];

export interface Placement {
  shards: number;
  /** Without them, subjects go by hash. */
  components?: Components;
}

/** Where the connected components were put. Later terms, whose ids are past `homes`, go by hash. */
export interface Components {
  /** By term id, its shard. */
  homes: Uint8Array;
  /**
   * A bit for each of those ids, set if the term may be the object of a stored quad in another shard
   * than its own. Every commit keeps that true, so answers never rely on components staying apart.
   */
  scattered: Uint8Array;
  /** The quads that commits have added since. */
  addedSince: number;
}

export const ONE_SHARD: Placement = { shards: 1, components: undefined };

export const kindOf = ({ components }: Placement): PlacementKind =>
  components ? 'component' : 'subject';

export function hashedShard(term: number, shards: number): number {
  return ((Math.imul(term, 0x9e3779b1) >>> 16) * shards) >>> 16;
}

export function shardOf(subject: number, { shards, components }: Placement): number {
  return components !== undefined && subject < components.homes.length
    ? components.homes[subject]
    : hashedShard(subject, shards);
}

/** Replaces each subject with its shard. */
export function toShards(subjects: Uint32Array, placement: Placement): Uint32Array {
  const { shards, components } = placement;
  if (components)
    for (let i = 0; i < subjects.length; i++) subjects[i] = shardOf(subjects[i], placement);
  else for (let i = 0; i < subjects.length; i++) subjects[i] = hashedShard(subjects[i], shards);
  return subjects;
}

/** The one shard that can have stored quads with this object or, if any can, the number of shards. */
export function shardOfObject(object: number, { shards, components }: Placement): number {
  if (components === undefined || object >= components.homes.length) return shards;
  return hasBit(components.scattered, object) ? shards : components.homes[object];
}

const hasBit = (bits: Uint8Array, id: number) => (bits[id >>> 3] & (1 << (id & 7))) !== 0;

export function setBit(bits: Uint8Array, id: number): void {
  bits[id >>> 3] |= 1 << (id & 7);
}
