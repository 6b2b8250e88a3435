import { resolve } from 'node:path';
import { QuadcubeError } from '../../runtime/errors.js';
import type { SnapshotData } from '../snapshot.js';
import { Turns } from '../../runtime/turns.js';
import { writeBackup } from './backup.js';
import type { CatalogEntry } from './catalog-file.js';
import { writeCheckpoint, type Checkpoint } from './checkpoint.js';
import { checkForReading, claimForWriting } from './claim.js';
import { Directory } from './files/directory.js';
import { explain, ignore } from './files/faults.js';
import { SYSTEM_FILES, type FileLayer } from './files/file-layer.js';
import { FORMAT } from './format.js';
import type { Lock } from './files/lock.js';
import { Log, newMark } from './log/log.js';
import { OpenLogs } from './log/open-logs.js';
import { noticesOf, readFolder, repair, syncLogs, type Findings, type Stored } from './recover.js';
import { releaseAll, SharedFiles } from './shared-files.js';
import { LONGEST_WITHOUT_LOG, StoredCatalog } from './stored-catalog.js';
import { upgrade } from './upgrade.js';

export type { FileLayer, Stored };

export interface FolderOptions {
  files?: FileLayer;
  /** The folder must exist and not be in use, and is neither locked nor altered. */
  readOnly?: boolean;
  /** Told when the folder is upgraded. */
  notify?: (message: string) => void;
  /** A catalog of more entries than this gets a log. */
  longestWithoutLog?: number;
}

export interface OpenedFolder {
  folder: DataFolder;
  datasets: Map<string, Stored>;
  /** What whoever runs the database should be told. */
  notices: string[];
}

/** A dataset, from its creation to its drop. One that is created again under its name is another object. */
interface Dataset {
  sequence: number;
  checkpoint: Checkpoint;
  readonly log: Log;
  isBeingDropped?: boolean;
}

const DATASET_NAME = /^[A-Za-z0-9][\w.-]{0,63}$/;

/**
 * Keeps datasets on disk, each as a checkpoint and a log of the changes since. A dataset's states
 * are numbered by a sequence. What a method has resolved survives a crash, and what it has rejected
 * has not happened. docs/data-folder.md has the format.
 */
export class DataFolder {
  private readonly datasets = new Map<string, Dataset>();
  private readonly logs: OpenLogs;
  private readonly catalog: StoredCatalog;
  /** Whatever changes the catalog takes a turn. */
  private readonly commits = new Turns();
  private readonly running = new Set<Promise<unknown>>();
  /** Files that are of no more use once the backups under way are done. */
  private readonly obsolete: (() => Promise<void>)[] = [];
  private backups = 0;
  /** Whether a log is longer than the catalog says. */
  private hasGrown: boolean;
  /** What a folder of an earlier format held, until it has been upgraded. */
  private outdated: Findings | undefined;
  private upgrading: Promise<void> | undefined;
  private closed: Promise<void> | undefined;

  private constructor(
    private readonly directory: Directory,
    private readonly shared: SharedFiles,
    private readonly lock: Lock | undefined,
    findings: Findings,
    private readonly options: FolderOptions,
  ) {
    const { catalog, datasets: found } = findings;
    const { longestWithoutLog = LONGEST_WITHOUT_LOG } = options;
    this.logs = new OpenLogs(directory);
    this.catalog = new StoredCatalog(this.logs, catalog, () => this.entries(), longestWithoutLog);
    if (catalog.format < FORMAT) this.outdated = findings;
    for (const { entry, checkpoint, frames } of found) {
      const { sequence, log: file } = entry;
      const log = new Log(this.logs, file.name, file.mark, frames, frames.at(-1)?.last ?? sequence);
      this.datasets.set(entry.name, { sequence, checkpoint, log });
    }
    this.hasGrown = found.some(({ entry }) => this.logBytes(entry.name) > entry.log.bytes);
  }

