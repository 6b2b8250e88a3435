/** Has the workers read the columns of a Parquet file. Its index is at its end, so its bytes are gathered first. */
import { quoted, type RawTable } from '../../../formats/tables/raw-table.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Warning } from '../../../rdf/warnings.js';
import { newBuffer } from '../../../runtime/memory/buffers.js';
import { inBatches } from './in-batches.js';
import type { TableReading } from './table-reading.js';

export async function readParquet(reading: TableReading): Promise<RawTable> {
  const { pool, name, limits, signal, settings } = reading;
  const file = { name, bytes: await gather(reading), limits };
  const { headers, lines } = await pool.run('describeParquet', file, { signal });
  const read = await inBatches(pool, [...headers.keys()], (indexes) =>
    pool.run('readParquetColumns', { ...file, indexes }, { signal }),
  );
  const warnings: Warning[] = [];
  const unread = headers.filter((_, i) => !read[i]);
  if (unread.length === headers.length)
    throw new QuadcubeError('invalid', `${name} has no column that is neither nested nor binary.`);
  if (unread.length > 0) {
    const message = `${name} has columns that are nested, binary or intervals. They were left out.`;
    warnings.push({
      code: 'unread-columns',
      message,
      count: unread.length,
      example: quoted(unread[0]),
    });
  }
  if (settings.separator !== undefined) {
    const message = `${name} is a Parquet file, so a setting for its table has no effect on it.`;
    warnings.push({ code: 'unused-table-setting', message, count: 1, example: '"separator"' });
  }
  const columns = read.filter((column) => column !== undefined);
  return { name, columns, lines, skipped: [], warnings };
}

async function gather({ name, chunks, signal, pool }: TableReading): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  // The pieces and the whole are in memory together, for a moment.
  const most = Math.min(pool.memory.processMemoryLimit / 2, 2 ** 32 - 1);
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    if ((length += chunk.length) > most) {
      const message = `${name} is too large: a Parquet file may have 4 GiB, and half of the process-memory-limit setting. Split it into several files.`;
      throw new QuadcubeError('limit', message);
    }
    pieces.push(new Uint8Array(chunk));
  }
  const bytes = new Uint8Array(newBuffer(length, true));
  for (let piece; (piece = pieces.pop());) bytes.set(piece, (length -= piece.length));
  return bytes;
}
