/**
 * How one term lies in an arena. An entry has one of four forms, which its `shape` gives in the low
 * two bits; the bits above are its size in bytes. Stored tables depend on this layout.
 *
 * | form        | bytes                                                                        |
 * | ----------- | ---------------------------------------------------------------------------- |
 * | Whole       | the canonical text                                                           |
 * | Uuid        | as in `packed-uuid.ts`                                                       |
 * | SharedStart | a reference, then the text that follows the bytes referred to                |
 * | SharedEnd   | a reference, then a literal's quoted part. The bytes are its `^^<datatype>`  |
 *
 * A reference is a 32-bit offset and an 8-bit length, of text in an earlier whole entry of the same
 * arena. So there is no table of prefixes to bound or to agree on, and the form never shows outside
 * its arena: terms are hashed and compared by their keys (`term-key.ts`).
 */
import { copyBytes, equalBytes } from '../../runtime/arrays/bytes.js';

export const Form = { Whole: 0, Uuid: 1, SharedStart: 2, SharedEnd: 3 } as const;
export const REFERENCE_BYTES = 5;
/** A longer term is kept whole, so that it is always read in place. */
export const LONGEST_SHARING = 256;

export const shapeOf = (size: number, form: number): number => size * 4 + form;
export const sizeOf = (shape: number): number => shape >>> 2;
export const formOf = (shape: number): number => shape & 3;
/** An entry that shares nothing is its term's key. */
export const isSharing = (shape: number): boolean => (shape & 2) !== 0;

export const sharedOffset = (arena: DataView, at: number): number => arena.getInt32(at, true);
export const sharedLength = (arena: DataView, at: number): number => arena.getUint8(at + 4);

/** Bytes of an arena that an entry can refer to. */
export interface SharedRange {
  form: number;
  offset: number;
  length: number;
}

/** Writes the entry of a text that starts or ends with `shared`, and gives its shape. */
export function writeSharing(
  arena: DataView,
  at: number,
  shared: SharedRange,
  text: DataView,
  start: number,
  end: number,
): number {
  const own = end - start - shared.length;
  arena.setInt32(at, shared.offset, true);
  arena.setUint8(at + 4, shared.length);
  const from = shared.form === Form.SharedStart ? end - own : start;
  copyBytes(text, from, arena, at + REFERENCE_BYTES, own);
  return shapeOf(REFERENCE_BYTES + own, shared.form);
}

/** Writes the text of a sharing entry at `to` of `text`, and gives its length. */
export function spellSharing(
  arena: DataView,
  at: number,
  shape: number,
  text: DataView,
  to: number,
): number {
  const own = sizeOf(shape) - REFERENCE_BYTES;
  const shared = sharedLength(arena, at);
  const isStart = formOf(shape) === Form.SharedStart;
  copyBytes(arena, sharedOffset(arena, at), text, isStart ? to : to + own, shared);
  copyBytes(arena, at + REFERENCE_BYTES, text, isStart ? to + shared : to, own);
  return shared + own;
}

/** Whether a sharing entry is that of the term with this key. */
export function sharingHasKey(
  arena: DataView,
  at: number,
  shape: number,
  key: DataView,
  start: number,
  end: number,
): boolean {
  const own = sizeOf(shape) - REFERENCE_BYTES;
  const shared = sharedLength(arena, at);
  const isStart = formOf(shape) === Form.SharedStart;
  return (
    own + shared === end - start &&
    equalBytes(arena, at + REFERENCE_BYTES, key, isStart ? start + shared : start, own) &&
    equalBytes(arena, sharedOffset(arena, at), key, isStart ? start : start + own, shared)
  );
}
