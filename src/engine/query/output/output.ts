import { Readable } from 'node:stream';
import { recycleChunk } from './chunk-buffers.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Deadline } from '../../../runtime/deadline.js';
import type { Session } from '../../pool/session.js';
import { ReadAhead } from './read-ahead.js';
import type { Chunk } from '../../pool/worker/sessions.js';

/**
 * Serialised results, as chunks of UTF-8. They are made as they are read, a little ahead, and no
 * worker waits for a slow reader. Read it once, to its end or until you break, or else `close` it.
 */
export interface Output extends AsyncIterable<Uint8Array> {
  readonly mediaType: string;
  /** All of it, if it fitted into the first chunk. */
  readonly whole: Uint8Array | undefined;
  /** Aborts if the rest will never come: at the timeout, say, though nobody is reading. */
  readonly signal: AbortSignal;
  /** Present if the query behind it may not do what was meant. */
  warnings?: Warning[];
  text(): Promise<string>;
  close(): void;
  /** @internal The chunks without a copy. Each is to go to `recycleChunk` once it has been used. */
  borrow(): AsyncIterable<Uint8Array>;
}

const NEVER_ABORTED = new AbortController().signal;

export class WholeOutput implements Output {
  readonly signal: AbortSignal = NEVER_ABORTED;

  constructor(
    readonly mediaType: string,
    readonly whole: Uint8Array,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return Readable.from([this.whole])[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
  }

  borrow(): AsyncIterable<Uint8Array> {
    return this;
  }

  text(): Promise<string> {
    return Promise.resolve(Buffer.from(this.whole).toString());
  }

  close(): void {}
}

export class CursorOutput implements Output {
  readonly mediaType: string;
  readonly whole: Uint8Array | undefined;
  readonly signal: AbortSignal;
  private finished = false;

  /** `onEnd` is called when a cursor that outlived its first chunk is gone. */
  constructor(
    private readonly first: Chunk & { mediaType: string },
    private readonly session: Session,
    private readonly deadline: Deadline,
    private readonly onEnd: () => void,
  ) {
    this.mediaType = first.mediaType;
    this.whole = first.last ? first.bytes : undefined;
    this.signal = deadline.signal;
    if (first.last) {
      this.finished = true;
      deadline.lift();
    } else deadline.signal.addEventListener('abort', () => this.close());
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.borrow()) {
      const own = chunk.buffer instanceof SharedArrayBuffer ? new Uint8Array(chunk) : chunk;
      recycleChunk(chunk);
      yield own;
    }
  }

  async *borrow(): AsyncGenerator<Uint8Array> {
    try {
      const rest = new ReadAhead(this.session, this.first.last);
      let { bytes } = this.first;
      while (!rest.isOver) {
        yield bytes;
        bytes = await rest.next();
      }
      this.finish();
      yield bytes;
    } finally {
      this.close();
    }
  }

  async text(): Promise<string> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  }

  close(): void {
    if (!this.finish()) return;
    this.deadline.cancel('The output is closed.');
    this.session.abandon();
  }

  private finish(): boolean {
    if (this.finished) return false;
    this.finished = true;
    this.deadline.lift();
    this.onEnd();
    return true;
  }
}
