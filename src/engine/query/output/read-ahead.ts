import { recycleChunk, takeChunkBuffer } from './chunk-buffers.js';
import type { Session } from '../../pool/session.js';
import type { RowBlock } from './row-blocks.js';
import type { Written } from './write-block.js';

/**
 * The most workers that write one cursor's blocks. It finds rows for no more, and a slow reader holds
 * buffers for each.
 */
const MOST_WRITERS = 4;

/** The rows of a block after the first `from`. */
interface Rows {
  block: RowBlock;
  from: number;
  /** Once a worker has been asked. */
  written?: Promise<Written>;
  /** The buffer that has the block's ids, if no later block needs it. */
  frees?: Uint8Array;
}

/**
 * The chunks of a cursor after its first, in their order. Its worker is one chunk ahead of the
 * reader. Where it gives blocks of rows instead, each is a task for whichever worker is free, and
 * enough are under way to keep all busy.
 */
export class ReadAhead {
  private readonly pieces: (Uint8Array | Rows)[] = [];
  private reach = 1;
  /** Stays once it has failed, to be thrown when the reader gets there. */
  private pulling: Promise<void> | undefined;

  constructor(
    private readonly session: Session,
    private hasPulledAll: boolean,
  ) {
    this.advance();
  }

  get isOver(): boolean {
    return this.hasPulledAll && this.pieces.length === 0;
  }

  async next(): Promise<Uint8Array> {
    while (this.pieces.length === 0) await this.pulling;
    const bytes = await this.takeFirst();
    this.advance();
    return bytes;
  }

  private async takeFirst(): Promise<Uint8Array> {
    const [piece] = this.pieces;
    if (piece instanceof Uint8Array) return this.pieces.shift() as Uint8Array;
    const { bytes, rows } = await piece.written!;
    if (rows < piece.block.size) this.pieces[0] = { ...piece, from: rows, written: undefined };
    else {
      this.pieces.shift();
      if (piece.frees) recycleChunk(piece.frees);
    }
    return bytes;
  }

  /** The pull is queued first, since only one worker can take it. */
  private advance(): void {
    const { pieces, reach } = this;
    if (!this.hasPulledAll && pieces.length < reach) this.pulling ??= unwatched(this.pull());
    for (const piece of pieces)
      if (!(piece instanceof Uint8Array)) piece.written ??= unwatched(this.write(piece));
  }

  private async pull(): Promise<void> {
    const { session, pieces } = this;
    const into = takeChunkBuffer();
    const { blocks, bytes, last } = await session.run('pull', { session: session.id, into });
    if (blocks.length > 0) this.reach = 2 + Math.min(session.pool.size, MOST_WRITERS);
    else recycleUnused(into, bytes);
    for (const block of blocks)
      pieces.push({ block, from: 0, frees: block === blocks.at(-1) ? into : undefined });
    if (bytes.length > 0 || blocks.length === 0) pieces.push(bytes);
    this.hasPulledAll = last;
    this.pulling = undefined;
    this.advance();
  }

  private async write({ block, from }: Rows): Promise<Written> {
    const { pool, signal } = this.session;
    const into = takeChunkBuffer();
    const written = await pool.run('writeBlock', { block, from, into }, { signal, limited: true });
    recycleUnused(into, written.bytes);
    return written;
  }
}

function recycleUnused(into: Uint8Array, bytes: Uint8Array): void {
  if (!(bytes.buffer instanceof SharedArrayBuffer)) recycleChunk(into);
}

/** Its failure is thrown when its turn comes, unless the reader has left by then. */
function unwatched<Result>(work: Promise<Result>): Promise<Result> {
  work.catch(() => {});
  return work;
}
