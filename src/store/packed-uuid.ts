/**
 * Generated data names most things `<urn:uuid:…>`, and those names are most of its dictionary. So
 * one in lower case is kept in 20 bytes instead of 47, and only so: tables hash and compare that form.
 *
 * Four words hold two digits a byte, less the byte's top bit. Those bits are in a word before them,
 * whose bytes are thus below any that can start a term. All is ASCII, as `bytes.ts` needs.
 * Stored tables depend on this layout.
 */
import { viewOf } from './bytes.js';

export const PACKED_LENGTH = 20;
const BLANK = '<urn:uuid:00000000-0000-0000-0000-000000000000>';
export const UUID_LENGTH = BLANK.length;

const PATTERN = viewOf(Buffer.from(BLANK));
const [URN, UUID] = [PATTERN.getInt32(0, true), PATTERN.getInt32(4, true)];
const D_COLON = PATTERN.getUint16(8, true);
const [DASH, GREATER] = [0x2d, 0x3e];

/** What `packUuid` packed last. */
export const PACKED = viewOf(new Uint8Array(PACKED_LENGTH));

export function isPacked(stored: Uint8Array, start: number, length: number): boolean {
  return length === PACKED_LENGTH && stored[start] < 0x10;
}

/** Whether the `UUID_LENGTH` bytes at `at` are such a name. If so, it is now in `PACKED`. */
export function packUuid(text: DataView, at: number): boolean {
  if (text.getInt32(at, true) !== URN || !hasUuidFrame(text, at)) return false;
  PACKED.setInt32(0, 0, true);
  return (
    packDigits(text, at + 10, at + 14, 0) &&
    packDigits(text, at + 19, at + 24, 1) &&
    packDigits(text, at + 29, at + 34, 2) &&
    packDigits(text, at + 38, at + 42, 3)
  );
}

/** A place for `unpackUuid` to write to. */
export const newUuidText = (): Buffer => Buffer.from(BLANK);

export function unpackUuid(stored: DataView, start: number, text: DataView): void {
  unpackDigits(stored, start, 0, text, 10, 14);
  unpackDigits(stored, start, 1, text, 19, 24);
  unpackDigits(stored, start, 2, text, 29, 34);
  unpackDigits(stored, start, 3, text, 38, 42);
}

function hasUuidFrame(text: DataView, at: number): boolean {
  for (let dash = 18; dash <= 33; dash += 5) if (text.getUint8(at + dash) !== DASH) return false;
  return (
    text.getInt32(at + 4, true) === UUID &&
    text.getUint16(at + 8, true) === D_COLON &&
    text.getUint8(at + UUID_LENGTH - 1) === GREATER
  );
}

/** Four digits from each of two places make one word. False if they are not all digits. */
function packDigits(text: DataView, lowAt: number, highAt: number, word: number): boolean {
  const lowDigits = text.getInt32(lowAt, true);
  const highDigits = text.getInt32(highAt, true);
  const low = valuesOf(lowDigits);
  const high = valuesOf(highDigits);
  PACKED.setInt32(0, PACKED.getInt32(0, true) | ((high & 0x08080808) >>> word), true);
  PACKED.setInt32(4 + 4 * word, low | ((high & 0x07070707) << 4), true);
  return digitsOf(low) === lowDigits && digitsOf(high) === highDigits;
}

function unpackDigits(
  stored: DataView,
  start: number,
  word: number,
  text: DataView,
  lowAt: number,
  highAt: number,
): void {
  const tops = (stored.getInt32(start, true) << word) & 0x08080808;
  const rest = stored.getInt32(start + 4 + 4 * word, true);
  text.setInt32(lowAt, digitsOf(rest & 0x0f0f0f0f), true);
  text.setInt32(highAt, digitsOf(((rest >>> 4) & 0x07070707) | tops), true);
}

/** Of four hexadecimal digits at once. A letter has bit 6, and is worth 9 more than its low bits. */
function valuesOf(digits: number): number {
  return ((digits & 0x0f0f0f0f) + Math.imul((digits >>> 6) & 0x01010101, 9)) & 0x0f0f0f0f;
}

/** Adding 6 carries from ten on, and `a` lies 0x27 past where the decimal digits would go on. */
function digitsOf(values: number): number {
  const letters = ((values + 0x06060606) >>> 4) & 0x01010101;
  return (values + 0x30303030 + Math.imul(letters, 0x27)) | 0;
}