  /** A folder of an earlier format is not altered until the first write, which upgrades it. */
  static async open(path: string, options: FolderOptions = {}): Promise<OpenedFolder> {
    const { files = SYSTEM_FILES, readOnly = false } = options;
    const directory = directoryAt(files, path);
    const shared = new SharedFiles(directory);
    let lock: Lock | undefined;
    try {
      if (readOnly) await checkForReading(directory);
      else lock = await claimForWriting(directory);
      const found = await readFolder(directory, shared).finally(async () => {
        // A writer that has started since may have replaced files, which would look like damage.
        if (readOnly) await checkForReading(directory);
      });
      if (lock && found.catalog.format < FORMAT) {
        await syncLogs(directory, found, { cutsTorn: false });
      } else if (lock) {
        await repair(directory, found);
        await lock.sweep();
      } else {
        directory.refusal = new QuadcubeError(
          'forbidden',
          'The data folder is open for reading only.',
        );
      }
      return {
        folder: new DataFolder(directory, shared, lock, found, options),
        datasets: new Map(found.datasets.map(({ entry, stored }) => [entry.name, stored])),
        notices: [...noticesOf(found), ...(lock?.notice ? [lock.notice] : [])],
      };
    } catch (error) {
      await lock?.release();
      throw explain(`The data folder ${directory.path} cannot be opened`, error);
    }
  }

  /** Whether it has an earlier format, so that only a write which a user asked for should be made. */
  get isOutdated(): boolean {
    return this.outdated !== undefined;
  }

  /**
   * Logs the change that leads to state `sequence`. Calls come in order and need not wait for each
   * other. If one fails, so do all that are waiting, and the next must follow the last that did not.
   */
  append(name: string, sequence: number, record: Uint8Array): Promise<void> {
    return this.write('The change was not saved', () => {
      const dataset = this.toChange(name);
      if (!dataset || dataset.isBeingDropped) {
        throw new QuadcubeError('not-found', `There is no dataset named "${name}".`);
      }
      this.hasGrown = true;
      return dataset.log.append(sequence, record);
    });
  }

  /**
   * Stores `snapshot` as state `sequence`: a new dataset, a state beyond the log's end, or one that
   * the log has, while appends go on. Overtaken by a later checkpoint or a drop, it has no effect.
   */
  checkpoint(name: string, sequence: number, snapshot: SnapshotData): Promise<void> {
    return this.write('The dataset was not saved', async () => {
      if (!Number.isSafeInteger(sequence) || sequence < 0) {
        throw new RangeError(`${sequence} is not a sequence number.`);
      }
      const meant = this.toChange(name);
      const checkpoint = await writeCheckpoint(this.shared, snapshot);
      try {
        await this.commits.take(() => this.commit(name, meant, sequence, checkpoint));
      } finally {
        await releaseAll(checkpoint.files);
        await this.removeObsolete();
      }
    });
  }

  /** Does nothing if there is no such dataset. */
  drop(name: string): Promise<void> {
    return this.write('The dataset was not dropped', async () => {
      const dataset = this.toChange(name);
      if (!dataset) return;
      dataset.isBeingDropped = true;
      try {
        await dataset.log.rest();
        await this.commits.take(async () => {
          if (this.datasets.get(name) !== dataset) return;
          await this.catalog.commit({ drop: name });
          this.datasets.delete(name);
          this.retire(dataset.checkpoint, dataset.log.file.name);
        });
      } finally {
        dataset.isBeingDropped = false;
      }
      await this.removeObsolete();
    });
  }

  /** How much log a checkpoint of the newest state would save. */
  logBytes(name: string): number {
    return this.datasets.get(name)?.log.bytes ?? 0;
  }

  /** Makes a missing or empty folder a copy of all datasets as they are at one moment of the call. */
  backup(target: string): Promise<void> {
    return this.run('The backup failed', async () => {
      const to = directoryAt(this.directory.files, target);
      this.backups++;
      try {
        const [catalog, held] = await this.commits.take(() => {
          const all = [...this.datasets.values()].flatMap(({ checkpoint }) => checkpoint.files);
          const now = { format: this.catalog.format, datasets: this.entries() };
          return Promise.resolve([now, new Set(all)] as const);
        });
        const files = await Promise.all([...held].map((file) => file.written));
        await writeBackup(this.directory, to, catalog, files);
      } finally {
        this.backups--;
        await this.removeObsolete();
      }
    });
  }

