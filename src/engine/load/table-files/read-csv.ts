/** Has the workers scan the chunks of a CSV or TSV file as they arrive, and then join them by column. */
import { Byte } from '../../../formats/byte-classes.js';
import {
  fill,
  PeekedSource,
  sourceOfPieces,
  type ByteSource,
} from '../../../formats/read/byte-source.js';
import { toUtf8 } from '../../../formats/read/text/encoding.js';
import { Limits } from '../../../formats/read/limits.js';
import { unclosedQuote, type Layout } from '../../../formats/tables/csv/find-layout.js';
import type { JoinedColumn } from '../../../formats/tables/csv/join-chunks.js';
import { recordChunks } from '../../../formats/tables/csv/record-chunks.js';
import { Shape, type ScannedChunk } from '../../../formats/tables/csv/scan-chunk.js';
import { exampleAt, type RawTable } from '../../../formats/tables/raw-table.js';
import { textAt } from '../../../formats/tables/table.js';
import type { Warning } from '../../../rdf/warnings.js';
import { newBuffer, newIds } from '../../../runtime/memory/buffers.js';
import { inBatches } from './in-batches.js';
import type { TableReading } from './table-reading.js';

/**
 * The bytes that one task scans. A chunk's dictionaries then stay in the processor's cache, and its
 * codes mostly fit 16 bits.
 */
const CHUNK_BYTES = 1 << 20;
/** The bytes in which the header is looked for. */
const HEAD_BYTES = 1 << 20;

export async function readCsv(reading: TableReading): Promise<RawTable> {
  const { pool, name, signal } = reading;
  const { layout, chunks } = await scanFile(reading);
  const { lines, shapes, quotes } = placeRows(layout, chunks);
  if (quotes.length > 0 && layout.separator !== Byte.Tab) throw unclosedQuote(name, quotes[0]);
  const parts = chunks.map(({ rows, codes, texts, textsBefore }) => ({
    rows,
    codes,
    texts,
    textsBefore,
  }));
  const joined = await inBatches(
    pool,
    layout.headers.map((header, index) => ({ header, index })),
    (columns) => pool.run('joinCsvChunks', { chunks: parts, columns }, { signal }),
  );
  const columns = joined.map(({ header, values, codes, totalLabels }) => ({
    header,
    values,
    codes,
    totalLabels,
  }));
  const separator = String.fromCharCode(layout.separator);
  const table: RawTable = { name, separator, columns, lines, skipped: [], warnings: [] };
  const rows = { table, shapes, isHeaderDoubtful: layout.isHeaderDoubtful };
  const { skipped, warnings } = await pool.run('checkCsvRows', rows, { signal });
  if (quotes.length > 0) {
    const message = `${name} has quotes that may not be meant to enclose a cell. Check that these lines were split as intended.`;
    warnings.push({
      code: 'stray-quotes',
      message,
      count: quotes.length,
      example: `line ${quotes[0]}`,
    });
  }
  warnings.push(...encodingWarnings(table, joined));
  return { ...table, skipped, warnings: [...layout.warnings, ...warnings] };
}

async function scanFile(
  reading: TableReading,
): Promise<{ layout: Layout; chunks: ScannedChunk[] }> {
  const { pool, name, signal, limits, chunkBytes = CHUNK_BYTES } = reading;
  const raw = sourceOfPieces(reading.chunks);
  try {
    const text = await toUtf8(await PeekedSource.of(raw), name, false);
    const room = text.isWhole ? text.head.length + 1 : HEAD_BYTES;
    const buffer = new Uint8Array(newBuffer(room, true));
    const head = buffer.subarray(0, await fill(text, buffer, 0));
    const start = {
      name,
      head,
      isWhole: head.length < room,
      separator: reading.settings.separator,
    };
    const layout = await pool.run('findCsvLayout', start, { signal });

    const { separator, width, namedWidth } = layout;
    const rows = continued(head.subarray(layout.offset), start.isWhole ? undefined : text);
    const size = start.isWhole ? Math.min(chunkBytes, room) : chunkBytes;
    const spare: ArrayBufferLike[] = [];
    const scans: Promise<ScannedChunk>[] = [];
    for await (const bytes of recordChunks(
      rows,
      separator,
      size,
      new Limits(name, limits),
      spare,
    )) {
      const input = { name, bytes, layout: { separator, width, namedWidth }, limits };
      const scan = pool.run('scanCsvChunk', input, { signal });
      // A failure surfaces in its turn, below.
      scan.then(() => spare.push(bytes.buffer)).catch(() => {});
      scans.push(scan);
      await scans.at(-2 * pool.size - 1);
    }
    return { layout, chunks: await Promise.all(scans) };
  } finally {
    await raw.close();
  }
}

function continued(first: Uint8Array, rest: ByteSource | undefined): ByteSource {
  return {
    async read(into) {
      if (first.length === 0) return rest ? await rest.read(into) : 0;
      const part = first.subarray(0, into.length);
      into.set(part);
      first = first.subarray(part.length);
      return part.length;
    },
    close: () => Promise.resolve(),
  };
}

/** From each chunk's own count of lines to the file's. */
function placeRows(layout: Layout, chunks: ScannedChunk[]) {
  const rows = chunks.reduce((sum, chunk) => sum + chunk.rows, 0);
  const lines = newIds(rows, true);
  const shapes = new Uint8Array(newBuffer(rows, true));
  const quotes: number[] = [];
  let { line } = layout;
  let [row, isAfterEmptyRow] = [0, false];
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.rows; i++) lines[row + i] = line + chunk.linesBefore[i];
    shapes.set(chunk.shapes, row);
    if (isAfterEmptyRow && chunk.rows > 0) shapes[row] |= Shape.AfterEmptyRow;
    for (const before of chunk.doubtfulQuotes) quotes.push(line + before);
    isAfterEmptyRow = chunk.endsWithEmptyRow;
    row += chunk.rows;
    line += chunk.lines;
  }
  return { lines, shapes, quotes };
}

function encodingWarnings(table: RawTable, columns: JoinedColumn[]): Warning[] {
  const column = columns.find(({ garbled }) => garbled.length > 0);
  if (!column) return [];
  const [code] = column.garbled;
  const message = `${table.name} is not UTF-8, and was read as Windows-1252, which some values do not look like. Convert it to UTF-8, for example with iconv.`;
  const count = columns.reduce((sum, { garbled }) => sum + garbled.length, 0);
  const example = exampleAt(table, column.codes.indexOf(code), textAt(column.values, code));
  return [{ code: 'doubtful-encoding', message, count, example }];
}
