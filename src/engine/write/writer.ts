import { randomBytes } from 'node:crypto';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import type { Change } from '../../store/delta/delta-writer.js';
import type { DataFolder } from '../../store/disk/data-folder.js';
import { bytesOf, type SnapshotData } from '../../store/snapshot.js';
import { thresholds } from '../../runtime/thresholds.js';
import { Turns } from '../../runtime/turns.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { resolveDerived } from './derived-snapshot.js';
import { hasGraph } from '../graph-term.js';
import { History } from './history.js';
import type { Pool } from '../pool/pool.js';
import { touchedBy, TouchLog } from './touch-log.js';
import { checkWrite, type WriteOptions } from './write-options.js';
import { encodeRecord } from '../../store/disk/log/records.js';
import type { StoredSettings } from '../../store/dataset-settings.js';
import { checkRoom } from '../../store/delta/check-room.js';

/**
 * The bounds on a delta's length. Folding costs more the larger the dataset is, so a large one lets
 * its delta grow longer.
 */
const [LONGEST_DELTA, QUADS_PER_ENTRY] = [16_384, 2000];
/** Writers wait for a fold once the delta is this many times as long as it should be. */
const MOST_OVERDUE = 8;
/** A log this long is replaced by a checkpoint at the next fold. */
const LONGEST_LOG = 8 << 20;

export interface WriterContext {
  pool: Pool;
  folder: DataFolder | undefined;
  /** For trouble in the background, which has no caller to fail. */
  notify: (message: string) => void;
}

/** Without a change where the write made no difference. */
export interface SmallWrite {
  change: Change | undefined;
}

interface LargeWrite {
  /** Has no delta. Its own settings do not count, since it may be made of another dataset. */
  snapshot: SnapshotData;
  /** Without them, the dataset keeps those it has. */
  settings?: StoredSettings;
}

/** What a write makes of the state it is given. */
export type Written = SmallWrite | LargeWrite;

/** Is told of each write as readers begin to see it. A large write, or the dataset's end, comes without a change. */
export type Follower = (change?: Change) => void;

export interface WriteReport {
  /** Quads that were missing, and quads that were there. For an update, summed over its operations. */
  added: number;
  removed: number;
  /** The dataset's version after the write. */
  version: string;
}

/** A state without a delta, for one who comes back to ask what has changed since. */
export interface FoldedState {
  snapshot: SnapshotData;
  version: string;
  /** Its number in `touches`. */
  sequence: number;
  touches: TouchLog;
}

/**
 * The one writer of a dataset. Writes take turns, each on the state that the one before it left.
 * Readers see a state only once it is on disk, but the next write need not wait for that, and so
 * writes that come together share a sync.
 */
export class Writer {
  /** Whether the data folder does not have the dataset yet. Its first write then stores it. */
  isUnstored = false;
  readonly followers = new Set<Follower>();
  private history: History;
  /** The number of the state that readers see. */
  private published: number;
  /** Settles when the latest change has been published or lost. */
  private latest: Promise<void> = Promise.resolve();
  private losses = 0;
  private folding: Promise<unknown> | undefined;
  private dropped = false;
  /** Kept only once someone has asked for it. */
  private touches: TouchLog | undefined;
  private readonly origin = newOrigin();
  private readonly turns = new Turns();

  /** The state numbered `sequence`, and the changes after it, are on disk already. */
  constructor(
    private readonly context: WriterContext,
    private readonly name: string,
    base: SnapshotData,
    sequence: number,
    changes: Change[] = [],
  ) {
    this.history = new History(base, sequence);
    for (const change of changes) this.history.append(change);
    this.published = this.history.last;
    context.pool.keep(base);
    this.foldWhenDue();
  }

  get snapshot(): SnapshotData {
    return this.history.at(this.published);
  }

  get sequence(): number {
    return this.published;
  }

  get version(): string {
    return this.versionOf(this.published);
  }

