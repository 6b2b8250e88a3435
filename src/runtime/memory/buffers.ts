/** Where id columns come from. Shared buffers are never growable ones: loops over those are slow. */
import { requestMemory } from './meter.js';

export const NO_IDS: Uint32Array = new Uint32Array(0);

export function newBuffer(bytes: number, shared: boolean): ArrayBufferLike {
  requestMemory(bytes, shared);
  return shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** Zeroed, in a buffer of its own. */
export function newIds(length: number, shared = false): Uint32Array {
  return new Uint32Array(newBuffer(length * 4, shared));
}

export function sharedCopy(ids: ArrayLike<number>): Uint32Array {
  const copy = newIds(ids.length, true);
  copy.set(ids);
  return copy;
}

const SLAB_LENGTH = 1 << 14;
let slab: ArrayBufferLike = new ArrayBuffer(0);
let slabUsed = SLAB_LENGTH;

/** Zeroed, for a short life: small columns are cut from a common slab, which is far cheaper. */
export function scratchIds(length: number): Uint32Array {
  if (length > SLAB_LENGTH / 4) return newIds(length);
  if (slabUsed + length >= SLAB_LENGTH) {
    slab = newBuffer(SLAB_LENGTH * 4, false);
    slabUsed = 0;
  }
  slabUsed += length;
  return new Uint32Array(slab, (slabUsed - length) * 4, length);
}

/** As `scratchIds`. */
export function scratchDoubles(length: number): Float64Array {
  slabUsed += slabUsed & 1;
  const { buffer, byteOffset } = scratchIds(2 * length);
  return new Float64Array(buffer, byteOffset, length);
}

/** `column[rows[0]], column[rows[1]], …` */
export function gather(column: Uint32Array, rows: Uint32Array): Uint32Array {
  const result = scratchIds(rows.length);
  for (let i = 0; i < rows.length; i++) result[i] = column[rows[i]];
  return result;
}

/**
 * Copies from the first word up. Within shared memory this beats the native copy, which may go a byte
 * at a time.
 */
export function copyWords(
  from: Uint32Array,
  start: number,
  to: Uint32Array,
  at: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) to[at + i] = from[start + i];
}

/** `0, 1, …, length - 1` */
export function sequence(length: number): Uint32Array {
  const result = scratchIds(length);
  for (let i = 0; i < length; i++) result[i] = i;
  return result;
}

const FIRST_ROWS = sequence(1 << 12).slice();

/** A `sequence` that is only to be read. */
export function allRows(length: number): Uint32Array {
  return length <= FIRST_ROWS.length ? FIRST_ROWS.subarray(0, length) : sequence(length);
}

export function repeat(id: number, length: number): Uint32Array {
  return scratchIds(length).fill(id);
}

/** Like `ids.map`, which is several times slower and gives each result a buffer of its own. */
export function mapIds(ids: Uint32Array, map: (id: number, row: number) => number): Uint32Array {
  const result = scratchIds(ids.length);
  for (let row = 0; row < ids.length; row++) result[row] = map(ids[row], row);
  return result;
}

/** The rows below `count` that pass. */
export function rowsPassing(count: number, test: (row: number) => boolean): Uint32Array {
  const rows = scratchIds(count);
  let passed = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[passed++] = row;
  return rows.subarray(0, passed);
}

/** A growable column. */
export class IdList {
  /** Valid up to `length`, and replaced when the list grows. */
  ids = scratchIds(16);
  length = 0;

  push(id: number): void {
    if (this.length === this.ids.length) this.reserve(1);
    this.ids[this.length++] = id;
  }

  append(ids: Uint32Array): void {
    this.reserve(ids.length);
    this.ids.set(ids, this.length);
    this.length += ids.length;
  }

  /** Makes room for `extra` more ids. */
  reserve(extra: number): void {
    if (this.length + extra <= this.ids.length) return;
    const grown = scratchIds(Math.max(this.ids.length * 2, this.length + extra));
    grown.set(this.view());
    this.ids = grown;
  }

  view(): Uint32Array {
    return this.ids.subarray(0, this.length);
  }
}
