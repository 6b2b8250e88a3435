import { QuadcubeError } from '../../../runtime/errors.js';
import { newBuffer } from '../../../runtime/memory/buffers.js';
import type { TableReading } from './table-reading.js';

/** The bytes of a file that cannot be read piece by piece, in shared memory. `rule` says how large its format may be. */
export async function wholeFile(
  { name, chunks, signal, pool }: TableReading,
  mostBytes: number,
  rule: string,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  // The pieces and the whole are in memory together, for a moment.
  const most = Math.min(pool.memory.processMemoryLimit / 2, mostBytes);
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    if ((length += chunk.length) > most) {
      const message = `${name} is too large: ${rule}, and half of the process-memory-limit setting. Split it into several files.`;
      throw new QuadcubeError('limit', message);
    }
    pieces.push(new Uint8Array(chunk));
  }
  const bytes = new Uint8Array(newBuffer(length, true));
  for (let piece; (piece = pieces.pop());) bytes.set(piece, (length -= piece.length));
  return bytes;
}
