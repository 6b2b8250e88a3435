/** Finds the lines below the header that are no rows, and the rows that do not fit it. */
import { syntaxError } from '../../../runtime/errors.js';
import type { Warning } from '../../../rdf/warnings.js';
import { checkBudget } from '../../../runtime/budget.js';
import { exampleAt, quoted, type RawTable } from '../raw-table.js';
import { textReader } from '../text-set.js';
import { isMissingWord } from '../typing/missing-words.js';
import { isValue } from '../typing/spellings.js';
import { findNotes } from './find-notes.js';
import { Shape } from './scan-chunk.js';

export interface RowsToCheck {
  /** With the headers as they are written. */
  table: RawTable;
  shapes: Uint8Array;
  /** Whether the header may be a row. Then those that equal it are rows too. */
  isHeaderDoubtful: boolean;
}

export const SAMPLED_ROWS = 50;
const MOST_GAPS = 1000;

const UNIT = /^([([].*[)\]]|[\p{Sc}%°].*)$/u;
const RULE = /^:?[-=+]+:?$/;

export function checkRows({
  table,
  shapes,
  isHeaderDoubtful,
}: RowsToCheck): Pick<RawTable, 'skipped' | 'warnings'> {
  const { name, columns, lines, separator = '' } = table;
  const readers = columns.map(({ values }) => textReader(values));
  const cellsOf = (row: number) =>
    columns.map(({ codes }, i) => (codes[row] === 0 ? '' : readers[i](codes[row])));
  const skipped = new Set<number>();
  const warnings: Warning[] = [];
  const warn = (code: string, message: string, rows: number[]) => {
    if (rows.length === 0) return;
    const example = exampleAt(table, rows[0], cellsOf(rows[0]).filter(Boolean).join(', '));
    warnings.push({ code, message, count: rows.length, example });
  };
  const skip = (code: string, message: string, rows: number[]) => {
    warn(code, message, rows);
    for (const row of rows) skipped.add(row);
  };
  const rowsOfShape = (shape: number) => {
    const rows: number[] = [];
    for (let row = 0; row < shapes.length; row++)
      if (shapes[row] & shape && !skipped.has(row)) rows.push(row);
    return rows;
  };

  if (columns.length > 1 && lines.length > 1) {
    const repeats = isHeaderDoubtful ? [] : repeatedHeaders(table, cellsOf);
    skip('repeated-header', `${name} repeats its header. Those lines were left out.`, repeats);
    const sample = Array.from({ length: Math.min(SAMPLED_ROWS, lines.length) }, (_, row) =>
      cellsOf(row),
    );
    if (!skipped.has(0) && startsWithUnits(sample))
      skip('units-row', `${name} has units or names below its header. They were left out.`, [0]);
    const { notes, doubtful } = findNotes(shapes, cellsOf);
    const further = notes.filter((row) => !skipped.has(row));
    skip('table-notes', `${name} has lines that are notes, not rows. They were left out.`, further);
    const kept = `${name} ends with lines that have only a text in their first cell. They were kept as rows: if they are notes, remove them.`;
    warn('possible-notes', kept, doubtful);
    const stacked = `${name} seems to have a further table below the first, whose lines were read as rows of that. Give each table its own file.`;
    const afterGaps = rowsOfShape(Shape.AfterEmptyRow).slice(0, MOST_GAPS);
    warn(
      'stacked-tables',
      stacked,
      afterGaps.filter((row) => isFurtherHeader(row, lines.length, cellsOf)),
    );
  }
  const [long] = rowsOfShape(Shape.Long);
  if (long !== undefined) {
    const problem = `the row has more cells than the ${columns.length} of the header. Put quotes round a cell that holds ${quoted(separator)}, or set "separator" if the file has another`;
    throw syntaxError(problem, name, { line: lines[long] });
  }
  const message = `${name} has rows with fewer cells than its header. Their last columns were taken to be empty.`;
  warn('short-rows', message, rowsOfShape(Shape.Short));
  return { skipped: [...skipped].sort((a, b) => a - b), warnings };
}

/** The rows that repeat the header, as concatenated files have them. */
function repeatedHeaders({ columns }: RawTable, cellsOf: (row: number) => string[]): number[] {
  const { header, values, codes } = columns.findLast((column) => column.header !== '')!;
  const textOf = textReader(values);
  const length = Buffer.byteLength(header);
  const code = values.ends.findIndex(
    (end, i) => i > 0 && end - values.ends[i - 1] === length && textOf(i) === header,
  );
  const rows: number[] = [];
  for (
    let row = code < 0 ? -1 : codes.indexOf(code);
    row >= 0;
    row = codes.indexOf(code, row + 1)
  ) {
    checkBudget();
    if (cellsOf(row).every((cell, i) => cell === columns[i].header)) rows.push(row);
  }
  return rows;
}

/** Whether the first row only underlines the header, or has words and no value where the others have values. */
function startsWithUnits([first, ...rest]: string[][]): boolean {
  if (first.every((cell) => cell === '' || RULE.test(cell))) return true;
  if (rest.length < 2 || first.some(isValue)) return false;
  const words = first.filter(
    (cell, i) =>
      cell !== '' &&
      !isMissingWord(cell) &&
      rest.filter((row) => isValue(row[i])).length > 0.75 * rest.length,
  );
  return words.length > 1 || words.some((word) => UNIT.test(word));
}

/** Whether a row after an empty one has only words, between rows that have values. */
function isFurtherHeader(row: number, rows: number, cellsOf: (row: number) => string[]): boolean {
  if (row === 0 || row + 1 === rows) return false;
  checkBudget();
  const isName = (cell: string) => cell !== '' && !isValue(cell) && !isMissingWord(cell);
  return (
    cellsOf(row).every(isName) && [row - 1, row + 1].every((near) => cellsOf(near).some(isValue))
  );
}