  /** Waits for all that is under way, and unlocks the folder. */
  close(): Promise<void> {
    return (this.closed ??= (async () => {
      await Promise.allSettled(this.running);
      for (const { log } of this.datasets.values()) await log.rest();
      // Once the catalog has the logs' lengths, damage to their ends cannot pass for a torn write.
      const isBehind = this.hasGrown || this.catalog.hasLog;
      await this.catalog.close(isBehind && !this.outdated && !this.directory.refusal).catch(ignore);
      await this.lock?.release();
    })());
  }

  private async commit(
    name: string,
    meant: Dataset | undefined,
    sequence: number,
    checkpoint: Checkpoint,
  ): Promise<void> {
    const current = this.datasets.get(name);
    if ((meant && meant !== current) || (current && current.sequence > sequence)) return;
    const log = current?.log ?? new Log(this.logs, '', newMark(), [], sequence);
    const oldLog = log.file.name;
    await log.restartAfter(sequence, (file) =>
      this.catalog.commit({ put: { name, sequence, checkpoint: checkpoint.root, log: file } }),
    );
    for (const file of checkpoint.files) file.hold();
    if (current) this.retire(current.checkpoint, oldLog);
    this.datasets.set(name, Object.assign(current ?? { log }, { sequence, checkpoint }));
  }

  /** Writes that wait for the upgrade keep their order. If it fails, the next write tries again. */
  private write(failure: string, task: () => Promise<void>): Promise<void> {
    return this.run(failure, () => {
      const { outdated, directory, shared } = this;
      if (directory.refusal) throw directory.refusal;
      if (!outdated) return task();
      if (!this.upgrading) {
        const { notify = ignore } = this.options;
        const commit = (checkpoints: Map<string, Checkpoint>) => this.commitUpgrade(checkpoints);
        this.upgrading = upgrade(outdated, { directory, shared, notify, commit });
        this.upgrading.then(
          () => (this.outdated = undefined),
          () => (this.upgrading = undefined),
        );
      }
      return this.upgrading.then(task);
    });
  }

  private async commitUpgrade(checkpoints: Map<string, Checkpoint>): Promise<void> {
    await this.commits.take(async () => {
      await this.catalog.replace(
        this.entries().map((entry) => ({
          ...entry,
          checkpoint: checkpoints.get(entry.name)!.root,
        })),
      );
      for (const [name, dataset] of this.datasets) {
        const { files } = dataset.checkpoint;
        this.obsolete.push(() => releaseAll(files));
        dataset.checkpoint = checkpoints.get(name)!;
      }
    });
    await this.removeObsolete();
    await this.lock?.sweep();
  }

  private entries(): CatalogEntry[] {
    return [...this.datasets].map(([name, { sequence, checkpoint, log }]) => ({
      name,
      sequence,
      checkpoint: checkpoint.root,
      log: log.file,
    }));
  }

  private retire({ files }: Checkpoint, log: string): void {
    this.obsolete.push(() => releaseAll(files).then(() => this.directory.discard(log)));
  }

  private async removeObsolete(): Promise<void> {
    if (this.backups === 0) for (const remove of this.obsolete.splice(0)) await remove();
  }

  private toChange(name: string): Dataset | undefined {
    if (this.directory.refusal) throw this.directory.refusal;
    if (!DATASET_NAME.test(name)) {
      throw new QuadcubeError('invalid', `${JSON.stringify(name)} cannot name a dataset.`);
    }
    return this.datasets.get(name);
  }

  private async run(failure: string, task: () => Promise<void>): Promise<void> {
    if (this.closed) throw new QuadcubeError('cancelled', 'The data folder is closed.');
    const result = task();
    this.running.add(result);
    try {
      await result;
    } catch (error) {
      throw explain(failure, error);
    } finally {
      this.running.delete(result);
    }
  }
}

function directoryAt(files: FileLayer, path: string): Directory {
  // An unset variable in a script must not come to mean the working directory.
  if (path === '' || path.includes('\0')) {
    throw new QuadcubeError('invalid', `${JSON.stringify(path)} is not the path of a folder.`);
  }
  return new Directory(files, resolve(path));
}
