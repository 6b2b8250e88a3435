/** A table between its file and its triples: typed, and stored by column. */
import type { Warning } from '../../rdf/warnings.js';

export const COLUMN_TYPES = [
  'integer',
  'decimal',
  'double',
  'boolean',
  'date',
  'dateTime',
  'string',
  'geometry',
] as const;

/** Each is the local name of an XML Schema datatype, but for `geometry`, which is `geo:wktLiteral`. */
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** What a definition may say about how a table is written. All else is found out from the file. */
export interface TableSettings {
  separator?: string;
  decimal?: '.' | ',';
  /** The words that mean "no value", in every column. */
  missing?: string[];
  /** By header. */
  columns?: Record<string, { type?: ColumnType; format?: string }>;
  /** The headers of the columns that are links, where `NA` and the like are missing. */
  linked?: string[];
  /** The header of the key, where a stray word among numbers is a value. */
  key?: string;
}

/** Texts in UTF-8, end to end: the one numbered `i`, from 1, is `bytes[ends[i - 1]..ends[i])`. */
export interface PackedTexts {
  bytes: Uint8Array;
  /** Starts with 0. */
  ends: Uint32Array;
}

export interface Column {
  /** Not empty, and no other column's. */
  header: string;
  type: ColumnType;
  /** The distinct values, as lexical forms of the type, without escapes. */
  values: PackedTexts;
  /** Each row's value by its number, or 0 where it has none. */
  codes: Uint32Array;
  /** Words such as `NA` that are values in this column of text, and missing in another column. */
  keptWords?: string[];
}

/** Its large arrays are in shared memory, so it passes between threads at no cost. */
export interface Table {
  rows: number;
  columns: Column[];
  /** The line of the file on which each row starts; in Parquet and GeoJSON, its number. */
  lines: Uint32Array;
  warnings: Warning[];
  /** The words that were read as "no value" in some column, although no setting named them. */
  missingWords?: string[];
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const countTexts = ({ ends }: PackedTexts): number => ends.length - 1;

export function textAt({ bytes, ends }: PackedTexts, code: number): string {
  return decoder.decode(bytes.subarray(ends[code - 1], ends[code]));
}
