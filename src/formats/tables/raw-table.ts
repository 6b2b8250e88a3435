/** A table as its file has it: every row, and every cell still as it is spelled. */
import type { Warning } from '../../rdf/warnings.js';
import type { ColumnType, PackedTexts } from './table.js';

export interface RawColumn {
  header: string;
  /** Distinct, in UTF-8, and in the order of their first rows. */
  values: PackedTexts;
  codes: Uint32Array;
  /** By code, how many rows have the value, if `codes` is for only some of the file's rows. */
  weights?: Uint32Array;
  /** The type that the file itself states. Then the values are its canonical forms. */
  type?: ColumnType;
  /** The codes of the values that may mark a row as a total. */
  totalLabels: number[];
}

export interface RawTable {
  /** Of the file. */
  name: string;
  /** Nothing for Parquet and GeoJSON. */
  separator?: string;
  columns: RawColumn[];
  lines: Uint32Array;
  /** The rows that are no data, in rising order. */
  skipped: number[];
  warnings: Warning[];
}

/** What is needed to say where a row is. */
export type RowPlaces = Pick<RawTable, 'name' | 'separator' | 'lines'>;

const LONGEST_SHOWN = 60;

export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
}

export function placeOf({ separator, lines }: RowPlaces, row: number): string {
  return `${separator === undefined ? 'row' : 'line'} ${lines[row]}`;
}

/** A warning's example. */
export function exampleAt(places: RowPlaces, row: number, text: string): string {
  return `${quoted(text)} in ${placeOf(places, row)}`;
}

/** Closes the gaps that `skipped` leaves, in place. */
export function withoutRows(column: Uint32Array, skipped: readonly number[]): Uint32Array {
  skipped.forEach((row, i) => column.copyWithin(row - i, row + 1, skipped[i + 1] ?? column.length));
  return column.subarray(0, column.length - skipped.length);
}
