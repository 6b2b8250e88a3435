import { copyWords, newIds } from '../../../runtime/memory/buffers.js';
import { checkLimit } from '../../limits.js';

/** The place of a slice that has no quads left. */
export const EMPTIED = 0xffffffff;

/** The slices' words in one shared buffer, and where each starts. */
export function pack(slices: (Uint32Array | undefined)[]): {
  offsets: Uint32Array;
  buffer: Uint32Array;
} {
  const [only] = slices;
  if (
    slices.length === 1 &&
    only?.buffer instanceof SharedArrayBuffer &&
    only.byteLength === only.buffer.byteLength
  ) {
    return { offsets: newIds(1), buffer: only };
  }
  const words = slices.reduce((sum, slice) => sum + (slice?.length ?? 0), 0);
  checkLimit('wordsInBuffer', words);
  const buffer = newIds(words, true);
  const offsets = newIds(slices.length).fill(EMPTIED);
  let used = 0;
  slices.forEach((slice, i) => {
    if (!slice) return;
    copyWords(slice, 0, buffer, used, slice.length);
    offsets[i] = used;
    used += slice.length;
  });
  return { offsets, buffer };
}
