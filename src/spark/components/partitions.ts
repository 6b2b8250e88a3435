/**
 * What a table that is partitioned by component knows of its partitions. A quad lies with its subject.
 * Its object belongs to the same component, unless that is a literal, a triple term or a class.
 */
import type { Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { text, type Sql } from '../sql/text.js';

export interface Partitions {
  /** What column `part` holds in each partition. Spark hashes each of these to a bucket of its own. */
  keys: number[];
  /** How many of them, the last, hold the pieces of components that are too large for one. */
  split: number;
  /** The length of each partition's Bloom filter. */
  words: number;
  /** For a predicate that some partition lacks: a bit for each that has it, in hexadecimal. */
  sparse: Record<Term, string>;
  /** The predicates that have a literal or a triple term among their objects. */
  valued: Term[];
}

/** It connects nothing. Otherwise each class would make one component of its members. */
export const TYPE: Term = `<${rdf.type}>`;

export const OBJECT_IS_VALUE: Sql = `(startswith(o, '"') OR startswith(o, '<<'))`;
export const IS_LINK: Sql = `p <> ${text(TYPE)} AND NOT ${OBJECT_IS_VALUE}`;

export function keysWithPredicate({ keys, sparse }: Partitions, predicate: Term): number[] {
  if (!Object.hasOwn(sparse, predicate)) return keys;
  const bits = BigInt(`0x${sparse[predicate]}`);
  return keys.filter((_, place) => (bits >> BigInt(place)) & 1n);
}

export const isSplit = ({ keys, split }: Partitions, key: number): boolean =>
  keys.indexOf(key) >= keys.length - split;
