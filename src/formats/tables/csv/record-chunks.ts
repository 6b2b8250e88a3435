import { QuadcubeError } from '../../../runtime/errors.js';
import { fill, type ByteSource } from '../../read/byte-source.js';
import type { Limits } from '../../read/limits.js';
import { endOfWholeRecords } from './quotes.js';

/**
 * The source in shared chunks of whole records, of about `size` bytes. The buffer of a chunk that
 * has been read can be put into `spare`.
 */
export async function* recordChunks(
  source: ByteSource,
  separator: number,
  size: number,
  limits: Limits,
  spare: ArrayBufferLike[],
): AsyncGenerator<Uint8Array> {
  let rest = Buffer.alloc(0);
  for (;;) {
    // Doubling keeps a long record from being copied again and again.
    const length = Math.max(size, 2 * rest.length);
    const used = spare.pop();
    const buffer = Buffer.from(used?.byteLength === length ? used : new SharedArrayBuffer(length));
    const filled = await fill(source, buffer, rest.copy(buffer));
    const isLast = filled < length;
    const end = isLast ? filled : endOfWholeRecords(buffer, separator);
    if (filled - end - 2 > limits.of('maxTermLength')) {
      const { code, message } = limits.refusal('maxTermLength');
      throw new QuadcubeError(code, `${message} A quote that is never closed has the same effect.`);
    }
    rest = Buffer.from(buffer.subarray(end, filled));
    if (end > 0) yield new Uint8Array(buffer.buffer, 0, end);
    if (isLast) return;
  }
}
