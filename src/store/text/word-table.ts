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
import { IdList, mapIds, newIds, NO_IDS } from '../../runtime/memory/buffers.js';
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
const HASH = NUMBER;
/** About so many units are cut before their words are looked up. */
const CUT_UNITS = 256;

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
  /** No word has more bytes. */
  longest = 0;
  /** Takes what is read ahead, so that the compiler cannot drop the reading. */
  fetched = 0;
  /** Where each word's entry is. */
  private readonly places = new IdList();
  private readonly entries = new IdList();
  /** Open addressing, by pairs of a hash and an entry's place plus one. */
  private slots = newIds(64);
  /** Words that are yet to be looked up: entries with a hash in place of their number. */
  private units = NO_IDS;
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

  /**
   * All words are cut before any is looked up, so that the processor can fetch their slots side by side. The
   * closing quote at `end` stops the last word.
   */
  private readAscii(bytes: Uint8Array, at: number, end: number, numbers: IdList): void {
    this.reserve(end - at);
    const { units } = this;
    while (at < end) {
      checkBudget();
      let size = 0;
      while (at < end && size < CUT_UNITS) {
        let folded = FOLDED[bytes[at]];
        if (folded === 0) {
          // Only quotes, backslashes and control characters are escaped, and none is part of a word.
          at += bytes[at] !== BACKSLASH ? 1 : bytes[at + 1] === LETTER_U ? 6 : 2;
          continue;
        }
        const word = size;
        size += UNITS;
        let unit = 0;
        let shift = 24;
        do {
          unit |= folded << shift;
          if ((shift -= 8) < 0) {
            units[size++] = unit;
            unit = 0;
            shift = 24;
          }
          folded = FOLDED[bytes[++at]];
          if (folded === 0 && joins(bytes, at)) folded = bytes[at];
        } while (folded !== 0);
        if (unit !== 0) units[size++] = unit;
        seal(units, word, size);
      }
      this.fetch(size);
      for (let word = 0; word < size; word += UNITS + units[word + COUNT])
        numbers.push(this.numberOf(word));
    }
  }

  private fetch(size: number): void {
    const { units, slots } = this;
    const { ids: entries } = this.entries;
    const mask = slots.length - 2;
    let fetched = 0;
    for (let word = 0; word < size; word += UNITS + units[word + COUNT])
      fetched |= entries[slots[(units[word + HASH] & mask) + 1]];
    this.fetched = fetched;
  }

  private numberOfText(word: string): number {
    const bytes = Buffer.from(word);
    const size = UNITS + ((bytes.length + 3) >>> 2);
    this.reserve(bytes.length);
    const { units } = this;
    units.fill(0, 0, size);
    for (let i = 0; i < bytes.length; i++)
      units[UNITS + (i >>> 2)] |= bytes[i] << (24 - 8 * (i & 3));
    seal(units, 0, size);
    return this.numberOf(0);
  }

  /** Makes room for the words that are cut at once, if none has more bytes than this. */
  private reserve(bytes: number): void {
    this.longest = Math.max(this.longest, bytes);
    const needed = CUT_UNITS + UNITS + 1 + (bytes >>> 2);
    if (needed > this.units.length) this.units = newIds(2 * needed);
  }

  /** Of the word at that place of `units`, which is added if it is new. */
  private numberOf(word: number): number {
    const { units, slots } = this;
    const { ids: entries } = this.entries;
    const hash = units[word + HASH];
    const size = UNITS + units[word + COUNT];
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const place = slots[slot + 1] - 1;
      let i = COUNT;
      while (i < size && entries[place + i] === units[word + i]) i++;
      if (i === size) return entries[place + NUMBER];
    }
    return this.add(word, slot);
  }

  private add(word: number, slot: number): number {
    const { entries, units, size: number } = this;
    this.slots[slot] = units[word + HASH];
    this.slots[slot + 1] = entries.length + 1;
    this.places.push(entries.length);
    entries.push(number);
    for (let i = COUNT; i < UNITS + units[word + COUNT]; i++) entries.push(units[word + i]);
    if (4 * this.size > this.slots.length) this.slots = doubled(this.slots);
    return number;
  }
}

/** Gives the word from `start` to `end` its hash and its count. */
function seal(units: Uint32Array, start: number, end: number): void {
  let hash = 0;
  for (let at = start + UNITS; at < end; at++) {
    hash = Math.imul(hash ^ units[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  units[start + HASH] = Math.imul(hash, 0x85ebca6b) >>> 4;
  units[start + COUNT] = end - start - UNITS;
}

function doubled(old: Uint32Array): Uint32Array {
  const slots = newIds(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = old[from] & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
