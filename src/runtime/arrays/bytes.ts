/**
 * Ranges of UTF-8, several bytes at a step. The last step overlaps the one before it, so nothing
 * outside a range is touched. Eight bytes go as a double, which is exact: no UTF-8 spells a NaN, and
 * no term spells a negative zero.
 */

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Stored hash tables depend on this function: changing it changes the data format. */
export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (hash < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
  } else {
    for (let at = start; at < end - 4; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash ^= view.getInt32(end - 4, true);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Compares from the end, where IRIs differ. */
export function equalBytes(
  a: DataView,
  aStart: number,
  b: DataView,
  bStart: number,
  length: number,
): boolean {
  if (length < 8) {
    for (let i = 0; i < length; i++) {
      if (a.getUint8(aStart + i) !== b.getUint8(bStart + i)) return false;
    }
    return true;
  }
  for (let i = length - 8; i > 0; i -= 8) {
    if (a.getFloat64(aStart + i, true) !== b.getFloat64(bStart + i, true)) return false;
  }
  return a.getFloat64(aStart, true) === b.getFloat64(bStart, true);
}

/** How many bytes two ranges have in common at their starts, up to `most`. */
export function commonLength(
  a: DataView,
  aStart: number,
  b: DataView,
  bStart: number,
  most: number,
): number {
  let at = 0;
  while (at + 8 <= most && a.getFloat64(aStart + at, true) === b.getFloat64(bStart + at, true))
    at += 8;
  for (; at + 4 <= most; at += 4) {
    const difference = a.getInt32(aStart + at) ^ b.getInt32(bStart + at);
    if (difference !== 0) return at + (Math.clz32(difference) >> 3);
  }
  while (at < most && a.getUint8(aStart + at) === b.getUint8(bStart + at)) at++;
  return at;
}

/** For ranges of a term's size, where `TypedArray.set` costs more than the copy. */
export function copyBytes(
  from: DataView,
  start: number,
  to: DataView,
  at: number,
  length: number,
): void {
  if (length < 8) {
    for (let i = 0; i < length; i++) to.setUint8(at + i, from.getUint8(start + i));
    return;
  }
  const last = length - 8;
  for (let i = 0; i < last; i += 8) to.setFloat64(at + i, from.getFloat64(start + i, true), true);
  to.setFloat64(at + last, from.getFloat64(start + last, true), true);
}

/** The first position of `byte` in the range, or `end`. */
export function findByte(view: DataView, byte: number, start: number, end: number): number {
  const everywhere = Math.imul(byte, 0x01010101);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true) ^ everywhere;
    const zeros = ((word - 0x01010101) | 0) & ~word & (0x80808080 | 0);
    if (zeros !== 0) return at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
  }
  while (at < end && view.getUint8(at) !== byte) at++;
  return at;
}

export function isAscii(view: DataView, start: number, end: number): boolean {
  let all = 0;
  for (; start + 4 <= end; start += 4) all |= view.getInt32(start, true);
  for (; start < end; start++) all |= view.getUint8(start);
  return (all & 0x80808080) === 0;
}

export function holdsEither(
  view: DataView,
  a: number,
  b: number,
  start: number,
  end: number,
): boolean {
  if (end - start < 4)
    return findByte(view, a, start, end) < end || findByte(view, b, start, end) < end;
  const everyA = Math.imul(a, 0x01010101);
  const everyB = Math.imul(b, 0x01010101);
  let zeros = 0;
  for (let at = start; at < end; at += 4) {
    const word = view.getInt32(Math.min(at, end - 4), true);
    const x = word ^ everyA;
    const y = word ^ everyB;
    zeros |= (((x - 0x01010101) | 0) & ~x) | (((y - 0x01010101) | 0) & ~y);
  }
  return (zeros & 0x80808080) !== 0;
}
