/**
 * Rows such as `EU27` or `Scotland`, which only their numbers show to be totals: of all other rows,
 * or of all below or above them. Nothing rules out chance, so they are kept.
 */
import type { Warning } from '../../rdf/warnings.js';
import { checkBudget } from '../../runtime/budget.js';
import { agree, numbersOf, type Numbers } from './raw-numbers.js';
import { exampleAt, type RawTable } from './raw-table.js';
import { textAt } from './table.js';
import { isValue } from './typing/spellings.js';

/** The most cells of a table that is searched. Reports have such rows, and long lists of records do not. */
export const MOST_CELLS = 20_000;
const FEWEST_PARTS = 3;
/** Relative. The parts of a total may have been rounded. */
const [ARITHMETIC_ERROR, ROUNDING_ERROR] = [1e-9, 1e-3];
/**
 * The evidence of a sum that is only near, and the evidence that convinces. An exact sum counts as
 * its number of digits.
 */
const [NEAR_DIGITS, CONVINCING_DIGITS] = [2, 4];

export function unnamedTotals(table: RawTable): Warning[] {
  const { columns, lines, name } = table;
  if (lines.length * columns.length > MOST_CELLS) return [];
  const skipped = new Set(table.skipped);
  const rows = [...lines.keys()].filter((row) => !skipped.has(row));
  const evidence = rows.map(() => [0, 0, 0]);
  for (const column of columns) {
    const [numbers] = numbersOf(column);
    if (numbers) addEvidence(numbers, rows, evidence);
  }
  const labelOf = (row: number) =>
    columns
      .flatMap(({ values, codes }) => (codes[row] ? textAt(values, codes[row]) : []))
      .find((text) => !isValue(text));
  const totals = rows.filter(
    (row, i) => Math.max(...evidence[i]) >= CONVINCING_DIGITS && labelOf(row),
  );
  const message = `${name} has a row whose numbers are the sums of others. It was kept: if it is a total, remove it or filter it out, or sums count twice.`;
  return totals.slice(0, 1).map((row) => ({
    code: 'possible-total-rows',
    message,
    count: totals.length,
    example: exampleAt(table, row, labelOf(row)!),
  }));
}

/** Each row's evidence is for a total of the rows above it, of those below it, and of both. */
function addEvidence({ codes, values }: Numbers, rows: number[], evidence: number[][]): void {
  checkBudget();
  const numbers = rows.map((row) => values[codes[row]] || 0);
  // With both signs, running sums cross any value.
  if (numbers.some((number) => number < 0)) return;
  const whole = numbers.reduce((sum, number) => sum + number, 0);
  const count = numbers.filter(Boolean).length;
  let [above, before] = [0, 0];
  numbers.forEach((number, i) => {
    if (number === 0) return;
    const sums = [above, whole - above - number, whole - number];
    const parts = [before, count - before - 1, count - 1];
    sums.forEach((sum, side) => {
      if (parts[side] < FEWEST_PARTS || !agree(sum, number, ROUNDING_ERROR)) return;
      const digits = number.toExponential().replace(/\.|e.*/g, '').length;
      if (digits > NEAR_DIGITS)
        evidence[i][side] += agree(sum, number, ARITHMETIC_ERROR) ? digits : NEAR_DIGITS;
    });
    above += number;
    before++;
  });
}
