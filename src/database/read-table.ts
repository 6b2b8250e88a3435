/** From the bytes of a table's file to its typed columns. */
import { parse } from 'csv-parse/sync';
import type { Column, ColumnType, Table, TableSettings } from '../formats/tables/table.js';
import { QuadcubeError } from '../rdf/errors.js';
import { newBuffer, newIds } from '../store/buffers.js';
import type { Engine } from './engine.js';

export interface TableFile {
  name: string;
  format: 'csv' | 'tsv' | 'parquet';
  /** Decompressed, and not yet decoded. */
  chunks: AsyncIterable<Uint8Array>;
}

export interface ReadTableOptions {
  signal?: AbortSignal;
  /** By header, the types of the table that the file is added to. A column takes its type if its values fit. */
  stored?: Record<string, ColumnType>;
}

const MISSING = /^(NA|N\/A|NULL|#N\/A)$/;
const PATTERNS: [ColumnType, RegExp][] = [
  ['integer', /^-?(0|[1-9]\d{0,17})$/],
  ['decimal', /^-?(0|[1-9]\d{0,17})(\.\d+)?$/],
  ['boolean', /^(true|false)$/],
  ['date', /^\d{4}-\d\d-\d\d$/],
  ['dateTime', /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ?$/],
];

export async function readTable(
  _engine: Pick<Engine, 'pool' | 'settings'>,
  file: TableFile,
  settings: TableSettings,
  options: ReadTableOptions = {},
): Promise<Table> {
  if (file.format === 'parquet') throw new QuadcubeError('unsupported', 'Parquet is not read.');
  const pieces: Uint8Array[] = [];
  for await (const chunk of file.chunks) pieces.push(Buffer.from(chunk));
  options.signal?.throwIfAborted();
  const delimiter = settings.separator ?? (file.format === 'tsv' ? '\t' : ',');
  const [headers, ...rows] = parse(Buffer.concat(pieces), {
    delimiter,
    bom: true,
    skip_empty_lines: true,
  });
  const columns = headers.map((header, i): Column => {
    const isMissing = (text: string) => settings.missing?.includes(text) ?? MISSING.test(text);
    const distinct = [...new Set(rows.map((row) => row[i]))].filter((text) => text !== '');
    const present = distinct.filter((text) => !isMissing(text));
    const found = PATTERNS.find(([, pattern]) => present.every((text) => pattern.test(text)));
    const type = settings.columns?.[header]?.type ?? found?.[0] ?? 'string';
    const keepsAll = type === 'string' && !settings.missing && !settings.linked?.includes(header);
    const texts = keepsAll ? distinct : present;
    const numbers = new Map(texts.map((text, at) => [text, at + 1]));
    const codes = newIds(rows.length, true);
    rows.forEach((row, at) => (codes[at] = numbers.get(row[i]) ?? 0));
    const ends = newIds(texts.length + 1, true);
    texts.forEach((text, at) => (ends[at + 1] = ends[at] + Buffer.byteLength(text)));
    const bytes = new Uint8Array(newBuffer(ends[texts.length], true));
    bytes.set(Buffer.from(texts.join('')));
    return { header, type, values: { bytes, ends }, codes };
  });
  const lines = newIds(rows.length, true);
  rows.forEach((_, at) => (lines[at] = at + 2));
  return { rows: rows.length, columns, lines, warnings: [] };
}
