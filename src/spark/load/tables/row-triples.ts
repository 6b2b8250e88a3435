/** From a file's cells to what its rows say. */
import { columnNamed, type TableDescription } from '../../../formats/tables/description.js';
import { keyTypeOf } from '../../../formats/tables/rdf/link-targets.js';
import type { Table } from '../../../formats/tables/table.js';
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { iri } from '../../../rdf/term.js';
import { rdfs } from '../../../rdf/vocabulary.js';
import { choose } from '../../expressions/syntax.js';
import { unionAll } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { cellsOf, type FileCells } from './file-cells.js';
import { keyedNodeSql, keyTextSql, literalSql, objectSql } from './terms.js';

export interface FileRows extends FileCells {
  /** A SELECT of the row `n`, `p` and `o`. */
  triples: Sql;
  /** A SELECT of `n` and the row's `print`, as `printsOf` gives it. */
  prints: Sql;
  /** Of a table with a key: `n`, the key's `value` and the node `s`, for the rows that have one. */
  keys?: Sql;
}

/** `targets` are by the header that links to them. */
export async function rowsOf(
  table: Table,
  description: TableDescription,
  targets: Map<string, TableDescription>,
  workspace: Workspace,
): Promise<FileRows> {
  const keyTypes = (header: string) => {
    const target = targets.get(header);
    return target && keyTypeOf(target);
  };
  const file = await cellsOf(table, keyTypes, workspace);
  const columns = table.columns.map(({ header }) => columnNamed(description, header)!);
  const cellsIn = (header: string) =>
    `(${file.cells}) WHERE c = ${columns.findIndex((column) => column.header === header)}`;

  // Columns of one type share a case, which keeps the statement short.
  const cases = new Map<Sql, number[]>();
  columns.forEach(({ header, type }, c) => {
    const object = objectSql('value', type, targets.get(header));
    cases.set(object, [...(cases.get(object) ?? []), c]);
  });
  const object = choose([...cases].map(([result, places]) => [`c IN (${places.join()})`, result]));
  const properties = columns.map(({ property }) => text(iri(property)));
  const stated = unionAll([
    `SELECT n, array(${properties.join()})[c] AS p, ${object} AS o FROM (${file.cells})`,
    `SELECT id, ${text(TYPE)}, ${text(iri(description.class))} FROM range(1, ${file.rows + 1})`,
  ]);
  const { label } = description;
  const labels = (header: string) =>
    `SELECT n, ${text(iri(rdfs.label))}, ${literalSql('value', 'string')} FROM ${cellsIn(header)}`;
  const key = columnNamed(description, description.key);
  const node = key && keyedNodeSql(description, keyTextSql('value', key.type));
  return {
    ...file,
    triples: label === undefined ? stated : unionAll([stated, labels(label)]),
    prints: printsOf(stated, 'n'),
    keys: key && `SELECT n, value, ${node} AS s FROM ${cellsIn(key.header)}`,
  };
}

/** For each `row` of distinct triples, a `print` that only equal rows share. */
export const printsOf = (triples: Sql, row: string): Sql =>
  `SELECT ${row}, bit_xor(xxhash64(p, o)) AS print FROM (${triples}) GROUP BY ${row}`;
