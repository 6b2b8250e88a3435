import { checkBudget } from '../../runtime/budget.js';
import { newBuffer } from '../../runtime/memory/buffers.js';

/** The columns that an index is keyed by, one bit each. */
export const [SUBJECT, OBJECT, CONTEXT] = [1, 2, 4];

/** A row is four words: subject, object, context, and the round that concluded it. */
export interface Rows {
  readonly words: Int32Array;
  readonly marks: Uint8Array;
  readonly size: number;
}

export const newWords = (length: number): Int32Array =>
  new Int32Array(newBuffer(4 * length, false));

function hashOf(subject: number, object: number, context: number): number {
  let hash = Math.imul(subject, 0x9e3779b1) ^ Math.imul(object + (context << 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15) ^ context, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/**
 * Finds the rows with a key, newest first. Open addressing, at most half full: a slot is the key's
 * hash and its newest row plus one, and `next` leads from each row to the one before, or to -1.
 * Rows are only ever appended, and the index catches up with them when it is asked.
 */
export class RowIndex {
  next = newWords(4);
  private slots = newWords(16);
  private keys = 0;
  private indexed = 0;
  /** All ones for a column of the key, else 0. */
  private readonly subjects: number;
  private readonly objects: number;
  private readonly contexts: number;

  /** It leaves out the rows with one of the marks `skips`. */
  constructor(
    private readonly rows: Rows,
    columns: number,
    private readonly skips: number,
  ) {
    this.subjects = columns & SUBJECT ? -1 : 0;
    this.objects = columns & OBJECT ? -1 : 0;
    this.contexts = columns & CONTEXT ? -1 : 0;
  }

  get bytes(): number {
    return this.slots.byteLength + this.next.byteLength;
  }

  /** The newest row with this key, or -1. What is no part of the key is ignored. */
  first(subject: number, object: number, context: number): number {
    if (this.indexed < this.rows.size) this.catchUp();
    return this.slots[this.slotOf(subject, object, context) + 1] - 1;
  }

  /** The word at which the search for a key of all three columns begins. */
  touch(subject: number, object: number, context: number): number {
    return this.slots[(hashOf(subject, object, context) << 1) & (this.slots.length - 2)];
  }

  /** Whether more than `count` rows follow from `row` on. */
  isLonger(row: number, count: number): boolean {
    for (; row >= 0; row = this.next[row]) if (count-- === 0) return true;
    return false;
  }

  /** A free slot is given the hash already, which means nothing until it has a row. */
  private slotOf(subject: number, object: number, context: number): number {
    const { slots, subjects, objects, contexts } = this;
    const { words } = this.rows;
    const hash = hashOf(subject & subjects, object & objects, context & contexts);
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const at = 4 * (slots[slot + 1] - 1);
      if (at < 0) {
        slots[slot] = hash;
        return slot;
      }
      if (slots[slot] !== hash) continue;
      const differs =
        ((words[at] ^ subject) & subjects) |
        ((words[at + 1] ^ object) & objects) |
        ((words[at + 2] ^ context) & contexts);
      if (differs === 0) return slot;
    }
  }

  private catchUp(): void {
    const { words, marks, size } = this.rows;
    if (this.next.length < size) {
      const next = newWords(marks.length);
      next.set(this.next);
      this.next = next;
    }
    // Nearly every row is a key of its own then, so the table need not grow by steps.
    if (this.indexed === 0 && this.subjects & this.objects && this.skips === 0)
      this.slots = newWords(2 ** Math.ceil(Math.log2(4 * size + 16)));
    for (; this.indexed < size; this.indexed++) {
      const row = this.indexed;
      if ((row & 0xffff) === 0xffff) checkBudget();
      if (marks[row] & this.skips) continue;
      if (4 * this.keys + 4 > this.slots.length) this.grow();
      const slot = this.slotOf(words[4 * row], words[4 * row + 1], words[4 * row + 2]);
      if ((this.next[row] = this.slots[slot + 1] - 1) < 0) this.keys++;
      this.slots[slot + 1] = row + 1;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = newWords(old.length * (old.length < 1 << 20 ? 4 : 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
