/** The hash that names the rows of a file without a key: `formats/tables/rdf/fingerprints.ts` in SQL. */
import { createHash } from 'node:crypto';
import { HASH_LENGTH, MULTIPLIERS, seedsOf } from '../../../formats/tables/rdf/fingerprints.js';
import { bind, fold } from '../../expressions/syntax.js';
import type { Sql } from '../../sql/text.js';
import { streamRows } from '../../stream-rows.js';
import type { Workspace } from '../../workspace.js';

export const HALVES = ['low', 'high'];

/** Words are unsigned, in a BIGINT. With a signed factor the product fits that. */
const times = (word: Sql, factor: number): Sql => `(((${word}) * (${factor | 0}L)) & 4294967295L)`;
const shifted = (word: Sql, bits: number): Sql => `(${word} ^ shiftright(${word}, ${bits}))`;

/** The state with which `cellHash` starts in a column. Each step begins with the shift that ends the last, so this undoes one. */
export function startOf(header: string, half: number): number {
  const seed = seedsOf(header)[half];
  return (seed ^ (seed >>> 15) ^ (seed >>> 30)) >>> 0;
}

/** One half of the hash of a `key` text, which is a name. */
export function cellHash(key: Sql, start: Sql, half: number): Sql {
  const bytes = `split(decode(encode(${key}, 'UTF-8'), 'ISO-8859-1'), '')`;
  const state = fold(bytes, `bigint(${start})`, (word, byte) =>
    times(`${shifted(word, 15)} ^ ascii(${byte})`, MULTIPLIERS[half]),
  );
  const hash = bind(state, (word) => shifted(word, 15));
  const first = bind(hash, (word) =>
    times(`${shifted(word, 16)} ^ octet_length(${key})`, 0x85ebca6b),
  );
  const second = bind(first, (word) => times(shifted(word, 13), 0xc2b2ae35));
  return bind(second, (word) => shifted(word, 16));
}

/** `hashes` is a SELECT of each cell's row `n` and its `HALVES`. SHA-256 takes the rows in turn, so 8 bytes of each pass through here. */
export async function contentHash(
  hashes: Sql,
  rows: number,
  workspace: Workspace,
): Promise<string> {
  const sums = HALVES.map((half) => `sum(${half}) & 4294967295L AS ${half}`);
  const prints = await workspace.materialize(`SELECT n, ${sums.join(', ')} FROM (
    SELECT n, ${HALVES.join()} FROM (${hashes}) UNION ALL SELECT id, 0L, 0L FROM range(1, ${rows + 1})) GROUP BY n`);
  const hash = createHash('sha256');
  for (const half of HALVES) {
    for await (const batch of streamRows(
      `SELECT ${half} FROM ${prints} ORDER BY n`,
      workspace,
      rows,
    ))
      hash.update(Uint32Array.from(batch.getChildAt(0) as Iterable<number>));
  }
  return hash.digest('hex').slice(0, HASH_LENGTH);
}
