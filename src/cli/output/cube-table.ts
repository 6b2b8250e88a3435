/** A cube's table for people to read: labels beside keys, numbers rounded and aligned, totals marked. */
import type { TableRequest } from '../../olap/table/planning/request.js';
import { isLiteral, literalParts, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { counted, printable } from './messages.js';
import { columnWidth, shortened, widthOf } from './table.js';

const TOTAL = '(total)';
const NUMBERS = new Set<string>([xsd.integer, xsd.decimal, xsd.double, xsd.float]);
const [LEAST_DECIMALS, MOST_DECIMALS, SIGNIFICANT_DIGITS] = [2, 6, 3];

interface Column {
  name: string;
  cells: string[];
  alignsRight: boolean;
}

/** `tsv` is the workers' output for `request`. All of it is read, as each row bears on every other's digits. */
export async function* cubeTableOf(
  tsv: { text(): Promise<string> },
  { by, labels, facts, totals }: TableRequest,
  prefixes: Record<string, string>,
): AsyncGenerator<string> {
  const [head, ...rows] = (await tsv.text())
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
  const known = Object.entries(prefixes);
  const textOf = (term: Term) =>
    printable(isLiteral(term) ? literalParts(term).lexical : shortened(term, known)).replaceAll(
      '\n',
      '\\n',
    );
  const measuresFrom = facts ? Infinity : by.length * (labels ? 2 : 1);

  const columns: Column[] = [];
  for (const [i, variable] of head.entries()) {
    const terms = rows.map((row) => row[i]);
    const alignsRight = terms.some(Boolean) && terms.every((term) => !term || isNumber(term));
    let cells = terms.map(textOf);
    if (i >= measuresFrom) cells = alignsRight ? rounded(cells) : cells;
    else if (labels && !facts && i % 2 === 1) {
      const keys = columns.at(-1)!.cells;
      if (cells.every((label, row) => label === '' || label === keys[row])) continue;
    } else if (totals && !facts) cells = cells.map((cell, row) => (terms[row] ? cell : TOTAL));
    columns.push({ name: printable(variable.slice(1)), cells, alignsRight });
  }
  yield* aligned(columns, rows.length);
  yield `(${counted(rows.length, 'row')})\n`;
}

const isNumber = (term: Term) => isLiteral(term) && NUMBERS.has(literalParts(term).datatype);

/** To the same decimals: two, or as many as the smallest needs, but no more than any has. */
function rounded(numbers: string[]): string[] {
  let [smallest, written] = [Infinity, 0];
  for (const text of numbers) {
    const size = Math.abs(Number(text));
    if (!(size > 0 && size < Infinity)) continue;
    smallest = Math.min(smallest, size);
    const [digits, exponent] = size.toExponential().split('e');
    written = Math.max(written, digits.replace('.', '').length - 1 - Number(exponent));
  }
  const needed = SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(smallest));
  const decimals = Math.min(written, MOST_DECIMALS, Math.max(LEAST_DECIMALS, needed));
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const format = new Intl.NumberFormat('en', digits);
  return numbers.map((text) => {
    const value = Number(text);
    if (text === '' || !Number.isFinite(value)) return text;
    // A value that is not zero must not look it.
    if (value !== 0 && Math.abs(value) < 10 ** -decimals) return value.toExponential(2);
    return format.format(text as `${number}`);
  });
}

function* aligned(columns: Column[], rows: number): Generator<string> {
  const widths = columns.map(({ name, cells }) => columnWidth([name, ...cells]));
  const line = (cellOf: (column: Column, width: number) => string) => {
    const cells = columns.map((column, i) => {
      const cell = cellOf(column, widths[i]);
      const padding = ' '.repeat(Math.max(0, widths[i] - widthOf(cell)));
      return column.alignsRight ? padding + cell : cell + padding;
    });
    return `${cells.join('  ').trimEnd()}\n`;
  };
  yield line(({ name }) => name) + line((_, width) => '-'.repeat(width));
  for (let row = 0; row < rows; row++) yield line(({ cells }) => cells[row]);
}
