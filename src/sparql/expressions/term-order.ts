import { comparesByValue, isNumericKind, Kind } from '../../rdf/kind.js';
import { newIds } from '../../runtime/memory/buffers.js';
import { findByte } from '../../runtime/arrays/bytes.js';
import { TermText, type Dictionary } from '../../store/dictionary/dictionary.js';
import { orderValues } from '../functions/compare.js';
import type { Evaluation } from './evaluation.js';
import type { ValueCache } from './value-cache.js';

const QUOTE = 0x22;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const BACKSLASH = 0x5c;
const LONGEST_ESCAPE = 6;
const CACHED_WORDS = 1 << 12;
const COMPARISONS_UNCACHED = 1 << 12;

/** A word of text that may be part of an escape. No UTF-8 spells it. */
export const UNDECIDED = 0xffffffff;

/**
 * Compares terms by what the dictionary holds: kinds, doubles and bytes. The quick methods give
 * -1, 0 or 1, or undefined where only the exact values can tell.
 */
export class TermOrder {
  private readonly dictionary: Dictionary;
  private readonly values: ValueCache;
  private readonly left: TermText;
  private readonly right: TermText;
  /** Pairs of a string's id and its first word, at the id's low bits. Begun once there is use for it. */
  private firstWords: Uint32Array | undefined;
  private comparisons = 0;

  constructor({ dictionary, values }: Evaluation) {
    this.dictionary = dictionary;
    this.values = values;
    this.left = new TermText(dictionary);
    this.right = new TermText(dictionary);
  }

  /** The total order of ORDER BY, MIN and MAX. */
  order(a: number, b: number): number {
    if (a === b) return 0;
    const kindA = this.dictionary.kind(a);
    const kindB = this.dictionary.kind(b);
    let order: number | undefined;
    if (isNumericKind(kindA) && isNumericKind(kindB)) order = this.numbers(a, kindA, b, kindB);
    else if (kindA !== kindB) order = kindA - kindB;
    else if (kindA <= Kind.LangString) order = this.texts(a, b, kindA) || undefined;
    else if (kindA === Kind.Temporal) order = this.dates(a, b);
    return order ?? orderValues(this.values.of(a), this.values.of(b));
  }

  /** For `<` and its kin. */
  quickComparison(a: number, b: number): number | undefined {
    const kindA = this.dictionary.kind(a);
    const kindB = this.dictionary.kind(b);
    if (kindA === Kind.String && kindB === Kind.String) return a === b ? 0 : this.strings(a, b);
    if (kindA === Kind.Temporal && kindB === Kind.Temporal) return this.dates(a, b);
    return isNumericKind(kindA) && isNumericKind(kindB)
      ? this.numbers(a, kindA, b, kindB)
      : undefined;
  }

  /** For `=`, to which only 0 matters. */
  quickEquality(a: number, b: number): number | undefined {
    const kindA = this.dictionary.kind(a);
    if (kindA <= Kind.Iri) return Number(a !== b);
    const kindB = this.dictionary.kind(b);
    if (isNumericKind(kindA) && isNumericKind(kindB)) return this.numbers(a, kindA, b, kindB);
    if (a === b) return comparesByValue(kindA) ? undefined : 0;
    return kindB <= Kind.Iri || Math.max(kindA, kindB) <= Kind.LangString ? 1 : undefined;
  }

  /** How many bytes the texts of these terms have in common, given that they have `known`. */
  commonLength(ids: Uint32Array, kind: Kind, known: number): number {
    const first = this.left.seek(ids[0]);
    let length = contentEnd(first, kind) - first.start;
    for (let i = 1; i < ids.length && length > known; i++) {
      const other = this.right.seek(ids[i]);
      length = firstDifference(
        first,
        other,
        Math.min(length, contentEnd(other, kind) - other.start),
        known,
      );
    }
    return Math.max(length, known);
  }

  /** Four bytes of a term's text, with zeros past its end. Such words sort as the texts do. */
  wordAt(id: number, kind: Kind, offset: number): number {
    const text = this.left.seek(id);
    const { bytes, start } = text;
    const end = contentEnd(text, kind);
    let word = 0;
    for (let at = start + Math.max(0, offset - LONGEST_ESCAPE); at < start + offset + 4; at++) {
      const byte = at < end ? bytes[at] : 0;
      if (byte === BACKSLASH) return UNDECIDED;
      word = (word << 8) | byte;
    }
    return word >>> 0;
  }

