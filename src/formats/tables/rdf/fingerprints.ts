/** What rows hold, apart from how a file spells them and in which order its columns come. */
import { createHash } from 'node:crypto';
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { countTexts, type Column, type PackedTexts, type Table } from '../table.js';
import { keyTexts } from './key-texts.js';

/** Two columns: the halves of each row's 64 bits. */
export type Fingerprints = Uint32Array[];

export const HASH_LENGTH = 16;

export const MULTIPLIERS = [0x9e3779b1, 0x85ebca77];

/**
 * Each row's fingerprint: the sum of its cells' hashes, each seeded by its header, so a value is
 * hashed only once.
 */
export function fingerprintsOf(
  { rows, columns }: Pick<Table, 'rows' | 'columns'>,
  textsOf: (column: Column) => PackedTexts = keyTexts,
): Fingerprints {
  const halves = MULTIPLIERS.map(() => newIds(rows));
  for (const column of columns) {
    checkBudget();
    const seeds = seedsOf(column.header);
    const texts = textsOf(column);
    halves.forEach((sums, half) => {
      const hashes = hashTexts(texts, seeds[half], MULTIPLIERS[half]);
      addHashes(sums, column.codes, hashes);
    });
  }
  return halves;
}

/** One for each half. */
export function seedsOf(header: string): number[] {
  const digest = createHash('sha256').update(header).digest();
  return MULTIPLIERS.map((_, half) => digest.readInt32LE(4 * half));
}

/** Names the rows of a file that has no key. Stored IRIs depend on it, and on all of this file. */
export function contentHash(fingerprints: Fingerprints): string {
  const hash = createHash('sha256');
  for (const half of fingerprints) hash.update(half);
  return hash.digest('hex').slice(0, HASH_LENGTH);
}

function hashTexts(texts: PackedTexts, seed: number, multiplier: number): Int32Array {
  const { bytes, ends } = texts;
  const hashes = new Int32Array(countTexts(texts) + 1);
  for (let code = 1; code < hashes.length; code++) {
    let hash = seed;
    for (let at = ends[code - 1]; at < ends[code]; at++) {
      hash = Math.imul(hash ^ bytes[at], multiplier);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash ^ (hash >>> 16) ^ (ends[code] - ends[code - 1]), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hashes[code] = hash ^ (hash >>> 16);
  }
  return hashes;
}

function addHashes(sums: Uint32Array, codes: Uint32Array, hashes: Int32Array): void {
  for (let row = 0; row < sums.length; row++) sums[row] += hashes[codes[row]];
}
