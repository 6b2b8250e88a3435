import type { Output } from '../../engine/query/output/output.js';
import type { Lease } from './lease.js';

/** Bytes that are made of Spark's rows as they are read. It ends its lease when it ends. */
export class SparkOutput implements Output {
  readonly whole: Uint8Array | undefined;
  readonly signal: AbortSignal;

  private constructor(
    readonly mediaType: string,
    private readonly first: Uint8Array[],
    private readonly rest: AsyncGenerator<Uint8Array>,
    private readonly lease: Lease,
  ) {
    this.signal = lease.workspace.signal;
    this.whole = first.length < 2 ? (first[0] ?? new Uint8Array()) : undefined;
    if (this.whole) lease.end();
    else if (this.signal.aborted) this.close();
    else this.signal.addEventListener('abort', () => this.close());
  }

  /** Waits for the first chunks, so that most failures come before a response has begun. */
  static async open(
    mediaType: string,
    chunks: AsyncGenerator<Uint8Array>,
    lease: Lease,
  ): Promise<SparkOutput> {
    const first: Uint8Array[] = [];
    while (first.length < 2) {
      const next = await chunks.next();
      if (next.done) break;
      first.push(next.value);
    }
    return new SparkOutput(mediaType, first, chunks, lease);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    try {
      yield* this.first.splice(0);
      if (this.whole) return;
      for await (const chunk of this.rest) {
        this.signal.throwIfAborted();
        yield chunk;
      }
      // Closing ends the chunks early, which must not pass for their end.
      this.signal.throwIfAborted();
      this.lease.end();
    } finally {
      this.close();
    }
  }

  borrow(): AsyncIterable<Uint8Array> {
    return this;
  }

  async text(): Promise<string> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  }

  close(): void {
    this.lease.cancel();
    this.rest.return(undefined).catch(() => {});
  }
}
