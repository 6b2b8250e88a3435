/** Bytes that are pulled into the reader's own buffer, so that a plain file is never copied. */
import { open } from 'node:fs/promises';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';

export interface ByteSource {
  /** Fills some of `into` and says how much: 0 at the end. */
  read(into: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

const PIECE_BYTES = 1 << 16;

/** A failure of the file system, as one plain sentence. */
export function fileError(error: unknown, path: string): QuadcubeError {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new QuadcubeError('not-found', `There is no file ${path}.`);
    case 'EACCES':
    case 'EPERM':
      return new QuadcubeError('forbidden', `There is no permission to read ${path}.`);
    case 'EISDIR':
      return new QuadcubeError('invalid', `${path} is a folder, not a file.`);
    default:
      return new QuadcubeError('io', `Could not read ${path}: ${messageOf(error)}`);
  }
}

export async function fileSource(path: string): Promise<ByteSource> {
  const fail = (error: unknown): never => {
    throw fileError(error, path);
  };
  const file = await open(path).catch(fail);
  return {
    read: (into) => file.read(into, 0, into.length, null).then((r) => r.bytesRead, fail),
    close: () => file.close(),
  };
}

/** Closing it closes `origin` too, which a generator that never started could not do. */
export function sourceOfPieces(pieces: AsyncIterable<Uint8Array>, origin?: ByteSource): ByteSource {
  const iterator = pieces[Symbol.asyncIterator]();
  let piece: Uint8Array = new Uint8Array(0);
  return {
    async read(into) {
      while (piece.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        piece = next.value;
      }
      const count = Math.min(into.length, piece.length);
      into.set(piece.subarray(0, count));
      piece = piece.subarray(count);
      return count;
    },
    async close() {
      // This is not awaited: it queues behind a read ahead, which a stalled sender may never complete.
      iterator.return?.().catch(() => {});
      await origin?.close();
    },
  };
}

export async function* piecesOf(source: ByteSource): AsyncGenerator<Buffer> {
  for (;;) {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    const size = await fill(source, piece, 0);
    if (size > 0) yield piece.subarray(0, size);
    if (size < piece.length) return;
  }
}

/** Reads into `buffer` from `at` on. Returns where that ended: short of its end only at the source's. */
export async function fill(source: ByteSource, buffer: Uint8Array, at: number): Promise<number> {
  while (at < buffer.length) {
    const count = await source.read(buffer.subarray(at));
    if (count === 0) break;
    at += count;
  }
  return at;
}

/** A source whose first bytes can be looked at before they are read. */
export class PeekedSource implements ByteSource {
  private at = 0;

  private constructor(
    readonly head: Buffer,
    private readonly rest: ByteSource,
    /** Whether `head` is all there is. */
    readonly isWhole: boolean,
  ) {}

  static async of(source: ByteSource): Promise<PeekedSource> {
    const head = Buffer.allocUnsafe(PIECE_BYTES);
    const size = await fill(source, head, 0);
    return new PeekedSource(head.subarray(0, size), source, size < head.length);
  }

  async read(into: Uint8Array): Promise<number> {
    if (this.at === this.head.length) return this.isWhole ? 0 : this.rest.read(into);
    const count = this.head.copy(into, 0, this.at);
    this.at += count;
    return count;
  }

  /** Passes over some of the head. */
  skip(count: number): void {
    this.at += count;
  }

  close(): Promise<void> {
    return this.rest.close();
  }
}
