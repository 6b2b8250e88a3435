/**
 * Numbers the distinct words of some literals. ASCII text is read where it lies and makes no string.
 *
 * A word is its folded UTF-8 in 32-bit units, the first byte highest and the last unit filled with zeros. So
 * units hash, compare and sort as the bytes would. An entry of `entries` is its number, its count of units, and those.
 */
import { Kind } from '../../rdf/kind.js';
import { literalParts } from '../../rdf/term.js';
import { isAscii } from '../../runtime/arrays/bytes.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, mapIds, newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { TermText } from '../dictionary/term-text.js';
import { wordsOf } from './words.js';

const [BACKSLASH, LETTER_U, DOT, APOSTROPHE, COMMA, SEMICOLON] = Buffer.from("\\u.',;");
const isLetter = (byte: number) => ((byte | 0x20) - 0x61) >>> 0 < 26;
const isDigit = (byte: number) => (byte - 0x30) >>> 0 < 10;
/** A byte in lower case, or 0 unless it always belongs to a word. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, byte) =>
  isLetter(byte) ? byte | 0x20 : isDigit(byte) || byte === 0x5f ? byte : 0,
);
const [NUMBER, COUNT, UNITS] = [0, 1, 2];

/** Whether the punctuation at `at` is inside a word, by the rules of `words.ts`. */
function joins(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at];
  if (byte !== DOT && byte !== APOSTROPHE && byte !== COMMA && byte !== SEMICOLON) return false;
  if (isDigit(bytes[at - 1])) return isDigit(bytes[at + 1]);
  return (
    (byte === DOT || byte === APOSTROPHE) && isLetter(bytes[at - 1]) && isLetter(bytes[at + 1])
  );
}

export class WordTable {
  /** Where each word's entry is. */
  private readonly places = new IdList();
  private readonly entries = new IdList();
  /** Open addressing, by pairs of a hash and an entry's place plus one. */
  private slots = newIds(64);
  private units = newIds(16);
  private readonly text: TermText;

  constructor(private readonly dictionary: Dictionary) {
    this.text = new TermText(dictionary);
  }

  get size(): number {
    return this.places.length;
  }

  /** Appends the number of each word of a string literal. */
  read(id: number, numbers: IdList): void {
    const { bytes, view, start } = this.text.seekContent(id);
    const end = this.text.contentEnd(Kind.LangString);
    if (isAscii(view, start, end)) return this.readAscii(bytes, start + 1, end, numbers);
    for (const word of wordsOf(literalParts(this.dictionary.term(id)).lexical))
      numbers.push(this.numberOfText(word));
  }

  /** The words' numbers, in the order of their bytes. */
  sorted(): Uint32Array {
    const { ids: entries } = this.entries;
    const places = this.places.view();
    const unitOf = (word: number, i: number) =>
      i < entries[places[word] + COUNT] ? entries[places[word] + UNITS + i] : 0;
    const order = orderByKey(mapIds(places, (place) => entries[place + UNITS]));
    const pending = [{ words: order, unit: 0 }];
    for (let next; (next = pending.pop());) {
      checkBudget();
      const { words, unit } = next;
      for (let start = 0, end = 1; start < words.length; start = end++) {
        const key = unitOf(words[start], unit);
        while (end < words.length && unitOf(words[end], unit) === key) end++;
        if (end - start === 1) continue;
        const tied = words.subarray(start, end);
        const ranks = orderByKey(mapIds(tied, (word) => unitOf(word, unit + 1)));
        tied.set(mapIds(ranks, (rank) => tied[rank]));
        pending.push({ words: tied, unit: unit + 1 });
      }
    }
    return order;
  }

  /** The room that `spell` needs. */
  get longest(): number {
    return 4 * this.units.length;
  }

  /** Writes a word's bytes, and gives their count. */
  spell(word: number, bytes: Uint8Array): number {
    const { ids: entries } = this.entries;
    const place = this.places.ids[word];
    let length = 0;
    for (let i = 0; i < entries[place + COUNT]; i++)
      for (let unit = entries[place + UNITS + i] | 0; unit !== 0; unit <<= 8)
        bytes[length++] = unit >>> 24;
    return length;
  }

  /** The closing quote at `end` stops the last word. */
  private readAscii(bytes: Uint8Array, at: number, end: number, numbers: IdList): void {
    this.reserve(end - at);
    const { units } = this;
    while (at < end) {
      let folded = FOLDED[bytes[at]];
      if (folded === 0) {
        // Only quotes, backslashes and control characters are escaped, and none is part of a word.
        at += bytes[at] !== BACKSLASH ? 1 : bytes[at + 1] === LETTER_U ? 6 : 2;
        continue;
      }
      let count = 0;
      let unit = 0;
      let shift = 24;
      do {
        unit |= folded << shift;
        if ((shift -= 8) < 0) {
          units[count++] = unit;
          unit = 0;
          shift = 24;
        }
        folded = FOLDED[bytes[++at]];
        if (folded === 0 && joins(bytes, at)) folded = bytes[at];
      } while (folded !== 0);
      if (unit !== 0) units[count++] = unit;
      numbers.push(this.numberOf(count));
    }
  }

  private numberOfText(word: string): number {
    const bytes = Buffer.from(word);
    const count = (bytes.length + 3) >>> 2;
    this.reserve(bytes.length);
    const { units } = this;
    units.fill(0, 0, count);
    for (let i = 0; i < bytes.length; i++) units[i >>> 2] |= bytes[i] << (24 - 8 * (i & 3));
    return this.numberOf(count);
  }

  private reserve(bytes: number): void {
    if (bytes >= 4 * this.units.length) this.units = newIds(bytes >>> 1);
  }

  /** Of the word in `units`, which is added if it is new. */
  private numberOf(count: number): number {
    const { units, slots } = this;
    const { ids: entries } = this.entries;
    let hash = count;
    for (let i = 0; i < count; i++) {
      hash = Math.imul(hash ^ units[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b) >>> 2;
    const mask = slots.length - 2;
    let slot = (hash >>> 3) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const place = slots[slot + 1] - 1;
      if (slots[slot] !== hash || entries[place + COUNT] !== count) continue;
      let i = 0;
      while (i < count && entries[place + UNITS + i] === units[i]) i++;
      if (i === count) return entries[place + NUMBER];
    }
    return this.add(count, hash, slot);
  }

  private add(count: number, hash: number, slot: number): number {
    const { entries, size: number } = this;
    this.slots[slot] = hash;
    this.slots[slot + 1] = entries.length + 1;
    this.places.push(entries.length);
    entries.push(number);
    entries.push(count);
    for (let i = 0; i < count; i++) entries.push(this.units[i]);
    if (4 * this.size > this.slots.length) this.slots = doubled(this.slots);
    return number;
  }
}

function doubled(old: Uint32Array): Uint32Array {
  const slots = newIds(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] >>> 3) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