  /** Dates of one type, length and time zone sort as their text does. */
  private dates(a: number, b: number): number | undefined {
    const left = this.left.seek(a);
    const right = this.right.seek(b);
    const length = left.end - left.start;
    if (length !== right.end - right.start) return undefined;
    const zone = zoneOfDate(left);
    const at = firstDifference(left, right, length);
    if (
      at >= zone ||
      zoneOfDate(right) !== zone ||
      firstDifference(left, right, length, zone) < length
    )
      return undefined;
    return left.bytes[left.start + at] < right.bytes[right.start + at] ? -1 : 1;
  }

  /** A join compares the same strings again and again, and their first words decide most of that. */
  private strings(a: number, b: number): number | undefined {
    if (++this.comparisons > COMPARISONS_UNCACHED) {
      const x = this.firstWord(a);
      const y = this.firstWord(b);
      if (x !== y && x !== UNDECIDED && y !== UNDECIDED) return 2 * Number(x > y) - 1;
    }
    return this.texts(a, b, Kind.String);
  }

  private firstWord(id: number): number {
    const cache = (this.firstWords ??= newIds(2 * CACHED_WORDS));
    const at = 2 * (id & (CACHED_WORDS - 1));
    if (cache[at] !== id) {
      cache[at] = id;
      cache[at + 1] = this.wordAt(id, Kind.String, 1);
    }
    return cache[at + 1];
  }

  private numbers(a: number, kindA: Kind, b: number, kindB: Kind): number | undefined {
    // What meets a float is rounded to one first.
    if (kindA !== kindB && (kindA === Kind.Float || kindB === Kind.Float)) return undefined;
    const x = this.dictionary.number(a);
    const y = this.dictionary.number(b);
    if (x < y) return -1;
    if (x > y) return 1;
    return a === b && x === y ? 0 : undefined;
  }

  /** UTF-8 sorts as code points do, but an escape does not sort as its character. */
  private texts(a: number, b: number, kind: Kind): number | undefined {
    const left = this.left.seek(a);
    const right = this.right.seek(b);
    const leftLength = contentEnd(left, kind) - left.start;
    const rightLength = contentEnd(right, kind) - right.start;
    const at = firstDifference(left, right, Math.min(leftLength, rightLength));
    if (at === leftLength || at === rightLength) return Math.sign(leftLength - rightLength);
    const x = left.bytes[left.start + at];
    const y = right.bytes[right.start + at];
    if (x === BACKSLASH || y === BACKSLASH) return undefined;
    for (let i = Math.max(0, at - LONGEST_ESCAPE); i < at; i++) {
      if (left.bytes[left.start + i] === BACKSLASH) return undefined;
    }
    return x < y ? -1 : 1;
  }
}

/** Where a term's IRI, label or lexical form ends. */
export function contentEnd({ bytes, end }: TermText, kind: Kind): number {
  if (kind === Kind.BlankNode) return end;
  if (kind >= Kind.LangString) while (bytes[end - 1] !== QUOTE) end--;
  return end - 1;
}

/** How far into a temporal term its zone, or its end, lies. 0 unless it begins with a plain year, and has no hour 24. */
function zoneOfDate(text: TermText): number {
  const { bytes, view, start } = text;
  if (!isDigit(bytes[start + 1]) || !isDigit(bytes[start + 3]) || isDigit(bytes[start + 5]))
    return 0;
  if (bytes[start + 11] === LETTER_T && bytes[start + 12] === 0x32 && bytes[start + 13] === 0x34)
    return 0;
  const end = findByte(view, QUOTE, start + 1, text.end);
  if (bytes[end - 1] === LETTER_Z) return end - 1 - start;
  return (bytes[end - 3] === COLON && bytes[end - 6] !== COLON ? end - 6 : end) - start;
}

const isDigit = (byte: number) => byte >= 0x30 && byte <= 0x39;

function firstDifference(left: TermText, right: TermText, length: number, at = 0): number {
  for (; at + 4 <= length; at += 4) {
    const difference = left.view.getInt32(left.start + at) ^ right.view.getInt32(right.start + at);
    if (difference !== 0) return at + (Math.clz32(difference) >> 3);
  }
  while (at < length && left.bytes[left.start + at] === right.bytes[right.start + at]) at++;
  return at;
}
