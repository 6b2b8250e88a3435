/** Has a worker read a GeoJSON file, which is parsed as one string. */
import type { RawTable } from '../../../formats/tables/raw-table.js';
import type { TableReading } from './table-reading.js';
import { wholeFile } from './whole-file.js';

export async function readGeoJson(reading: TableReading): Promise<RawTable> {
  const { pool, name, limits, signal, settings } = reading;
  const bytes = await wholeFile(reading, 500 * 2 ** 20, 'a GeoJSON file may have 500 MiB');
  const table = await pool.run('readFeatures', { name, bytes, limits }, { signal });
  if (settings.separator !== undefined) {
    const message = `${name} is a GeoJSON file, so a setting for its table has no effect on it.`;
    table.warnings.push({
      code: 'unused-table-setting',
      message,
      count: 1,
      example: '"separator"',
    });
  }
  return table;
}
