import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import type { Limits } from '../limits.js';

/** What RFC 8878 asks every decoder to support. The levels up to 19 stay within it. */
const LARGEST_WINDOW = 8 << 20;
/** The library shifts its whole window after each block, so a small block counts as this share of that. */
const LEAST_SHARE = 1 / 256;
/** Decoding is on this thread, so other work gets a turn after so many bytes. */
const STEP_BYTES = 1 << 14;

export async function* unzstd(
  packed: AsyncIterable<Buffer>,
  name: string,
  limits: Limits,
): AsyncGenerator<Buffer> {
  const { Decompress } = await import('fzstd');
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => {
    // The library has no limit of its own, and shows its window only in its state.
    const window = (decoder as unknown as { s?: { w?: Uint8Array } }).s?.w?.length ?? 0;
    if (window > LARGEST_WINDOW) {
      const message = `${name} is compressed with a Zstandard window above 8 MiB, as --long and --ultra make it. Unpack it first.`;
      throw new QuadcubeError('too-large', message);
    }
    limits.expand(Math.max(block.length, window * LEAST_SHARE));
    blocks.push(Buffer.from(block));
  });
  const decode = (bytes: Uint8Array, isLast: boolean): Buffer[] => {
    try {
      decoder.push(bytes, isLast);
      return blocks.splice(0);
    } catch (error) {
      if (error instanceof QuadcubeError) throw error;
      const message = `${name} is damaged or cut short: Zstandard reports "${messageOf(error)}".`;
      throw new QuadcubeError('syntax', message);
    }
  };
  for await (const piece of packed) {
    for (let at = 0; at < piece.length; at += STEP_BYTES) {
      yield* decode(piece.subarray(at, at + STEP_BYTES), false);
      await nextTurn();
    }
  }
  yield* decode(new Uint8Array(0), true);
}
