/** Checks on the bytes of one N-Triples term. What they refuse may still be valid, but is rare. */
import {
  hasDirection,
  isAbsoluteIri,
  isLanguageTag,
  isOverlongTag,
  literal,
  needsLanguage,
  type Direction,
  type Term,
} from '../../rdf/term.js';
import { findByte } from '../../runtime/arrays/bytes.js';
import { Byte, byteClass, skip } from '../byte-classes.js';

const LETTER = byteClass(/[a-zA-Z]/);
const LOWER_CASE = byteClass(/[a-z]/);
const SCHEME = byteClass(/[a-zA-Z0-9+.-]/);
const IRI = byteClass(/[^\0- <>"{}|^`\\]/);
/** All that an IRI's authority may hold before a colon. */
const HOST = byteClass(/[^\0- <>"{}|^`\\:/?#]/);
const DIGIT = byteClass(/\d/);
const AFTER_PORT = byteClass(/[/?#]/);
const TWO_SLASHES = 0x2f2f;
const LABEL = byteClass(/[\w.-]/);
const TAG = byteClass(/[a-zA-Z0-9-]/);
const LONGEST_LANGUAGE = 8;
const PLAIN = byteClass(/[ !#-[\]-~\x80-\xff]/);

/** For the text between angle brackets. An odd port is left to the general path, which warns of it. */
export function isAbsoluteIriText(view: DataView, start: number, end: number): boolean {
  let at = start;
  while (at < end && SCHEME[view.getUint8(at)] === 1) at++;
  let valid = LETTER[view.getUint8(start)] & Number(view.getUint8(at) === Byte.Colon);
  if (at + 3 < end && view.getUint16(at + 1) === TWO_SLASHES) {
    for (at += 3; at < end && HOST[view.getUint8(at)] === 1;) at++;
    if (at < end && view.getUint8(at) === Byte.Colon && !isPort(view, at + 1, end)) return false;
  }
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    valid &=
      IRI[word & 0xff] & IRI[(word >> 8) & 0xff] & IRI[(word >> 16) & 0xff] & IRI[word >>> 24];
  }
  for (; at < end; at++) valid &= IRI[view.getUint8(at)];
  return valid === 1;
}

function isPort(view: DataView, at: number, end: number): boolean {
  while (at < end && DIGIT[view.getUint8(at)] === 1) at++;
  return at === end || AFTER_PORT[view.getUint8(at)] === 1;
}

export function isLabelText(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    end > start &&
    bytes[start] !== Byte.Dot &&
    bytes[start] !== Byte.Hyphen &&
    bytes[end - 1] !== Byte.Dot &&
    skip(LABEL, bytes, start, end) === end
  );
}

/**
 * The first quote, backslash or control character, or `end`. It tests four bytes at a step: a
 * subtraction sets the top bit of the first byte that is too small for it.
 */
export function skipPlainText(view: DataView, at: number, end: number): number {
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const quoteOrControl = (word ^ 0x02020202) - 0x21212121;
    const backslash = (word ^ 0x5c5c5c5c) - 0x01010101;
    const rubout = (word ^ 0x7f7f7f7f) - 0x01010101;
    const found = (quoteOrControl | backslash | rubout) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  while (at < end && PLAIN[view.getUint8(at)] === 1) at++;
  return at;
}

export function closingQuote(bytes: Buffer, view: DataView, from: number, end: number): number {
  for (let at = from; ; at++) {
    at = findByte(view, Byte.Quote, at, end);
    let backslashes = 0;
    while (bytes[at - 1 - backslashes] === Byte.Backslash) backslashes++;
    if (at >= end || backslashes % 2 === 0) return at;
  }
}

export function skipTag(bytes: Uint8Array, at: number): number {
  return skip(TAG, bytes, at, bytes.length);
}

/** Whether the language tag is one word, as canonical form has it. */
export function isLowerCaseTag(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    end > start && end - start <= LONGEST_LANGUAGE && skip(LOWER_CASE, bytes, start, end) === end
  );
}

const ESCAPE = /\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|([tbnrf"'\\])|)|[\n\r]/g;
const ESCAPED: Record<string, string> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

/** What a string's text stands for, or nothing if it is not valid. */
export function unescapeText(text: string, mayBreakLines: boolean): string | undefined {
  let valid = true;
  const lexical = text.replace(ESCAPE, (match, short?: string, long?: string, letter?: string) => {
    if (letter) return ESCAPED[letter] ?? letter;
    if (mayBreakLines && match[0] !== '\\') return match;
    const code = parseInt(short ?? long ?? '', 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    valid = false;
    return '';
  });
  return valid ? lexical : undefined;
}

/** The literal whose quotes are at `start` and `close`, or nothing if it is not valid. */
export function canonicalText(
  bytes: Buffer,
  start: number,
  close: number,
  end: number,
): Term | undefined {
  const lexical = unescapeText(bytes.toString('utf8', start + 1, close), false);
  if (lexical === undefined) return undefined;

  const suffix = bytes.toString('utf8', close + 1, end);
  if (suffix === '') return literal(lexical);
  if (suffix[0] === '@') {
    const direction = hasDirection(suffix) ? (suffix.slice(-3) as Direction) : undefined;
    const language = suffix.slice(1, direction && -5);
    return isLanguageTag(language) && !isOverlongTag(language)
      ? literal(lexical, undefined, language, direction)
      : undefined;
  }
  const datatype = suffix.slice(3, -1);
  const isTyped = suffix.startsWith('^^<') && isAbsoluteIri(datatype) && !needsLanguage(datatype);
  return isTyped ? literal(lexical, datatype) : undefined;
}
