/** Whole rows of a file that the executors read: those that may be no data, and a sample. */
import { checkRows, SAMPLED_ROWS } from '../../../formats/tables/csv/check-rows.js';
import { mayBeNote } from '../../../formats/tables/csv/find-notes.js';
import { packTexts } from '../../../formats/tables/rdf/key-texts.js';
import type { RawTable } from '../../../formats/tables/raw-table.js';
import { countTexts, textAt } from '../../../formats/tables/table.js';
import { mayHaveTotals } from '../../../formats/tables/total-rows.js';
import { streamRows } from '../../stream-rows.js';
import type { Sql } from '../../sql/text.js';
import { textsOf } from '../../connect/arrow.js';
import type { Workspace } from '../../workspace.js';
import { tableOf, type Cell, type Digest } from './digest.js';
import { Untrusted, type RawRows } from './raw-rows.js';

/** The rows with these rising `numbers`, which `condition` on `n` selects. */
export async function fetchRows(
  file: RawRows,
  numbers: number[],
  condition: Sql,
  workspace: Workspace,
): Promise<RawTable> {
  const cells = file.columns.map((): Omit<Cell, 'c'>[] => []);
  const rows = `SELECT to_json(struct(n, collect_list(struct(c, raw)) AS cells))
    FROM (${file.cells}) WHERE ${condition} GROUP BY n`;
  for await (const batch of streamRows(rows, workspace, numbers.length)) {
    for (const json of textsOf(batch, 0)) {
      const row = JSON.parse(json!) as { n: number; cells: Pick<Cell, 'c' | 'raw'>[] };
      for (const { c, raw } of row.cells) cells[c].push({ raw, n: row.n, rows: 1 });
    }
  }
  for (const column of cells) column.sort((a, b) => a.n - b.n);
  return tableOf(file, cells, numbers).table;
}

/** Distrusts a file in which the embedded reader might leave out a row, or warn of one. */
export async function requirePlainRows(
  file: RawRows,
  { cells }: Digest,
  workspace: Workspace,
): Promise<void> {
  const { table: digest } = tableOf(file, cells);
  const isText = file.separator !== undefined && file.columns.length > 1;
  const hasHeader = ({ header, textOf }: RawRows['columns'][number], c: number) =>
    header === '' || cells[c].some(({ raw }) => textOf(raw) === header);
  if (isText && file.columns.every(hasHeader)) throw new Untrusted('it may repeat its header');

  const labelled = digest.columns.flatMap(({ totalLabels, codes }) =>
    totalLabels.map((code) => digest.lines[codes.indexOf(code)] - file.line + 1),
  );
  const first = Array.from({ length: SAMPLED_ROWS }, (_, i) => i + 1);
  const numbers = [...new Set([...first, ...labelled, file.rows - 1, file.rows])]
    .filter((n) => n >= 1 && n <= file.rows)
    .sort((a, b) => a - b);
  const table = await fetchRows(file, numbers, `n IN (${numbers.join()})`, workspace);
  if (isText) {
    const last = table.columns.map(({ values, codes }) =>
      codes.at(-1) ? textAt(values, codes.at(-1)!) : '',
    );
    const shapes = new Uint8Array(numbers.length);
    if (mayBeNote(last)) throw new Untrusted('its last line may be a note');
    if (checkRows({ table, shapes, isHeaderDoubtful: true }).warnings.length > 0)
      throw new Untrusted('its first row may hold units');
  }
  // A label that every row has sets none apart, which these rows alone must not suggest.
  const columns = table.columns.map((column, c) => {
    const count = countTexts(column.values);
    if (count !== 1 || cells[c][0].rows === file.rows) return column;
    return {
      ...column,
      values: packTexts(2, (code) => (code === 1 ? textAt(column.values, 1) : '')),
    };
  });
  if (mayHaveTotals({ ...table, columns }))
    throw new Untrusted('a row of it may be the total of others');
}