  /** The last state without a delta, and the changes that lead from it to `snapshot`. */
  sinceFold(): { base: SnapshotData; changes: Change[] } {
    return { base: this.history.base, changes: this.history.changesUpTo(this.published) };
  }

  /** As `write`, for inline work. Undefined if the write would have to wait, or if `work` gives nothing. */
  writeInline<Result extends SmallWrite>(
    work: (history: History) => Result | undefined,
    options: WriteOptions,
  ): Promise<Result & { version: string }> | undefined {
    const isFree = this.turns.waiting < 0 && !this.isOverdue && !this.dropped && !this.isUnstored;
    const { signal, ifVersion, condition } = options;
    if (!isFree || ifVersion || condition || signal?.aborted || this.context.pool.closed.aborted)
      return undefined;
    const written = work(this.history);
    if (!written) return undefined;
    if (written.change) this.append(written.change);
    const version = this.versionOf(this.history.last);
    return this.latest.then(() => ({ ...written, version }));
  }

  /** `work` can ask for `current` without its delta. Resolves once the outcome is durable. */
  async write<Result extends Written>(
    work: (
      current: SnapshotData,
      folded: () => Promise<SnapshotData>,
      history: History,
    ) => Promise<Result>,
    options: WriteOptions,
  ): Promise<Result & { version: string }> {
    const { signal } = options;
    const { result, durable } = await this.turns.take(async () => {
      const folded = () => this.settle().then(() => this.folded());
      if (this.isOverdue) await unlessAborted(folded(), signal);
      if (this.dropped) throw missingDataset(this.name);
      const { losses } = this;
      const { last } = this.history;
      this.check(options);
      // Work changes nothing itself, so one that waits for a stalled stream can be left behind.
      const working = unlessAborted(work(this.history.at(last), folded, this.history), signal);
      const written = await unlessAborted(working, this.context.pool.closed);
      if ('snapshot' in written) await this.settle();
      if (losses !== this.losses)
        throw new QuadcubeError('io', 'A write before this one could not be stored. Try again.');
      if (this.isUnstored && ('snapshot' in written || written.change)) {
        await this.context.folder?.checkpoint(this.name, last, this.snapshot);
        this.isUnstored = false;
      }
      // The state is still the one that was checked, since no other write has had a turn.
      signal?.throwIfAborted();
      if ('snapshot' in written) await this.replace(written);
      else if (written.change) this.append(written.change);
      return {
        result: { ...written, version: this.versionOf(this.history.last) },
        durable: this.latest,
      };
    }, signal);
    await durable;
    return result;
  }

  /** The state that readers see now, or a later one, without a delta. */
  async folded(): Promise<SnapshotData> {
    const wanted = this.published;
    while (this.history.first < wanted && !this.dropped) {
      await (this.folding ??= this.fold().finally(() => (this.folding = undefined)));
    }
    if (this.dropped) throw missingDataset(this.name);
    return this.history.base;
  }

  /** As `folded`. */
  async foldedState(): Promise<FoldedState> {
    const touches = (this.touches ??= new TouchLog(this.history.last));
    await this.folded();
    const { base: snapshot, first: sequence } = this.history;
    return { snapshot, version: this.versionOf(sequence), sequence, touches };
  }

  drop(options: WriteOptions): Promise<void> {
    return this.turns.take(async () => {
      if (this.dropped) throw missingDataset(this.name);
      await this.settle();
      this.check(options);
      await this.context.folder?.drop(this.name);
      this.dropped = true;
      for (const follow of this.followers) follow();
      this.context.pool.release(this.history.base);
      this.context.pool.reclaimer.soon(bytesOf(this.history.base));
    }, options.signal);
  }

  /** Waits until every change so far is either durable or lost. */
  settle(): Promise<void> {
    return this.latest.catch(() => {});
  }

