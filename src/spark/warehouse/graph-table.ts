/**
 * A small table beside a segment, by which it hides or renames graphs while its files stay as they
 * are. It is a statement table, and so is written, opened and erased like any other: `s` is a graph
 * of the files, and `o` a graph in which its quads are seen, or `nowhere`. Other graphs stay.
 * `p` lists the names in between, so that quads that reach a graph by two ways are seen to repeat.
 */
import { newName } from '../connect/cluster.js';
import { text, type Sql } from '../sql/text.js';
import type { Table } from './table.js';

export interface GraphTable {
  table: Table;
  /** Whether any graph has another name. Otherwise a test of `g` still reaches the files. */
  renames: boolean;
}

const [NOWHERE, DIRECT] = ['nowhere', 'to'].map(text);

export const newGraphTable = (): Table => ({
  name: newName(),
  layout: { schema: 'st', partition: 'subject', storage: 'parquet' },
  own: [],
  single: [],
});

/**
 * The rows of a table that does what `earlier` does, and then `moves`. That is a relation of `source`
 * and `target`, which is NULL for a graph that goes.
 */
export function composed(earlier: GraphTable | undefined, moves: Sql): Sql {
  const rows = (source: Sql, way: Sql, target: Sql, from: Sql) =>
    `SELECT ${source} AS s, ${way} AS p, coalesce(${target}, ${NOWHERE}) AS o, 'default' AS g FROM ${from}`;
  if (!earlier) return rows('source', DIRECT, 'target', moves);
  const { name } = earlier.table;
  return `${rows('s', `IF(source IS NULL, p, concat(p, ' ', o))`, 'IF(source IS NULL, o, target)', `${name} LEFT JOIN ${moves} moves ON o = source`)}
    UNION ALL ${rows('source', DIRECT, 'target', `${moves} moves ANTI JOIN ${name} ON s = source`)}`;
}

/** A SELECT that has `g`, as the table shows it. */
export function shownBy(graphs: GraphTable | undefined, select: Sql): Sql {
  if (!graphs) return select;
  const moves = `(SELECT s AS source, o AS target FROM ${graphs.table.name}) moves`;
  if (!graphs.renames)
    return `SELECT /*+ BROADCAST(moves) */ * FROM (${select}) ANTI JOIN ${moves} ON g = source`;
  return `SELECT /*+ BROADCAST(moves) */ * EXCEPT (g, source, target), coalesce(target, g) AS g
    FROM (${select}) LEFT JOIN ${moves} ON g = source WHERE target IS DISTINCT FROM ${NOWHERE}`;
}
