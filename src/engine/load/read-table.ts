/**
 * From the bytes of a table's file to its typed columns: its cells as they are spelled, then which
 * rows are data, then each column's type. The workers do all three.
 */
import type { TableFormat } from '../../formats/formats.js';
import { nameColumns } from '../../formats/tables/headers.js';
import { quoted, withoutRows, type RawTable } from '../../formats/tables/raw-table.js';
import type { ColumnType, Table, TableSettings } from '../../formats/tables/table.js';
import type { TypedColumn, TypingContext } from '../../formats/tables/typing/column-reader.js';
import { unknownName } from '../../olap/refusal.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Engine } from '../engine.js';
import { inBatches } from './table-files/in-batches.js';
import { readCsv } from './table-files/read-csv.js';
import { readGeoJson } from './table-files/read-geojson.js';
import { readParquet } from './table-files/read-parquet.js';
import type { TableReading } from './table-files/table-reading.js';

export interface TableFile {
  name: string;
  format: TableFormat;
  /** Decompressed, and not yet decoded. */
  chunks: AsyncIterable<Uint8Array>;
}

export interface ReadTableOptions {
  signal?: AbortSignal;
  /** By header, the types of the table that the file is added to. A column takes its type if its values fit. */
  stored?: Record<string, ColumnType>;
  /** Told the headers before any column is typed. It may refuse them. */
  onHeaders?: (headers: string[]) => void;
  /** How much text one task scans. The table does not depend on it. */
  chunkBytes?: number;
}

type Typing = Pick<TableReading, 'pool' | 'name' | 'settings' | 'signal'>;

const READERS = { csv: readCsv, tsv: readCsv, parquet: readParquet, geojson: readGeoJson };

export async function readTable(
  { pool, settings: { limits } }: Pick<Engine, 'pool' | 'settings'>,
  { name, format, chunks }: TableFile,
  settings: TableSettings,
  { signal, stored, onHeaders, chunkBytes }: ReadTableOptions = {},
): Promise<Table> {
  const reading = { pool, name, chunks, settings, limits, signal, chunkBytes };
  return typeTable(reading, await READERS[format](reading), { stored, onHeaders });
}

/** `hasTotals` is false if all of its rows are known to be data. */
export async function typeTable(
  reading: Typing,
  written: RawTable,
  { stored = {}, onHeaders, hasTotals = true }: ReadTableOptions & { hasTotals?: boolean },
): Promise<Table> {
  const { pool, name, settings, signal } = reading;
  const named = nameColumns(name, written.columns);
  const raw = { ...written, columns: named.columns };
  onHeaders?.(raw.columns.map(({ header }) => header));
  checkHeaders(raw, settings);
  const { skipped, warnings } = hasTotals ? await pool.run('findTotalRows', raw, { signal }) : raw;
  const typed = await typeColumns(reading, { ...raw, skipped }, stored);

  const missingWords = [...new Set(typed.flatMap((column) => column.missingWords))];
  const kept = typed.map((column) => keptWordWarnings(name, column, missingWords));
  const lines = withoutRows(raw.lines, skipped);
  return {
    rows: lines.length,
    columns: typed.map(({ column, keptWords }) => {
      const words = keptWords.map(({ word }) => word).filter((word) => missingWords.includes(word));
      return words.length > 0 ? { ...column, keptWords: words } : column;
    }),
    lines,
    warnings: [warnings, named.warnings, ...typed.map((one) => one.warnings), ...kept].flat(),
    missingWords,
  };
}

function checkHeaders({ name, columns }: RawTable, settings: TableSettings): void {
  const headers = columns.map(({ header }) => header);
  const named = { columns: Object.keys(settings.columns ?? {}), links: settings.linked ?? [] };
  for (const [setting, names] of Object.entries(named)) {
    const unknown = names.find((header) => !headers.includes(header));
    if (unknown === undefined) continue;
    const problem = unknownName('column', unknown, headers);
    throw new QuadcubeError('invalid', `The setting "${setting}" does not fit ${name}. ${problem}`);
  }
}

/** A column that is ambiguous by itself is read again, with what the others showed. */
async function typeColumns(
  { pool, settings, signal }: Typing,
  { columns: all, name, separator, lines, skipped }: RawTable,
  stored: TypingContext['stored'],
): Promise<TypedColumn[]> {
  const table = { name, separator, lines, skipped };
  const type = (chosen: typeof all, evidence?: TypingContext['evidence']) => {
    const context = { table, settings, stored, evidence };
    return inBatches(pool, chosen, (columns) =>
      pool.run('typeColumns', { columns, context }, { signal }),
    );
  };
  const first = await type(all);
  const evidence = first.flatMap((typed) => typed?.evidence ?? []);
  const second = await type(
    all.filter((_, i) => !first[i]),
    evidence,
  );
  return first.map((typed) => typed ?? second.shift()!);
}

function keptWordWarnings(name: string, typed: TypedColumn, missingWords: string[]): Warning[] {
  const { header } = typed.column;
  return typed.keptWords
    .filter(({ word }) => missingWords.includes(word))
    .map(({ word, count, example }) => {
      const message = `Column ${quoted(header)} of ${name} keeps ${quoted(word)} as text, though it means no value in other columns. List it in "missing", or set "columns.${header}.type" to string.`;
      return { code: 'missing-word-kept', message, count, example };
    });
}
