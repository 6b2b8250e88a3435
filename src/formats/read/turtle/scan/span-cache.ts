import { equalBytes, hashBytes } from '../../../../runtime/arrays/bytes.js';

/**
 * What recent spans of one text stood for, found by their bytes. An entry is four words: the span's
 * start and length, its value, and its expansion. A new entry replaces the one in its slot.
 */
export class SpanCache {
  private readonly entries: Int32Array;
  /** The slot of the last search. */
  private slot = 0;
  private validFrom = 0;

  /** `slots` is a power of two. */
  constructor(
    private readonly text: DataView,
    slots: number,
  ) {
    this.entries = new Int32Array(4 * slots);
  }

  /** The value of a span that is not empty, or 0. */
  find(start: number, end: number): number {
    const { entries, text } = this;
    const slot = (this.slot = (hashBytes(text, start, end) << 2) & (entries.length - 1));
    const isSame =
      entries[slot + 1] === end - start &&
      entries[slot] >= this.validFrom &&
      equalBytes(text, entries[slot], text, start, end - start);
    return isSame ? entries[slot + 2] : 0;
  }

  /** Of the span that was just found: the length of the IRI that it made. */
  get expansion(): number {
    return this.entries[this.slot + 3];
  }

  /** For the span that was just not found. */
  keep(start: number, end: number, value: number, expansion = 0): number {
    const { entries, slot } = this;
    entries[slot] = start;
    entries[slot + 1] = end - start;
    entries[slot + 2] = value;
    entries[slot + 3] = expansion;
    return value;
  }

  forgetBefore(position: number): void {
    this.validFrom = position;
  }
}
