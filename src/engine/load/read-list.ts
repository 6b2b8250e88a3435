import { idHeaders } from '../../formats/property-graph/edge-list.js';
import { detectFormat } from '../../formats/read/detect-format.js';
import type { OpenDocument } from '../../formats/read/open-documents.js';
import type { TableFormat } from '../../formats/formats.js';
import type { Table, TableSettings } from '../../formats/tables/table.js';
import type { Engine } from '../engine.js';
import { readTable } from './read-table.js';

const CHUNK = 1 << 20;

/** A list of edges or nodes is read as any table is. But its ids stay text, so that they agree between files. */
export async function readList(
  engine: Pick<Engine, 'pool' | 'settings'>,
  name: string,
  document: OpenDocument,
  signal?: AbortSignal,
): Promise<Table> {
  const format: TableFormat =
    detectFormat(document.head, false, name) === 'parquet' ? 'parquet' : 'csv';
  const settings: TableSettings = {};
  const onHeaders = (headers: string[]) => {
    const ids = idHeaders(name, headers).map((header) => [header, { type: 'string' }] as const);
    settings.columns = Object.fromEntries(ids);
  };
  try {
    const file = { name, format, chunks: document.chunks(CHUNK) };
    return await readTable(engine, file, settings, { signal, onHeaders });
  } finally {
    await document.close();
  }
}
