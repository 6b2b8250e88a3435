/** Has the workers read the columns of a Parquet file. Its index is at its end, so its bytes are gathered first. */
import { quoted, type RawTable } from '../../../formats/tables/raw-table.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Warning } from '../../../rdf/warnings.js';
import { inBatches } from './in-batches.js';
import type { TableReading } from './table-reading.js';
import { wholeFile } from './whole-file.js';

export async function readParquet(reading: TableReading): Promise<RawTable> {
  const { pool, name, limits, signal, settings } = reading;
  const bytes = await wholeFile(reading, 2 ** 32 - 1, 'a Parquet file may have 4 GiB');
  const file = { name, bytes, limits };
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
