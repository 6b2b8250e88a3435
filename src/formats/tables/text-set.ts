import { QuadcubeError } from '../../runtime/errors.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { hashBytes, isAscii, viewOf } from '../../runtime/arrays/bytes.js';
import type { PackedTexts } from './table.js';

const MOST_BYTES = 2 ** 31 - 1;
const SHORT_TEXT = 40;
const WINDOW_BYTES = 1 << 12;

let encoded = Buffer.allocUnsafeSlow(1 << 10);
let encodedView = viewOf(encoded);

/**
 * Distinct runs of bytes, numbered from 1 in the order they first come. They lie as in `PackedTexts`.
 * `slots` is an open-addressing hash table of pairs: a hash, then its text's number, or 0 if free.
 */
export class TextSet {
  count = 0;
  private bytes = new Uint8Array(64);
  private ends: Uint32Array = new Uint32Array(8);
  private slots: Int32Array = new Int32Array(32);

  /** The number of a range of `source`, of which `view` is a view. It need not be UTF-8. */
  add(source: Uint8Array, view: DataView, start: number, end: number): number {
    const { slots, ends, bytes } = this;
    const hash = hashBytes(view, start, end);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (let code; (code = slots[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      let own = ends[code - 1];
      if (ends[code] - own !== end - start) continue;
      let at = start;
      while (at < end && source[at] === bytes[own++]) at++;
      if (at === end) return code;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.count + 1;
    return this.append(source, start, end);
  }

  addText(text: string): number {
    if (3 * text.length > encoded.length) {
      encoded = Buffer.allocUnsafeSlow(3 * text.length);
      encodedView = viewOf(encoded);
    }
    return this.add(encoded, encodedView, 0, encode(text, encoded));
  }

  /** Good until the next text is added. */
  get texts(): PackedTexts {
    const ends = this.ends.subarray(0, this.count + 1);
    return { bytes: this.bytes.subarray(0, ends[this.count]), ends };
  }

  /** A copy in shared memory. */
  share(): PackedTexts {
    const { bytes, ends } = this.texts;
    const copy = newTexts(this.count, bytes.length);
    copy.bytes.set(bytes);
    copy.ends.set(ends);
    return copy;
  }

  private append(source: Uint8Array, start: number, end: number): number {
    let used = this.ends[this.count];
    if (used + end - start > this.bytes.length) this.growBytes(used + end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[used++] = source[at];
    this.ends[++this.count] = used;
    if (this.count + 1 === this.ends.length) this.growSlots();
    return this.count;
  }

  private growBytes(needed: number): void {
    if (needed > MOST_BYTES)
      throw new QuadcubeError('too-large', 'A column has more than 2 GiB of different values.');
    const bytes = new Uint8Array(newBuffer(Math.min(2 * needed, MOST_BYTES), false) as ArrayBuffer);
    bytes.set(this.bytes);
    this.bytes = bytes;
  }

  private growSlots(): void {
    const ends = newIds(2 * this.ends.length);
    ends.set(this.ends);
    const slots = new Int32Array(newBuffer(8 * this.slots.length, false));
    const mask = slots.length - 2;
    for (let old = 0; old < this.slots.length; old += 2) {
      if (this.slots[old + 1] === 0) continue;
      let slot = this.slots[old] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = this.slots[old];
      slots[slot + 1] = this.slots[old + 1];
    }
    this.ends = ends;
    this.slots = slots;
  }
}

/** Gives the length. For a short text in ASCII, a loop costs less than a call of `write`. */
function encode(text: string, into: Buffer): number {
  if (text.length > SHORT_TEXT) return into.write(text);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0x7f) return into.write(text);
    into[at] = unit;
  }
  return text.length;
}

/** Shared room for `count` texts with `length` bytes in all. */
export function newTexts(count: number, length: number): PackedTexts {
  return { bytes: new Uint8Array(newBuffer(length, true)), ends: newIds(count + 1, true) };
}

/** Like `textAt`, and faster for many texts in their order: those in ASCII are cut from a common string. */
export function textReader({ bytes, ends }: PackedTexts): (code: number) => string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const view = viewOf(bytes);
  let [window, from] = ['', 0];
  return (code) => {
    const start = ends[code - 1];
    const end = ends[code];
    if (!isAscii(view, start, end)) return buffer.toString('utf8', start, end);
    if (start < from || end > from + window.length) {
      from = start;
      window = buffer.toString('latin1', start, Math.max(end, start + WINDOW_BYTES));
    }
    return window.slice(start - from, end - from);
  };
}
