/** Checks on the bytes of one Turtle token. What they refuse may still be valid, but is rare. */
import { xsd } from '../../../../rdf/vocabulary.js';
import { Byte, byteClass, skip } from '../../../byte-classes.js';
import { partOf } from './spelling.js';

/** A word is a prefixed name, a blank node label, a number or a keyword. */
const WORD = byteClass(/[\w:.%+\x80-\xff-]/);
const AFTER_WORD = byteClass(/[ \t\r\n,;#()[\]{}"'<]/);
const LOCAL = byteClass(/[\w:.-]/);
const LETTER = byteClass(/[a-zA-Z]/);
const ALPHANUMERIC = byteClass(/[a-zA-Z\d]/);
const SIGN = byteClass(/[+-]/);
const EXPONENT = byteClass(/[eE]/);
export const DIGIT = byteClass(/\d/);
export const NUMBER_START = byteClass(/[\d.+-]/);
const LONGEST_LANGUAGE = 8;

/** Most of https://www.w3.org/TR/turtle/#grammar-production-PN_LOCAL */
const LOCAL_NAME =
  /^(?![.-])(?:[\w:.\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff-]|%[\da-fA-F]{2}|\\[_~.!$&'()*+,;=/?#@%-])*$/;
const LONGEST_LOCAL_NAME = 4096;

export const [INTEGER, DECIMAL, DOUBLE, BOOLEAN] = [
  xsd.integer,
  xsd.decimal,
  xsd.double,
  xsd.boolean,
].map((datatype) => partOf(`"^^<${datatype}>`));

/** The end of the word at `start`, less a dot that ends the statement; `start` if there is none. */
export function endOfWord(bytes: Uint8Array, start: number): number {
  const { length } = bytes;
  let at = skip(WORD, bytes, start, length);
  while (at < length && bytes[at] === Byte.Backslash) at = skip(WORD, bytes, at + 2, length);
  if (at >= length || at === start || AFTER_WORD[bytes[at]] === 0) return start;
  if (bytes[at - 1] !== Byte.Dot) return at;
  return bytes[at - 2] === Byte.Dot ? start : at - 1;
}

/** Whether the part of a word after its colon is in ASCII and needs no unescaping. */
export function isPlainLocalName(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end) return true;
  const first = bytes[start];
  return first !== Byte.Dot && first !== Byte.Hyphen && skip(LOCAL, bytes, start, end) === end;
}

export function localName(text: string): string | undefined {
  const isValid = text.length <= LONGEST_LOCAL_NAME && LOCAL_NAME.test(text);
  return isValid ? text.replaceAll('\\', '') : undefined;
}

/** What follows the number's digits in its canonical text, if the word is a number. */
export function numberSuffix(bytes: Uint8Array, start: number, end: number): DataView | undefined {
  const first = start + SIGN[bytes[start]];
  const point = skip(DIGIT, bytes, first, end);
  if (point === end) return point > first ? INTEGER : undefined;
  const mark = bytes[point] === Byte.Dot ? skip(DIGIT, bytes, point + 1, end) : point;
  const hasFraction = mark > point + 1;
  if (mark === end) return hasFraction ? DECIMAL : undefined;
  const exponent = mark + 1 + SIGN[bytes[mark + 1]];
  const hasExponent =
    EXPONENT[bytes[mark]] === 1 && exponent < end && skip(DIGIT, bytes, exponent, end) === end;
  return hasExponent && (hasFraction || point > first) ? DOUBLE : undefined;
}

/** Whether it is a language tag without a direction. To n3, `@version` is always the keyword. */
export function isTagText(bytes: Buffer, start: number, end: number): boolean {
  let at = skip(LETTER, bytes, start, end);
  if (at === start || at - start > LONGEST_LANGUAGE) return false;
  while (at < end) {
    const next = skip(ALPHANUMERIC, bytes, at + 1, end);
    if (bytes[at] !== Byte.Hyphen || next === at + 1) return false;
    at = next;
  }
  return !spells(bytes, start, end, 'version');
}

export function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return false;
  return true;
}

/** The first of the `count` quotes that close a string, or the end of the bytes. */
export function closingQuotes(bytes: Buffer, from: number, quote: number, count: number): number {
  for (let at = from; at + count <= bytes.length; at++) {
    if (bytes[at] === Byte.Backslash) at++;
    else if (bytes[at] === quote && bytes[at + count - 1] === quote)
      if (count === 1 || bytes[at + 1] === quote) return at;
  }
  return bytes.length;
}
