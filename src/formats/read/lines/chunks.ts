import { Byte } from '../../byte-classes.js';
import { fill, type ByteSource } from '../byte-source.js';
import type { Limits } from '../limits.js';

const WORTH_SHARING = 1 << 20;

/**
 * The source in chunks of about `size` bytes, each with an `ArrayBuffer` of its own. Only the
 * unfinished line at a chunk's end, or what else follows the `cut`, is copied. Closes the source.
 */
export async function* chunksOf(
  source: ByteSource,
  size: number,
  wholeLines: boolean,
  limits: Limits,
  spare?: SharedArrayBuffer[],
  cut: ((bytes: Buffer) => number) | undefined = wholeLines ? endOfWholeLines : undefined,
): AsyncGenerator<Uint8Array> {
  try {
    let rest = Buffer.alloc(0);
    for (;;) {
      // Doubling keeps a long line from being copied again and again.
      const buffer = chunkBuffer(Math.max(size, 2 * rest.length), spare);
      const filled = await fill(source, buffer, rest.copy(buffer));
      const isLast = filled < buffer.length;
      const end = cut && !isLast ? cut(buffer) : filled;
      if (wholeLines) limits.check('maxTermLength', filled - end - 1);
      rest = Buffer.from(buffer.subarray(end, filled));
      if (end > 0) yield new Uint8Array(buffer.buffer, 0, end);
      if (isLast) return;
    }
  } finally {
    await source.close();
  }
}

function chunkBuffer(length: number, spare: SharedArrayBuffer[] | undefined): Buffer {
  if (!spare || length < WORTH_SHARING) return Buffer.allocUnsafeSlow(length);
  const used = spare.pop();
  return Buffer.from(used?.byteLength === length ? used : new SharedArrayBuffer(length));
}

/** A carriage return at the very end does not count, as a line feed may follow it. */
function endOfWholeLines(bytes: Buffer): number {
  const afterFeed = bytes.lastIndexOf(Byte.LineFeed) + 1;
  return afterFeed + bytes.subarray(afterFeed, -1).lastIndexOf(Byte.Return) + 1;
}
