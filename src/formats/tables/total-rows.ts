/**
 * Rows that are the total of others. A row is left out only if its numbers prove it: they are the
 * sums of all other rows, or of those between it and the next such row above or below. Or the rows
 * with its label add up to what all others do, as the margins of a cross table do.
 */
import type { Warning } from '../../rdf/warnings.js';
import { checkBudget } from '../../runtime/budget.js';
import { agree, numbersOf, type Numbers } from './raw-numbers.js';
import { exampleAt, quoted, type RawColumn, type RawTable } from './raw-table.js';
import { countTexts } from './table.js';
import { textReader } from './text-set.js';
import { isAverageLabel, isPlainTotalLabel } from './total-labels.js';
import { isMissingWord } from './typing/missing-words.js';
import { readNumber } from './typing/numbers.js';
import { isValue } from './typing/spellings.js';
import { unnamedTotals } from './unnamed-totals.js';

/** The rows that have one label in one column. They are left out together or not at all. */
interface Candidates {
  column?: RawColumn;
  label: string;
  isPlain: boolean;
  rows: number[];
}

/** From a row, up to before another. */
type Range = [number, number];

/** Relative. The parts of a grand total may have been rounded, and so may an average. */
const [ARITHMETIC_ERROR, ROUNDING_ERROR, AVERAGE_ERROR] = [1e-9, 1e-3, 0.02];

const SAMPLED_ROWS = 20;
const MANY_DIGITS = /([1-9][^1-9]*){4}/;

type Found = Pick<RawTable, 'skipped' | 'warnings'>;

export function findTotalRows(table: RawTable): Found {
  const { skipped, warnings } = findLabelledTotals(table);
  if (warnings.some(({ code }) => code === 'possible-total-rows')) return { skipped, warnings };
  return { skipped, warnings: [...warnings, ...unnamedTotals({ ...table, skipped })] };
}

/** Whether a row would have to be compared with the sums of others. */
export const mayHaveTotals = (table: RawTable): boolean =>
  findCandidates(table, new Set()).length > 0;

function findLabelledTotals(table: RawTable): Found {
  const skipped = new Set(table.skipped);
  const labelled = findCandidates(table, skipped);
  if (labelled.length === 0) return table;
  const averages = labelled.filter(({ label }) => isAverageLabel(label));
  const candidates = labelled.filter(({ label }) => !isAverageLabel(label));
  const numbers = table.columns.flatMap(numbersOf);
  const marked = [...new Set(candidates.flatMap(({ rows }) => rows))].sort((a, b) => a - b);
  const positions = new Map(marked.map((row, i) => [row, i]));
  const end = table.lines.length;
  const averaged = averages.flatMap(({ rows }) => rows);
  const proven = new Set<Candidates>();
  const prove = (excluded: number[], rangesOf: (row: number) => Range[]) => {
    const isSum = sumTest(numbers, [...skipped, ...averaged, ...excluded], end);
    for (const group of candidates) {
      const isTotal = (row: number) =>
        rangesOf(row).some((range) => isSum(row, range, group.isPlain));
      if (group.rows.every(isTotal)) proven.add(group);
    }
  };
  prove(marked, (row) => [
    [(marked[positions.get(row)! - 1] ?? -1) + 1, row],
    [row + 1, marked[positions.get(row)! + 1] ?? end],
    [0, end],
  ]);
  for (const group of candidates) {
    if (proven.has(group)) continue;
    if (isFooter(group, table) || isMargin(group, numbers, table.skipped)) proven.add(group);
  }
  // What only sounded like a total is part of the grand total.
  const totals = candidates.filter((group) => group.isPlain || proven.has(group));
  if (totals.length > 0 && proven.size < candidates.length) {
    const excluded = new Set(totals.flatMap(({ rows }) => rows));
    prove([...excluded], (row) => (excluded.has(row) ? [[0, end]] : []));
  }

  const warnings: Warning[] = [...table.warnings];
  const warn = (code: string, message: string, rows: number[], label: string) =>
    warnings.push({ code, message, count: rows.length, example: exampleAt(table, rows[0], label) });
  // A last row of few digits and no label may be a sum by chance.
  const doubtful = [...proven].find(({ column, label }) => !column && !MANY_DIGITS.test(label));
  if (doubtful) proven.delete(doubtful);
  const dropped = [...new Set([...proven].flatMap(({ rows }) => rows))];
  if (dropped.length > 0) {
    const message = `${table.name} has rows that are the total of others. They were left out, so that nothing counts twice.`;
    warn('total-rows', message, dropped, [...proven][0].label);
  }
  for (const row of dropped) skipped.add(row);
  for (const { column, label, isPlain, rows } of candidates) {
    const kept = rows.filter((row) => !skipped.has(row));
    if (!isPlain || kept.length === 0) continue;
    const message = `In ${table.name}, rows with ${quoted(label)} in column ${quoted(column!.header)} may be totals of others, but do not add up as such. They were kept: if they are totals, remove them or filter them out, or sums count twice.`;
    warn('possible-total-rows', message, kept, label);
  }
  for (const { label, rows } of averages) {
    if (rows.length > 1 || !isAverage(rows[0], numbers, skipped)) continue;
    const message = `${table.name} has a row that is the average of others. It was kept: if it is no data, remove it, or sums are too large.`;
    warn('possible-total-rows', message, rows, label);
  }
  if (doubtful && !skipped.has(doubtful.rows[0])) {
    const message = `The last row of ${table.name} has no label, and is the sum of others. It was kept: if it is a total, remove it, or sums count twice.`;
    warn('possible-total-rows', message, doubtful.rows, doubtful.label);
  }
  return { skipped: [...skipped].sort((a, b) => a - b), warnings };
}

