/**
 * A Bloom filter of individuals, which goes to every executor so that the scan drops the bulk of the
 * quads before a join has to shuffle them. It is a table of 64-bit words. A term's hash picks one word,
 * and three bits in it.
 */
import type { Sql } from '../../sql/text.js';

/** This lets through about one in a hundred of the other terms. */
const INDIVIDUALS_A_WORD = 4;
/** Beyond this the filter gets less sharp, not larger. */
const MOST_WORDS = 2_000_000;

const bitsOf = (hash: Sql) =>
  `(${[40, 46, 52].map((from) => `shiftleft(1L, int(shiftright(${hash}, ${from}) & 63))`).join(' | ')})`;

/**
 * The quads that have an individual at either end, and a few others. The individuals
 * are the column `x` of a relation of `count` rows, which must not be 0.
 */
export function mentioning(quads: Sql, individuals: Sql, count: number): Sql {
  const words = Math.min(Math.ceil(count / INDIVIDUALS_A_WORD), MOST_WORDS);
  const filter = `(SELECT pmod(hash, ${words}) AS word, bit_or(${bitsOf('hash')}) AS bits
    FROM (SELECT xxhash64(x) AS hash FROM ${individuals}) GROUP BY word)`;
  const passes = (end: Sql, hash: Sql) => `(~${end}.bits & ${bitsOf(hash)}) = 0`;
  return `(SELECT /*+ BROADCAST(subjects, objects) */ s, p, o, g
    FROM (SELECT *, xxhash64(s) AS s_hash, xxhash64(o) AS o_hash FROM ${quads})
    LEFT JOIN ${filter} subjects ON pmod(s_hash, ${words}) = subjects.word
    LEFT JOIN ${filter} objects ON pmod(o_hash, ${words}) = objects.word
    WHERE ${passes('subjects', 's_hash')} OR ${passes('objects', 'o_hash')})`;
}
