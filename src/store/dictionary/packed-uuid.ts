/**
 * Generated data names most things `<urn:uuid:…>`, and those names are most of its dictionary. So
 * one in lower case is kept in 20 bytes instead of 47, and only so: tables hash and compare that form.
 *
 * Four words hold two digits a byte, less the byte's top bit. Those bits are in a word before them,
 * whose bytes are thus below any that can start a term. All is ASCII, as `bytes.ts` needs.
 * Stored tables depend on this layout.
 */
import { viewOf } from '../../runtime/arrays/bytes.js';

export const PACKED_LENGTH = 20;
const BLANK = '<urn:uuid:00000000-0000-0000-0000-000000000000>';
export const UUID_LENGTH = BLANK.length;

const PATTERN = viewOf(Buffer.from(BLANK));
const [URN, UUID] = [PATTERN.getInt32(0, true), PATTERN.getInt32(4, true)];
const D_COLON = PATTERN.getUint16(8, true);
/** Where each four digits stand. */
const PLACES = Uint8Array.of(10, 14, 19, 24, 29, 34, 38, 42);
const [DASH, GREATER] = [0x2d, 0x3e];

/** What `packUuid` packed last. */
export const PACKED = viewOf(new Uint8Array(PACKED_LENGTH));

/** Whether a key with this first byte and length is a packed UUID. */
export const isPacked = (first: number, length: number): boolean =>
  length === PACKED_LENGTH && first < 0x10;

/** A first test, small enough that a caller's hot path need not hold all of `packUuid`. */
export const startsAsUrn = (text: DataView, at: number): boolean => text.getInt32(at, true) === URN;

/** Whether the `UUID_LENGTH` bytes at `at` are such a name. If so, it is now in `PACKED`. */
export function packUuid(text: DataView, at: number): boolean {
  if (!startsAsUrn(text, at) || !hasUuidFrame(text, at)) return false;
  let tops = 0;
  for (let i = 0; i < 4; i++) {
    const lowDigits = text.getInt32(at + PLACES[2 * i], true);
    const highDigits = text.getInt32(at + PLACES[2 * i + 1], true);
    const low = valuesOf(lowDigits);
    const high = valuesOf(highDigits);
    if (digitsOf(low) !== lowDigits || digitsOf(high) !== highDigits) return false;
    tops |= (high & 0x08080808) >>> i;
    PACKED.setInt32(4 + 4 * i, low | ((high & 0x07070707) << 4), true);
  }
  PACKED.setInt32(0, tops, true);
  return true;
}

/** Writes its `UUID_LENGTH` bytes at `at`. */
export function unpackUuid(stored: DataView, start: number, text: DataView, at: number): void {
  const tops = stored.getInt32(start, true);
  const first = stored.getInt32(start + 4, true);
  const second = stored.getInt32(start + 8, true);
  const third = stored.getInt32(start + 12, true);
  const fourth = stored.getInt32(start + 16, true);
  text.setInt32(at, URN, true);
  text.setInt32(at + 4, UUID, true);
  text.setUint16(at + 8, D_COLON, true);
  text.setInt32(at + 10, lowDigitsOf(first), true);
  text.setInt32(at + 14, highDigitsOf(first, tops), true);
  text.setUint8(at + 18, DASH);
  text.setInt32(at + 19, lowDigitsOf(second), true);
  text.setUint8(at + 23, DASH);
  text.setInt32(at + 24, highDigitsOf(second, tops << 1), true);
  text.setUint8(at + 28, DASH);
  text.setInt32(at + 29, lowDigitsOf(third), true);
  text.setUint8(at + 33, DASH);
  text.setInt32(at + 34, highDigitsOf(third, tops << 2), true);
  text.setInt32(at + 38, lowDigitsOf(fourth), true);
  text.setInt32(at + 42, highDigitsOf(fourth, tops << 3), true);
  text.setUint8(at + 46, GREATER);
}

/** Negative if the first sorts before the second, as their texts do. Read big-endian, earlier digits weigh more. */
export function compareUuids(a: DataView, aStart: number, b: DataView, bStart: number): number {
  for (let i = 0; i < 4; i++) {
    const x = a.getInt32(aStart + 4 + 4 * i);
    const y = b.getInt32(bStart + 4 + 4 * i);
    const difference =
      (x & 0x0f0f0f0f) - (y & 0x0f0f0f0f) ||
      highValuesOf(x, a.getInt32(aStart) << i) - highValuesOf(y, b.getInt32(bStart) << i);
    if (difference !== 0) return difference;
  }
  return 0;
}

const highValuesOf = (word: number, tops: number) =>
  ((word >>> 4) & 0x07070707) | (tops & 0x08080808);

const lowDigitsOf = (word: number) => digitsOf(word & 0x0f0f0f0f);

const highDigitsOf = (word: number, tops: number) => digitsOf(highValuesOf(word, tops));

function hasUuidFrame(text: DataView, at: number): boolean {
  for (let dash = 18; dash <= 33; dash += 5) if (text.getUint8(at + dash) !== DASH) return false;
  return (
    text.getInt32(at + 4, true) === UUID &&
    text.getUint16(at + 8, true) === D_COLON &&
    text.getUint8(at + UUID_LENGTH - 1) === GREATER
  );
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
