import { join } from 'node:path';
import { QuadcubeError } from '../../../runtime/errors.js';
import { Turns } from '../../../runtime/turns.js';
import { codeOf, damaged, ignore } from './faults.js';
import type { FileLayer, OpenFile } from './file-layer.js';

/** The bytes that are copied or checksummed without letting other work run. */
export const CHUNK_BYTES = 1 << 20;

/** The bytes after which a growing file is synced, so that a log's sync does not queue behind all of it. */
const SYNC_BYTES = 32 << 20;

/** How many files are written at a time. Each takes a file descriptor, or two if it is a copy. */
const MOST_FILES_IN_MAKING = 16;

export type FileKind = 'checkpoint' | 'terms' | 'slices' | 'log' | 'entries';

/** The files that a catalog can name. Any of them that it does not name is waste. */
export const NUMBERED_NAME = /^(\d{8,15})\.(checkpoint|terms|slices|log|entries)$/;

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The files of one data folder, by name. */
export class Directory {
  /** Why nothing may be written or removed any more, if that is so. */
  refusal: QuadcubeError | undefined;
  private lastNumber = 0;
  private readonly creations = new Turns(MOST_FILES_IN_MAKING);

  constructor(
    readonly files: FileLayer,
    readonly path: string,
  ) {}

  /** The names of the files. From then on `newName` gives none of them. */
  async list(): Promise<string[]> {
    const names = await this.files.list(this.path);
    for (const name of names) {
      this.lastNumber = Math.max(this.lastNumber, Number(NUMBERED_NAME.exec(name)?.[1] ?? 0));
    }
    return names;
  }

  newName(kind: FileKind): string {
    return `${String(++this.lastNumber).padStart(8, '0')}.${kind}`;
  }

  /** Opens a file that has to exist. */
  async open(name: string, mode: 'read' | 'update'): Promise<OpenFile> {
    try {
      return await this.files.open(join(this.path, name), mode);
    } catch (error) {
      throw codeOf(error) === 'ENOENT' ? damaged(name, 'is missing') : error;
    }
  }

  async read<Result>(name: string, use: (file: OpenFile) => Promise<Result>): Promise<Result> {
    const file = await this.open(name, 'read');
    try {
      return await use(file);
    } catch (error) {
      const code = codeOf(error);
      throw ['EIO', 'EISDIR'].includes(code) ? damaged(name, `cannot be read (${code})`) : error;
    } finally {
      await file.close().catch(ignore);
    }
  }

  /** Writes and syncs a new file. If that fails, the file is removed. */
  create(name: string, chunks: Chunks): Promise<void> {
    return this.creations.take(() => this.write(name, chunks));
  }

  /** Each chunk is valid only until the next. */
  async *chunks(name: string, start: number, end: number): AsyncGenerator<Uint8Array> {
    if (start === end) return;
    const buffer = new Uint8Array(Math.min(CHUNK_BYTES, end - start));
    const file = await this.open(name, 'read');
    try {
      for (let at = start; at < end; at += buffer.length) {
        const chunk = buffer.subarray(0, Math.min(buffer.length, end - at));
        await readFully(file, name, chunk, at);
        yield chunk;
      }
    } finally {
      await file.close().catch(ignore);
    }
  }

  rename(from: string, to: string): Promise<void> {
    return this.files.rename(join(this.path, from), join(this.path, to));
  }

  sync(): Promise<void> {
    return this.files.syncFolder(this.path);
  }

  /** Removes a file that is not needed, if it can. */
  async discard(name: string): Promise<void> {
    if (!this.refusal) await this.files.remove(join(this.path, name)).catch(ignore);
  }

  /** For when a failed write could not be undone, so that we no longer know what the disk holds. */
  giveUp(error: unknown): QuadcubeError {
    return (this.refusal ??= new QuadcubeError(
      'io',
      `The disk failed (${codeOf(error) || 'no code'}) and a write could not be undone, so that ` +
        'write may or may not be there after a restart. Until then the data can be read, but not changed.',
    ));
  }

  private async write(name: string, chunks: Chunks): Promise<void> {
    const file = await this.files.open(join(this.path, name), 'create');
    try {
      let [size, synced] = [0, 0];
      for await (const chunk of chunks) {
        await writeFully(file, chunk, size);
        size += chunk.length;
        if (size - synced < SYNC_BYTES) continue;
        await file.sync();
        synced = size;
      }
      await file.sync();
      await file.close();
    } catch (error) {
      await file.close().catch(ignore);
      await this.discard(name);
      throw error;
    }
  }
}

export async function writeFully(file: OpenFile, bytes: Uint8Array, at: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const written = await file.write(bytes.subarray(done, done + CHUNK_BYTES), at + done);
    if (written === 0) throw Object.assign(new Error('Nothing was written.'), { code: 'EIO' });
    done += written;
  }
}

export async function readFully(
  file: OpenFile,
  name: string,
  into: Uint8Array,
  at: number,
): Promise<void> {
  for (let done = 0; done < into.length;) {
    const read = await file.read(into.subarray(done, done + CHUNK_BYTES), at + done);
    if (read === 0) throw damaged(name, 'is cut short');
    done += read;
  }
}
