/**
 * A Bloom filter of the subjects and objects in each partition. All bits of a term lie in one word, and the
 * filters are stored as rows (word, part, bits) in the order of words, so a lookup reads next to nothing.
 */
import type { Term } from '../../rdf/term.js';
import { sqlRelation } from '../connect/plans.js';
import { text, type Sql } from '../sql/text.js';
import { schemaOf } from '../warehouse/schemas.js';
import { filtersOf } from '../warehouse/storage.js';
import type { Table } from '../warehouse/table.js';
import type { Workspace } from '../workspace.js';
import { OBJECT_IS_VALUE, type Partitions } from './partitions.js';

/** With five bits set for each of four terms in a word, about one lookup in 200 is a false hit. */
const [TERMS_A_WORD, BITS_A_TERM] = [4, 5];

const wordOf = (hash: Sql, words: number): Sql =>
  `pmod(shiftrightunsigned(${hash}, ${6 * BITS_A_TERM}), ${words})`;

const bitsOf = (hash: Sql): Sql =>
  Array.from(
    { length: BITS_A_TERM },
    (_, i) => `shiftleft(1L, CAST(shiftright(${hash}, ${6 * i}) & 63 AS INT))`,
  ).join(' | ');

/** Writes the filters of a table that has just been written, and finds where its predicates are. */
export async function summarize(table: Table, workspace: Workspace): Promise<Partitions> {
  const { keys, split } = table.partitions!;
  const quads = `(${schemaOf(table).scan(table, undefined, ', part')})`;
  const hashes = `(SELECT part, explode(array(xxhash64(s), xxhash64(o))) AS h FROM ${quads})`;
  const [{ terms }] = await workspace.rows<{ terms: number }>(
    `SELECT max(terms) AS terms FROM (SELECT approx_count_distinct(h) AS terms FROM ${hashes} GROUP BY part)`,
  );
  const words = Math.ceil(terms / TERMS_A_WORD);
  const filters = `SELECT ${wordOf('h', words)} AS word, part, bit_or(${bitsOf('h')}) AS bits
    FROM ${hashes} GROUP BY word, part SORT BY word`;
  await workspace.save(sqlRelation(filters), filtersOf(workspace.warehouse.pathOf(table)).path);

  const rows = await workspace.rows<{ p: Term; parts: Int32Array; isValued: boolean }>(`
    SELECT p, collect_list(part) AS parts, any(isValued) AS isValued
    FROM (SELECT p, part, any(${OBJECT_IS_VALUE}) AS isValued FROM ${quads} GROUP BY p, part) GROUP BY p`);
  const sparse: Partitions['sparse'] = {};
  for (const { p, parts } of rows.filter(({ parts }) => parts.length < keys.length)) {
    const bits = Array.from(parts, (key) => 1n << BigInt(keys.indexOf(key)));
    sparse[p] = bits.reduce((a, b) => a | b).toString(16);
  }
  const valued = rows.filter(({ isValued }) => isValued).map(({ p }) => p);
  return { keys, split, words, sparse, valued };
}

/** For each term, the keys of the partitions that may have it. */
export async function lookUp(
  terms: Term[],
  table: Table,
  workspace: Workspace,
): Promise<Map<Term, number[]>> {
  const { name } = filtersOf(workspace.warehouse.pathOf(table));
  const hashes = terms.map((term) => `xxhash64(${text(term)})`);
  const words = hashes.map((hash) => wordOf(hash, table.partitions!.words));
  const hits = hashes.map(
    (hash, i) => `word = ${words[i]} AND ((${bitsOf(hash)}) & ~bits) = 0 AS hit${i}`,
  );
  const rows = await workspace.rows<{ part: number; [hit: `hit${number}`]: boolean }>(
    `SELECT part, ${hits.join(', ')} FROM ${name} WHERE word IN (${words.join(', ')})`,
  );
  return new Map(
    terms.map((term, i) => [term, rows.filter((row) => row[`hit${i}`]).map(({ part }) => part)]),
  );
}