  private check(options: WriteOptions): void {
    const { last } = this.history;
    const graph = options.condition?.graph;
    const exists = graph === undefined || hasGraph(this.history.at(last), graph);
    checkWrite(this.name, options, this.versionOf(last), exists);
  }

  private versionOf(sequence: number): string {
    return `${this.history.at(sequence).origin}-${sequence}`;
  }

  private get isOverdue(): boolean {
    return this.history.weight > MOST_OVERDUE * this.foldAt;
  }

  private get foldAt(): number {
    return Math.min(
      LONGEST_DELTA,
      Math.max(thresholds.foldedChanges, this.history.base.tensor.size / QUADS_PER_ENTRY),
    );
  }

  private append(change: Change): void {
    const { folder } = this.context;
    const { losses } = this;
    const last = this.history.at(this.history.last);
    checkRoom(last, change);
    if (last.origin !== this.origin) change = { ...change, origin: this.origin };
    const record = folder && encodeRecord(change);
    this.history.append(change);
    const sequence = this.history.last;
    this.touches?.note(sequence, touchedBy(change));
    const stored = record && folder.append(this.name, sequence, record);
    this.latest = Promise.resolve(stored).then(
      () => {
        this.published = sequence;
        for (const follow of this.followers) follow(change);
        this.foldWhenDue();
      },
      (error: unknown) => {
        // All changes after the first that is lost are lost with it.
        if (losses === this.losses) {
          this.losses++;
          this.latest = Promise.resolve();
          this.adopt(this.history.replay(this.history.base, this.history.first, this.published));
        }
        throw error;
      },
    );
  }

  private async replace(written: LargeWrite): Promise<void> {
    const { settings = this.snapshot.settings } = written;
    const snapshot = { ...written.snapshot, settings, origin: this.origin };
    const sequence = this.published + 1;
    await this.context.folder?.checkpoint(this.name, sequence, snapshot);
    this.touches?.note(sequence, undefined);
    this.adopt(new History(snapshot, sequence));
    this.published = sequence;
    for (const follow of this.followers) follow();
  }

  private adopt(history: History): void {
    const { pool } = this.context;
    pool.keep(history.base);
    pool.release(this.history.base);
    // Making the new slices and terms has left about as much garbage as they take up.
    pool.reclaimer.soon(
      bytesOf(this.history.base, history.base) + bytesOf(history.base, this.history.base),
    );
    this.history = history;
  }

  private foldWhenDue(): void {
    if (this.folding || this.history.weight < this.foldAt) return;
    this.folded().catch((error: unknown) => this.report('folded', error));
  }

  /** Writes go on meanwhile, and are then replayed on the result. */
  private async fold(): Promise<void> {
    const { pool, folder } = this.context;
    const { snapshot, published: sequence } = this;
    const base = resolveDerived(await pool.run('fold', undefined, { snapshot }), snapshot);
    if (this.dropped || this.history.first >= sequence) return;
    this.adopt(this.history.replay(base, sequence));
    if (folder && !folder.isOutdated && folder.logBytes(this.name) > LONGEST_LOG) {
      folder
        .checkpoint(this.name, sequence, base)
        .catch((error: unknown) => this.report('checkpointed', error));
    }
  }

  private report(step: string, error: unknown): void {
    if (this.dropped || (error instanceof QuadcubeError && error.code === 'cancelled')) return;
    this.context.notify(
      `The dataset "${this.name}" could not be ${step}, and will be later: ${messageOf(error)}`,
    );
  }
}

export function withNewOrigin(snapshot: SnapshotData): SnapshotData {
  // Workers tell snapshots apart by their tensors, so this one needs an object of its own.
  return { ...snapshot, tensor: { ...snapshot.tensor }, origin: newOrigin() };
}

const newOrigin = (): string => randomBytes(6).toString('hex');

export function missingDataset(name: string): QuadcubeError {
  return new QuadcubeError('not-found', `There is no dataset named ${JSON.stringify(name)}.`);
}
