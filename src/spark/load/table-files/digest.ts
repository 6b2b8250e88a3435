/** What the embedded reader needs in order to type a file: its different cells, or a few of each class. */
import type { RawColumn, RawTable } from '../../../formats/tables/raw-table.js';
import { TextSet } from '../../../formats/tables/text-set.js';
import { findTotalLabels } from '../../../formats/tables/total-labels.js';
import { thresholds } from '../../../runtime/thresholds.js';
import { choose } from '../../expressions/syntax.js';
import type { Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { Untrusted, type RawRows } from './raw-rows.js';
import { lexicalSql, spellingWithout, VARIANT, type Spelling } from './spellings.js';

/** More than any rule of typing counts up to. */
const OF_EACH_CLASS = 16;
/** The cells that are fetched from all columns together, in units of one column's most. */
const MOST_COLUMNS = 16;

export interface Cell {
  c: number;
  raw: string;
  /** Its first row. */
  n: number;
  /** How many rows it stands for. */
  rows: number;
  /** Of one that stands for its class: the spelling, and the canonical form in the type of that. */
  spelling?: Spelling | null;
  lexical?: string;
}

export interface Digest {
  /** By column, in the order of their rows. */
  cells: Cell[][];
  /** The `spelling` of `raw` in column `c`, if any column has too many cells to fetch. */
  spelling?: Sql;
}

/** `missing` are the words that a setting names. */
export async function digestOf(
  file: RawRows,
  missing: string[],
  workspace: Workspace,
): Promise<Digest> {
  const { columns } = file;
  const distinct = await workspace.materialize(
    `SELECT c, raw, min(n) AS n, count(*) AS rows FROM (${file.cells}) GROUP BY c, raw`,
  );
  const most = thresholds.convertedCells * Math.min(1, MOST_COLUMNS / columns.length);
  const crowded = async (cells: Sql) =>
    (
      await workspace.rows<{ c: number }>(
        `SELECT c FROM ${cells} GROUP BY c HAVING count(*) > ${most}`,
      )
    ).map(({ c }) => c);
  const large = await crowded(distinct);
  const inOrder = (cells: Cell[]) => {
    const all = columns.map((): Cell[] => []);
    for (const cell of cells.sort((a, b) => a.n - b.n)) all[cell.c].push(cell);
    return all;
  };
  if (large.length === 0)
    return { cells: inOrder(await workspace.rows(`SELECT * FROM ${distinct}`)) };

  // A header is fetched, as it may show that the file repeats it.
  const words = [...missing, ...large.map((c) => columns[c].header)];
  /** Columns of one type share a case. */
  const byType = (sqlOf: (column: RawRows['columns'][number]) => Sql) => {
    const kindOf = (c: number) => `${columns[c].type} ${columns[c].precision}`;
    const kinds = [...new Set(large.map(kindOf))].map((kind) =>
      large.filter((c) => kindOf(c) === kind),
    );
    return choose(kinds.map((own) => [`c IN (${own.join()})`, sqlOf(columns[own[0]])]));
  };
  const spelling = byType((column) => spellingWithout(column, words));
  const classed = await workspace.materialize(
    `SELECT *, ${VARIANT} AS variant FROM (SELECT *, ${spelling} AS spelling FROM ${distinct})`,
  );
  const unusual = `(SELECT c, raw, n, rows FROM ${classed} WHERE spelling IS NULL)`;
  const [odd] = await crowded(unusual);
  if (odd !== undefined)
    throw new Untrusted(
      `its column "${columns[odd].header}" has many different cells in a rare spelling`,
    );

  const lexical = byType((column) =>
    choose(
      (['decimal', 'double', 'dateTime'] as const).map((own) => [
        `spelling = '${own}'`,
        lexicalSql(own, column),
      ]),
      'raw',
    ),
  );
  const keys = 'c, spelling, variant';
  const usual = `(SELECT * FROM ${classed} WHERE spelling IS NOT NULL)`;
  // The last of a class stands for the rest as well.
  const some = await workspace.rows<Cell>(`SELECT c, raw, n, spelling, ${lexical} AS lexical,
      IF(place < ${OF_EACH_CLASS}, rows, rows + total - sum(rows) OVER (PARTITION BY ${keys})) AS rows
    FROM (SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY ${keys} ORDER BY n) AS place FROM ${usual}) WHERE place <= ${OF_EACH_CLASS})
    JOIN (SELECT ${keys}, sum(rows) AS total FROM ${usual} GROUP BY ${keys}) USING (${keys})`);
  return {
    cells: inOrder([...some, ...(await workspace.rows<Cell>(`SELECT * FROM ${unusual}`))]),
    spelling,
  };
}

/** A table with just the rows that these cells are in, or else with all of `numbers`, and the place of each row in it. */
export function tableOf(
  file: RawRows,
  cells: Pick<Cell, 'raw' | 'n' | 'rows'>[][],
  numbers = [...new Set(cells.flat().map(({ n }) => n))].sort((a, b) => a - b),
): { table: RawTable; places: Map<number, number> } {
  const places = new Map(numbers.map((n, place) => [n, place]));
  const columns = file.columns.map(({ header, type, textOf }, c): RawColumn => {
    const [set, codes, weights] = [new TextSet(), new Uint32Array(numbers.length), [0]];
    for (const { raw, n, rows } of cells[c]) {
      const text = textOf(raw);
      const code = (codes[places.get(n)!] = text === '' ? 0 : set.addText(text));
      weights[code] = (weights[code] ?? 0) + rows;
    }
    const values = set.share();
    const totalLabels = (type ?? 'string') === 'string' ? findTotalLabels(values) : [];
    return { header, type, values, codes, weights: Uint32Array.from(weights), totalLabels };
  });
  const { name, separator, line, warnings } = file;
  const lines = Uint32Array.from(numbers, (n) => line + n - 1);
  return { table: { name, separator, columns, lines, skipped: [], warnings }, places };
}
