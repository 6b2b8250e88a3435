/** The typed cells of a table's file on the cluster, whoever has read them. */
import { contentHash, fingerprintsOf } from '../../../formats/tables/rdf/fingerprints.js';
import { keyTexts } from '../../../formats/tables/rdf/key-texts.js';
import { countTexts, type ColumnType, type Table } from '../../../formats/tables/table.js';
import { textReader } from '../../../formats/tables/text-set.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';

/** For a link's header, the type of the key that it refers to. */
export type KeyTypes = (header: string) => ColumnType | undefined;

export interface FileCells {
  rows: number;
  /** A SELECT of the row `n`, from 1, the place `c` among the table's columns, and the lexical `value`. */
  cells: Sql;
  lineOf(n: number): number;
  /** What names the rows if they have no key. */
  contentHash(): Promise<string>;
}

/** One that the executors have read. Its columns have only some of their values, which decide its types. */
export interface ClusterTable extends Table {
  cellsOf: (typed: Table, keyTypes: KeyTypes) => Promise<FileCells>;
}

export const isOnCluster = (table: Table): table is ClusterTable => 'cellsOf' in table;

export async function cellsOf(
  table: Table,
  keyTypes: KeyTypes,
  workspace: Workspace,
): Promise<FileCells> {
  if (isOnCluster(table)) return table.cellsOf(table, keyTypes);
  const columns = table.columns.map(({ values, codes }, c) => {
    const textOf = textReader(values);
    const texts = Array.from({ length: countTexts(values) + 1 }, (_, code) =>
      code ? textOf(code) : null,
    );
    return [`c${c}`, Array.from(codes, (code) => texts[code])] as const;
  });
  const n = Array.from(table.lines, (_, row) => String(row + 1));
  const cells =
    table.rows === 0
      ? `SELECT 0L AS n, 0 AS c, '' AS value WHERE false`
      : `SELECT bigint(n) AS n, c, value FROM ${await workspace.upload({ n, ...Object.fromEntries(columns) })}
        LATERAL VIEW posexplode(array(${columns.map(([name]) => name).join()})) AS c, value WHERE value IS NOT NULL`;
  const prints = () => fingerprintsOf(table, (column) => keyTexts(column, keyTypes(column.header)));
  return {
    rows: table.rows,
    cells,
    lineOf: (row) => table.lines[row - 1],
    contentHash: () => Promise.resolve(contentHash(prints())),
  };
}
