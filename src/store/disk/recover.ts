/** Opening a folder: everything is read and checked before anything is repaired. */
import type { SnapshotData } from '../snapshot.js';
import { NEXT_CATALOG, type CatalogEntry } from './catalog-file.js';
import { CheckpointReader, type Checkpoint } from './checkpoint.js';
import { NUMBERED_NAME, type Directory } from './files/directory.js';
import { ignore } from './files/faults.js';
import { readLog, type LogContents, type LogFile } from './log/log-reader.js';
import type { SharedFiles } from './shared-files.js';
import { findCatalog, type FoundCatalog } from './stored-catalog.js';

/** A dataset as it was found. */
export interface Stored {
  snapshot: SnapshotData;
  sequence: number;
  /** The changes `sequence + 1`, `sequence + 2`, …, each in a buffer of its own. */
  records: Uint8Array[];
}

export interface Found extends LogContents {
  entry: CatalogEntry;
  checkpoint: Checkpoint;
  stored: Stored;
}

export interface Findings {
  catalog: FoundCatalog;
  datasets: Found[];
}

export async function readFolder(directory: Directory, shared: SharedFiles): Promise<Findings> {
  const catalog = await findCatalog(directory);
  const checkpoints = new CheckpointReader(directory, shared);
  const found: Found[] = [];
  for (const entry of catalog.datasets) {
    const { sequence } = entry;
    const { snapshot, checkpoint } = await checkpoints.read(entry.checkpoint);
    const records: Uint8Array[] = [];
    const log = await readLog(directory, entry.log, sequence, (record) => {
      records.push(new Uint8Array(record));
    });
    found.push({ ...log, entry, checkpoint, stored: { snapshot, sequence, records } });
  }
  return { catalog, datasets: found };
}

/** Cuts off torn frames and removes waste. */
export async function repair(directory: Directory, findings: Findings): Promise<void> {
  await syncLogs(directory, findings, { cutsTorn: true });
  const needed = new Set(logsOf(findings).map(({ file }) => file.name));
  for (const { checkpoint } of findings.datasets)
    for (const file of checkpoint.files) needed.add((await file.written).name);
  for (const name of await directory.list()) {
    const isWaste = NUMBERED_NAME.test(name) ? !needed.has(name) : name === NEXT_CATALOG;
    if (isWaste) await directory.discard(name);
  }
}

/** What a killed process wrote can be read without being on the disk yet, so all that we rely on is synced. */
export async function syncLogs(
  directory: Directory,
  findings: Findings,
  { cutsTorn }: { cutsTorn: boolean },
): Promise<void> {
  await directory.sync();
  for (const { file, frames, torn } of logsOf(findings)) {
    const log = await directory.open(file.name, 'update');
    try {
      if (torn > 0 && cutsTorn) await log.truncate(frames.at(-1)?.end ?? 0);
      await log.sync();
    } finally {
      await log.close().catch(ignore);
    }
  }
}

export function noticesOf(findings: Findings): string[] {
  return logsOf(findings)
    .filter(({ torn }) => torn > 0)
    .map(
      ({ owner, file, torn }) =>
        `The log of ${owner} (${file.name}) ends in a write that was never finished. ` +
        `Its ${torn} bytes were dropped.`,
    );
}

function logsOf({
  catalog,
  datasets,
}: Findings): (LogContents & { owner: string; file: LogFile })[] {
  const logs = datasets.map(({ entry, frames, torn }) => ({
    owner: `the dataset "${entry.name}"`,
    file: entry.log,
    frames,
    torn,
  }));
  const { log: file, logContents } = catalog;
  return file && logContents ? [{ owner: 'the catalog', file, ...logContents }, ...logs] : logs;
}