function findCandidates({ columns, lines }: RawTable, skipped: Set<number>): Candidates[] {
  const readers = columns.map(({ values }) => textReader(values));
  /** Whether a row has words other than in `column`, as a row of data would. */
  const hasWords = (row: number, column?: RawColumn) =>
    columns.some((other, i) => {
      if (other === column || other.codes[row] === 0) return false;
      const text = readers[i](other.codes[row]);
      return !readNumber(text).some(Boolean) && !isMissingWord(text) && !isPlainTotalLabel(text);
    });
  const candidates = columns.flatMap((column, i): Candidates[] => {
    // A label that every row has sets none apart.
    if (column.totalLabels.length === 0) return [];
    if (countTexts(column.values) === 1 && !column.codes.includes(0)) return [];
    const rowsByCode = new Map(column.totalLabels.map((code) => [code, [] as number[]]));
    column.codes.forEach((code, row) => skipped.has(row) || rowsByCode.get(code)?.push(row));
    return [...rowsByCode].flatMap(([code, rows]) => {
      checkBudget();
      const label = readers[i](code);
      const isPlain = isPlainTotalLabel(label);
      const counts = rows.length > 0 && (isPlain || !rows.some((row) => hasWords(row, column)));
      return counts ? [{ column, label, isPlain, rows }] : [];
    });
  });
  // A last row may be a total by having nothing but numbers.
  let last = lines.length - 1;
  while (skipped.has(last)) last--;
  const lacksName = ({ codes }: RawColumn, i: number) =>
    codes[last] === 0 &&
    codes[last - 1] !== 0 &&
    (i === 0 || !isValue(readers[i](codes[last - 1])));
  if (last > 2 && columns.some(lacksName) && !hasWords(last)) {
    const cells = columns.flatMap(({ codes }, i) => (codes[last] ? [readers[i](codes[last])] : []));
    candidates.push({ label: cells.join(', '), isPlain: false, rows: [last] });
  }
  return candidates;
}

/** A last row that says `Total` where the others have a number or a date is one, whatever it adds up. */
function isFooter({ column, isPlain, rows }: Candidates, { lines, skipped }: RawTable): boolean {
  const [row] = rows;
  const below = skipped.filter((other) => other > row).length;
  if (!column || !isPlain || row < 2 || row + below + 1 < lines.length) return false;
  const textOf = textReader(column.values);
  const above = column.codes.subarray(Math.max(0, row - SAMPLED_ROWS), row);
  return (
    /total/i.test(textOf(column.codes[row])) &&
    above.every((code) => code !== 0 && isValue(textOf(code)))
  );
}

function isMargin(
  { column, isPlain, rows }: Candidates,
  numbers: Numbers[],
  skipped: number[],
): boolean {
  if (!column || !isPlain || rows.length < 2 || countTexts(column.values) < 3) return false;
  // Years and constants would add up alike in as many rows.
  if (column.codes.length - skipped.length <= 2 * rows.length) return false;
  return numbers.some(({ codes, values }) => {
    checkBudget();
    const sumOf = (some: number[]) => some.reduce((sum, row) => sum + (values[codes[row]] || 0), 0);
    const all = codes.reduce((sum, code) => sum + (values[code] || 0), 0) - sumOf(skipped);
    return all !== 0 && agree(all, 2 * sumOf(rows), ARITHMETIC_ERROR);
  });
}

function isAverage(row: number, numbers: Numbers[], skipped: Set<number>): boolean {
  return numbers.some(({ codes, values }) => {
    checkBudget();
    let [sum, terms] = [0, 0];
    codes.forEach((code, other) => {
      if (Number.isNaN(values[code]) || other === row || skipped.has(other)) return;
      sum += values[code];
      terms++;
    });
    return terms > 1 && agree(sum / terms, values[codes[row]], AVERAGE_ERROR);
  });
}

/**
 * Makes the test of whether a row is the sum of a range. With a plain label one column is proof, as
 * others may hold averages. Without, most columns must agree.
 */
function sumTest(numbers: Numbers[], excluded: number[], end: number) {
  const isExcluded = new Uint8Array(end);
  for (const row of excluded) isExcluded[row] = 1;
  const sumOf = ({ codes, values }: Numbers, [from, to]: Range) => {
    let [sum, terms] = [0, 0];
    for (let row = from; row < to; row++) {
      if (isExcluded[row] || !values[codes[row]]) continue;
      sum += values[codes[row]];
      terms++;
    }
    return { sum, terms };
  };
  const wholes = numbers.map((column) => sumOf(column, [0, end]));
  return (row: number, range: Range, isPlain: boolean): boolean => {
    checkBudget();
    const isWhole = range[1] - range[0] === end;
    const error = isWhole && isPlain ? ROUNDING_ERROR : ARITHMETIC_ERROR;
    const matches = numbers.flatMap((column, i) => {
      const total = column.values[column.codes[row]];
      if (!total) return [];
      const { sum, terms } = isWhole ? wholes[i] : sumOf(column, range);
      return [terms > 1 && agree(sum, total, error)];
    });
    const count = matches.filter(Boolean).length;
    return count > 0 && (isPlain || 2 * count > matches.length);
  };
}
