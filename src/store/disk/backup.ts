import { copyArrays, type ArrayFile } from './files/array-file.js';
import { CATALOG, NEXT_CATALOG, writeCatalog, type CatalogData } from './catalog-file.js';
import { claimEmpty } from './claim.js';
import type { Directory } from './files/directory.js';
import { ignore } from './files/faults.js';
import { readLog } from './log/log-reader.js';

/**
 * Copies the files, and of each log as much as its entry says. The catalog comes last, so a backup
 * that was cut off cannot be mistaken for a whole one.
 */
export async function writeBackup(
  from: Directory,
  to: Directory,
  catalog: CatalogData,
  files: ArrayFile[],
): Promise<void> {
  const entries = catalog.datasets;
  const lock = await claimEmpty(to);
  try {
    for (const file of files) await copyArrays(from, to, file);
    for (const { log, sequence } of entries) {
      await to.create(log.name, from.chunks(log.name, 0, log.bytes));
      await readLog(to, log, sequence, ignore);
    }
    await writeCatalog(to, catalog);
    await lock.sweep();
  } catch (error) {
    const copies = [...files, ...entries.map(({ log }) => log)].map(({ name }) => name);
    for (const name of [CATALOG, NEXT_CATALOG, ...copies]) await to.discard(name);
    throw error;
  } finally {
    await lock.release();
  }
}
