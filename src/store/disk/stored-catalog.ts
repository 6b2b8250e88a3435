/**
 * Commits changes to the catalog. A short one is replaced whole. A long one has a log of its own, and
 * is replaced only when that has as many changes as the catalog has entries. So the cost of a
 * commit does not grow with the number of datasets.
 */
import {
  readCatalog,
  replaceCatalog,
  writeCatalog,
  type CatalogData,
  type CatalogEntry,
} from './catalog-file.js';
import type { Directory } from './files/directory.js';
import { ignore } from './files/faults.js';
import { FORMAT } from './format.js';
import { readLog, type LogContents } from './log/log-reader.js';
import { Log, newMark } from './log/log.js';
import type { OpenLogs } from './log/open-logs.js';

/** The most entries of a catalog that is replaced whole. They fill about one block of a disk. */
export const LONGEST_WITHOUT_LOG = 16;

/** A record of the catalog's log. */
type CatalogChange = { put: CatalogEntry } | { drop: string };

/** The catalog with the changes of its log. */
export interface FoundCatalog extends CatalogData {
  logContents?: LogContents;
}

export async function findCatalog(directory: Directory): Promise<FoundCatalog> {
  const catalog = await readCatalog(directory);
  if (!catalog.log) return catalog;
  const entries = new Map(catalog.datasets.map((entry) => [entry.name, entry]));
  const logContents = await readLog(directory, catalog.log, 0, (record) => {
    if (record.length === 0) return;
    const change = JSON.parse(new TextDecoder().decode(record)) as CatalogChange;
    if ('put' in change) entries.set(change.put.name, change.put);
    else entries.delete(change.drop);
  });
  return { ...catalog, datasets: [...entries.values()], logContents };
}

/** The catalog on disk. Its methods are to be called one at a time. */
export class StoredCatalog {
  format: number;
  /** The log that the catalog on disk may name. */
  private logName: string | undefined;
  /** That log, if we began it and it is certain to be named, and how many more changes it takes. */
  private open: { log: Log; room: number } | undefined;

  /** `entries` gives the datasets as they are before the change at hand. */
  constructor(
    private readonly logs: OpenLogs,
    found: CatalogData,
    private readonly entries: () => CatalogEntry[],
    private readonly longestWithoutLog: number,
  ) {
    this.format = found.format;
    this.logName = found.log?.name;
  }

  get hasLog(): boolean {
    return this.logName !== undefined;
  }

  async commit(change: CatalogChange): Promise<void> {
    const { directory } = this.logs;
    if (directory.refusal) throw directory.refusal;
    if (!this.open || this.open.room === 0) {
      const [name, added] = 'put' in change ? [change.put.name, [change.put]] : [change.drop, []];
      return this.replace([...this.entries().filter((entry) => entry.name !== name), ...added]);
    }
    const { log } = this.open;
    // The files that the change names must not be able to go missing once it is logged.
    await directory.sync();
    await log.append(log.next, Buffer.from(JSON.stringify(change)));
    this.open.room--;
    // An empty frame follows the change, so that damage to it cannot pass for a torn write and lose a dataset.
    await log.append(log.next, new Uint8Array(0)).catch(ignore);
  }

  /** In the current format, whichever it had. If this fails, the catalog stays as it was. */
  async replace(datasets: CatalogEntry[]): Promise<void> {
    const { directory } = this.logs;
    await this.endLog();
    const log =
      datasets.length > this.longestWithoutLog
        ? new Log(this.logs, directory.newName('entries'), newMark(), [], 0)
        : undefined;
    try {
      if (log) await directory.create(log.file.name, []);
      const before = { format: this.format, datasets: this.entries() };
      await replaceCatalog(directory, before, { format: FORMAT, datasets, log: log?.file });
    } catch (error) {
      if (log) await directory.discard(log.file.name);
      throw error;
    }
    await this.discardLog();
    this.format = FORMAT;
    this.logName = log?.file.name;
    this.open = log && { log, room: datasets.length };
  }

  /** With `rewrite`, the catalog is left whole, with the length that each dataset's log has now. */
  async close(rewrite: boolean): Promise<void> {
    await this.endLog();
    if (!rewrite) return;
    await writeCatalog(this.logs.directory, { format: this.format, datasets: this.entries() });
    await this.discardLog();
  }

  private async endLog(): Promise<void> {
    await this.open?.log.rest();
    this.open = undefined;
  }

  private async discardLog(): Promise<void> {
    if (this.logName) await this.logs.directory.discard(this.logName);
  }
}
