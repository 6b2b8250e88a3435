/** The two schemas with a row for each quad. */
import { list, text, type Sql } from '../sql/text.js';
import { andPart, byPart, liesBySubject, type Schema, type Table } from './table.js';

const COLUMNS = ['s STRING', 'p STRING', 'o STRING', 'g STRING'];

/**
 * Each task of a write makes a file for each partition, and opening a file costs as much as reading
 * 100,000 rows. So partitions are few, and a rare predicate has none of its own.
 */
const [MOST_PARTITIONS, LEAST_SHARE, ENOUGH_QUADS] = [255, 1 / 1000, 1_000_000];

/** `st`: one table. Files are sorted by predicate, so that columnar formats can skip most of them. */
export const statementTable: Schema = {
  mostOwn: 0,
  columns: () => COLUMNS,
  rows: (table, quads) =>
    `SELECT s, p, o, g${andPart(table)} FROM (${partitioned(table, quads)}) SORT BY ${bucketOf(table)}crc32(p)`,
  scan: ({ name }, predicates, more = '') =>
    `SELECT s, p, o, g${more} FROM ${name}${predicates ? ` WHERE p IN ${list(predicates)}` : ''}`,
};

/** `vt`: a partition for each predicate. `k` is its place in `own`, from 1, or 0 for the rest. */
export const verticalTables: Schema = {
  mostOwn: MOST_PARTITIONS,
  fewestOwn: (quads) => Math.min(quads * LEAST_SHARE, ENOUGH_QUADS),
  columns: () => COLUMNS,
  partitionColumn: 'k',
  rows: (table, quads) =>
    `SELECT s, p, o, g${andPart(table)}, ${placeSql(table)} AS k FROM (${partitioned(table, quads)})`,
  scan({ name, own }, predicates, more = '') {
    const all = `SELECT s, p, o, g${more} FROM ${name}`;
    if (!predicates) return all;
    // Spark then folds a test of `p` away, and leaves that column unread.
    if (predicates.length === 1 && own.includes(predicates[0]))
      return `SELECT s, ${text(predicates[0])} AS p, o, g${more} FROM ${name} WHERE k = ${own.indexOf(predicates[0]) + 1}`;
    const places = new Set(predicates.map((predicate) => own.indexOf(predicate) + 1));
    const isWanted = `p IN ${list(predicates.filter((predicate) => !own.includes(predicate)))}`;
    // The OR keeps Spark from handing the list to the reader of every file, which costs more than the reading.
    const rest = places.has(0) ? ` AND (${places.size > 1 ? 'k > 0 OR ' : ''}${isWanted})` : '';
    return `${all} WHERE k IN (${[...places].join(', ')})${rest}`;
  },
};

export function placeSql({ own }: Table): Sql {
  return `CAST(array_position(array${list(own)}, p) AS INT)`;
}

/** Spark sorts by bucket before it writes, and would undo an order that does not begin so. */
const bucketOf = ({ partitions }: Table): Sql =>
  partitions ? `pmod(hash(part), ${partitions.keys.length}), ` : '';

function partitioned(table: Table, quads: Sql): Sql {
  // Only stored quads are placed by component, so none is there twice.
  if (table.partitions) return byPart(table, quads);
  // Equal quads have one subject, so the shuffle that partitions them also finds the duplicates.
  if (liesBySubject(table))
    return `SELECT DISTINCT * FROM (SELECT s, p, o, g FROM (${quads}) DISTRIBUTE BY s)`;
  const by = table.layout.partition === 'predicate' ? '(p)' : '';
  return `SELECT /*+ REBALANCE${by} */ * FROM (SELECT DISTINCT s, p, o, g FROM (${quads}))`;
}
