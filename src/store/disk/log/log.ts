import { randomInt } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { QuadcubeError } from '../../../runtime/errors.js';
import { Turns } from '../../../runtime/turns.js';
import { CHUNK_BYTES, writeFully } from '../files/directory.js';
import { ignore } from '../files/faults.js';
import type { OpenFile } from '../files/file-layer.js';
import { encodeFrame, HEADER_BYTES, LENGTH_BYTES } from './frame.js';
import type { FrameEnd, LogFile } from './log-reader.js';
import type { OpenLogs } from './open-logs.js';
import { checkLimit } from '../../limits.js';

interface Waiting {
  record: Uint8Array;
  resolve: () => void;
  reject: (error: unknown) => void;
}

export const newMark = (): number => randomInt(1, 2 ** 32);

/** The changes to a dataset since its checkpoint, or to the catalog. Records that wait together share a frame. */
export class Log {
  /** Not yet acknowledged, in order. The first has sequence `last + 1`. */
  private waiting: Waiting[] = [];
  private isFlushDue = false;
  private readonly turns = new Turns();

  /** `frames` are those in the file, all synced, and `last` is the newest durable state. */
  constructor(
    private readonly logs: OpenLogs,
    private name: string,
    private readonly mark: number,
    private frames: FrameEnd[],
    private last: number,
  ) {}

  get file(): LogFile {
    return { name: this.name, mark: this.mark, bytes: this.bytes };
  }

  get bytes(): number {
    return this.frames.at(-1)?.end ?? 0;
  }

  /** The sequence that the next record must have. */
  get next(): number {
    return this.last + this.waiting.length + 1;
  }

  append(sequence: number, record: Uint8Array): Promise<void> {
    const { next } = this;
    if (sequence !== next) {
      throw new QuadcubeError('conflict', `Change ${sequence} was not saved: ${next} comes first.`);
    }
    checkLimit('bytesOfJson', record.length);
    return new Promise((resolve, reject) => {
      this.waiting.push({ record, resolve, reject });
      this.flushSoon();
    });
  }

  /**
   * Moves to a new file that has only the frames with records after `sequence`. Appends wait
   * meanwhile. The old file stays the log unless `commit` succeeds, and is the caller's to remove.
   */
  restartAfter(sequence: number, commit: (file: LogFile) => Promise<void>): Promise<void> {
    return this.turns.take(async () => {
      const { logs, mark, name: oldName } = this;
      const { directory } = logs;
      if (sequence > this.last && this.waiting.length > 0) {
        throw new Error(`Checkpoint ${sequence} is ahead of changes that are still being logged.`);
      }
      const covered = this.frames.findLastIndex(({ last }) => last <= sequence) + 1;
      const start = this.frames[covered - 1]?.end ?? 0;
      const name = directory.newName('log');
      await directory.create(name, directory.chunks(this.name, start, this.bytes));
      try {
        await commit({ name, mark, bytes: this.bytes - start });
      } catch (error) {
        await directory.discard(name);
        throw error;
      }
      this.name = name;
      this.frames = this.frames.slice(covered).map(({ end, last }) => ({ end: end - start, last }));
      if (sequence > this.last) {
        this.failWaiting(new QuadcubeError('conflict', 'A checkpoint overtook the change.'));
        this.last = sequence;
      }
      await logs.close(oldName);
    });
  }

  /** Waits for the appends made so far. A later one opens the file again. */
  async rest(): Promise<void> {
    do await this.turns.take(() => this.logs.close(this.name));
    while (this.isFlushDue);
  }

  private flushSoon(): void {
    if (this.isFlushDue) return;
    this.isFlushDue = true;
    void this.turns.take(async () => {
      // Waiting a turn lets the requests that arrived with this one join its frame.
      await setImmediate();
      await this.flush().catch((error: unknown) => this.failWaiting(error));
      this.isFlushDue = false;
      if (this.waiting.length > 0) this.flushSoon();
    });
  }

  private async flush(): Promise<void> {
    const records = this.nextRecords();
    if (records.length === 0) return;
    const frame = await encodeFrame(this.mark, this.last + 1, records);
    await this.logs.use(this.name, async (handle) => {
      const { refusal } = this.logs.directory;
      if (refusal) throw refusal;
      try {
        await writeFully(handle, frame, this.bytes);
        await handle.sync();
      } catch (error) {
        await this.undo(handle);
        throw error;
      }
    });
    this.last += records.length;
    this.frames.push({ end: this.bytes + frame.length, last: this.last });
    for (const { resolve } of this.waiting.splice(0, records.length)) resolve();
  }

  private nextRecords(): Uint8Array[] {
    const records: Uint8Array[] = [];
    let bytes = 0;
    for (const { record } of this.waiting) {
      bytes += LENGTH_BYTES + record.length;
      if (bytes > CHUNK_BYTES && records.length > 0) break;
      records.push(record);
    }
    return records;
  }

  /** A frame whose write or sync failed may be on the disk all the same. */
  private async undo(handle: OpenFile): Promise<void> {
    try {
      await handle.truncate(this.bytes);
      await handle.sync();
    } catch (error) {
      // Without its header, the frame will be taken for a torn one.
      await writeFully(handle, new Uint8Array(HEADER_BYTES), this.bytes)
        .then(() => handle.sync())
        .catch(ignore);
      throw this.logs.directory.giveUp(error);
    }
  }

  private failWaiting(error: unknown): void {
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }
}
