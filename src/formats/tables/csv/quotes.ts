/**
 * Quoting as in RFC 4180, and as loosely as files have it: a cell may be padded, and a quote that
 * does not enclose a whole cell is an ordinary character.
 */
import { Byte } from '../../byte-classes.js';

/** The separator of a table with one column. */
export const NO_SEPARATOR: number = Byte.LineFeed;

export const isLineEnd = (byte: number): boolean => byte === Byte.LineFeed || byte === Byte.Return;

export const endsCell = (byte: number, separator: number): boolean =>
  byte === separator || isLineEnd(byte);

export const isPadding = (byte: number, separator: number): boolean =>
  (byte === Byte.Space || byte === Byte.Tab) && byte !== separator;

/** The first quote after the one at `opening` that is not doubled, or the end of `bytes`. */
export function closingQuote(bytes: Uint8Array, opening: number): number {
  const { length } = bytes;
  for (let at = opening + 1; at < length; at++) {
    if (bytes[at] !== Byte.Quote) continue;
    if (at + 1 === length || bytes[at + 1] !== Byte.Quote) return at;
    at++;
  }
  return length;
}

export function skipPadding(bytes: Uint8Array, at: number, separator: number): number {
  while (at < bytes.length && isPadding(bytes[at], separator)) at++;
  return at;
}

function startsCell(bytes: Uint8Array, at: number, separator: number): boolean {
  while (at > 0 && isPadding(bytes[at - 1], separator)) at--;
  return at === 0 || endsCell(bytes[at - 1], separator);
}

/**
 * Where the last record that is sure to be whole ends, in bytes that start with a record. A carriage
 * return at the very end does not count, as a line feed may follow it.
 */
export function endOfWholeRecords(bytes: Buffer, separator: number): number {
  const length = bytes.length - 1;
  let at = bytes.indexOf(Byte.Quote);
  let end = afterLastLineEnd(bytes, at < 0 ? length : at);
  for (; at >= 0 && at < length; at++) {
    const byte = bytes[at];
    if (byte > Byte.Quote) continue;
    if (byte === Byte.Quote && startsCell(bytes, at, separator)) {
      const after = skipPadding(bytes, closingQuote(bytes, at) + 1, separator);
      if (after >= length) break;
      if (endsCell(bytes[after], separator)) at = after - 1;
    } else if (endsLine(bytes, at)) end = at + 1;
  }
  return end;
}

/** Whether the byte is the last one of a line break. */
export const endsLine = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === Byte.LineFeed || (bytes[at] === Byte.Return && bytes[at + 1] !== Byte.LineFeed);

function afterLastLineEnd(bytes: Uint8Array, end: number): number {
  while (end > 0 && !endsLine(bytes, end - 1)) end--;
  return end;
}
