/** Which of a file's first records is the header, below whatever titles and export details. */
import { isMissingWord } from '../typing/missing-words.js';
import { isValue } from '../typing/spellings.js';

/** A record that is not empty. */
export interface SampledRecord {
  cells: string[];
  /** How many of them are not empty. */
  filled: number;
  line: number;
  /** Where the next record starts, and on which line. */
  next: { offset: number; line: number };
  isAfterEmptyRow: boolean;
  hasDoubtfulQuote: boolean;
}

const MOST_RECORDS_ABOVE = 100;
const MOST_DETAILS = 10;

/** A year or a day. Wide tables have those for headers. */
const PERIOD = /^((1[6-9]|2[01])\d\d|\d+([-/.])\d+\3\d+)$/;

const isDatum = (cell: string) => isValue(cell) || isMissingWord(cell);
const hasData = (record?: SampledRecord) => record?.cells.some(isDatum) ?? false;
const hasOnlyNames = ({ cells }: SampledRecord) =>
  cells.every((cell) => !isDatum(cell) || PERIOD.test(cell));

export function findHeader(records: SampledRecord[]): number {
  let header = 0;
  for (let i = 1; i < Math.min(records.length, MOST_RECORDS_ABOVE); i++) {
    if (isBetterHeader(records, i, header)) header = i;
  }
  return header;
}

function isBetterHeader(records: SampledRecord[], index: number, current: number): boolean {
  const [above, record, below] = [records[current], records[index], records.at(index + 1)];
  const passed = records.slice(current, index);
  if (record.cells.length === 1 && below?.cells.length === 1) {
    const isBelowTitles = passed.every((other) => isTitle(other) && !hasData(other));
    return isBelowTitles && record.isAfterEmptyRow && !hasData(record) && hasData(below);
  }
  if (record.filled < 2 && !(record.cells.length === 2 && record.cells[0] === '')) return false;
  if (isComment(record) && record.cells.length !== below?.cells.length) return false;
  if (isComment(above) && above.cells.length !== record.cells.length && passed.every(isComment))
    return record.cells.length === (below ?? record).cells.length;
  if (isTitle(above)) {
    const isWide = record.filled > 2 && !record.cells.every(isDatum);
    if (record.isAfterEmptyRow) return isWide || hasOnlyNames(record);
    // Otherwise it is a table of one column, or of two with one header.
    const isFirst = passed.every(({ filled }) => filled === 1 || (isWide && filled === 2));
    return isFirst && hasOnlyNames(record);
  }
  if (record.filled < above.filled || !hasOnlyNames(record)) return false;
  const standsOut = !hasData(record) && hasData(below);
  if (record.filled === above.filled) {
    const areDetails = passed.length <= MOST_DETAILS && passed.some(isDetail);
    const isSetApart =
      record.isAfterEmptyRow || passed.every(({ cells }) => cells[0].endsWith(':'));
    return areDetails && record.filled === 2 && isSetApart && standsOut && !isDetail(record);
  }
  const isFarWider = record.filled >= 2 * above.filled;
  if (record.isAfterEmptyRow) return isFarWider || standsOut;
  // Group names stand right above the names of their columns.
  if (index === current + 1 && standsOut) return true;
  const areDetails = passed.every(({ cells }) => !cells.slice(2).some(Boolean));
  return areDetails && (isFarWider || standsOut) && (above.cells.length === 2 || standsOut);
}

const isComment = ({ cells }: SampledRecord) => cells[0].startsWith('#');

const isTitle = ({ cells, filled }: SampledRecord) =>
  filled === 1 && (cells.length !== 2 || cells[0] !== '');

/** A name and its value, as in `Exported:,2024-01-31`. */
const isDetail = ({ cells }: SampledRecord) =>
  /:$|^(export|generat|creat|report|source|title|period|last updated)/i.test(cells[0]);

/** Whether the header has values of the same kind as the row below it. */
export function seemsToBeData({ cells }: SampledRecord, below?: SampledRecord): boolean {
  const values = cells.flatMap((cell, i) => (isValue(cell) ? [[cell, below?.cells[i] ?? '']] : []));
  const steps = values.slice(1).map(([cell], i) => Number(cell) - Number(values[i][0]));
  const isNumbering = steps.length > 1 && steps.every((step) => step === 1);
  return (
    !isNumbering &&
    values.some(([cell, next]) => (PERIOD.test(cell) ? PERIOD.test(next) : isDatum(next)))
  );
}
