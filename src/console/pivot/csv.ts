/** CSV for a spreadsheet. */
import { textOf } from './figures.js';
import type { Line } from './outline.js';
import type { Pivot } from './use-pivot.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** What a spreadsheet would run as a formula, also after blanks and in full-width letters. */
const FORMULA = /^[\s\p{Cc}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;

function field(text: string): string {
  if (NUMBER.test(text)) return text;
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The byte order mark tells Excel that it is UTF-8. */
export function csvOf(lines: string[][]): string {
  return `\uFEFF${lines.map((line) => `${line.map(field).join(',')}\r\n`).join('')}`;
}

/** The table as it is shown, with all rows, columns and digits. A row names all its members. */
export function pivotAsCsv(pivot: Pivot): string {
  const { crosstab, rows, columns, measures, layout, nameOf, titleOf } = pivot;
  const namesOf = ({ heading, isOpen }: Line) => [
    ...heading.members.map(nameOf),
    ...(isOpen ? ['Total'] : []),
  ];
  const depth = rows.reduce((most, row) => Math.max(most, namesOf(row).length), 0);
  const fields = layout.rows.fields.slice(0, depth);
  const head = columns.flatMap((column) =>
    measures.map(({ title }) => [...namesOf(column), title].join(' · ')),
  );
  const body = rows
    .filter(({ isOpen }) => layout.totals || !isOpen)
    .map((row) => [
      ...fields.map((_, i) => namesOf(row)[i] ?? ''),
      ...columns.flatMap((column) =>
        measures.map((_, i) => textOf(crosstab.value(row.heading, column.heading, i) ?? '')),
      ),
    ]);
  return csvOf([[...fields.map(titleOf), ...head], ...body]);
}
