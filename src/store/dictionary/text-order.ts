import { Kind } from '../../rdf/kind.js';
import { commonLength, equalBytes, findByte } from '../../runtime/arrays/bytes.js';
import { Form, formOf, REFERENCE_BYTES, sharedLength, sharedOffset } from './entry.js';
import { compareUuids } from './packed-uuid.js';
import { TermText, type Tables } from './term-text.js';

const [QUOTE, COLON, LETTER_T, LETTER_Z, BACKSLASH] = Buffer.from('":TZ\\');
const LONGEST_ESCAPE = 6;
const LEFT_TYPE = { offset: 0, length: 0 };
const RIGHT_TYPE = { offset: 0, length: 0 };

/** A word of text that may be part of an escape. No UTF-8 spells it. */
export const UNDECIDED = 0xffffffff;

/**
 * Compares terms by their bytes, since UTF-8 sorts as code points do. A comparison gives -1, 0 or 1,
 * or undefined where only the decoded values can tell.
 */
export class TextOrder {
  private readonly left: TermText;
  private readonly right: TermText;

  constructor(tables: Tables) {
    this.left = new TermText(tables);
    this.right = new TermText(tables);
  }

  /** Whether the first's canonical text sorts before the second's. */
  precedes(a: number, b: number): boolean {
    return this.texts(a, b, 0) < 0;
  }

  /** The IRIs, labels or lexical forms of two terms of one kind. An escape does not sort as its character. */
  contents(a: number, b: number, kind: Kind): number | undefined {
    if (kind === Kind.Iri) return Math.sign(this.texts(a, b, 1));
    const left = this.left.seek(a);
    const right = this.right.seek(b);
    const leftLength = left.contentEnd(kind) - left.start;
    const rightLength = right.contentEnd(kind) - right.start;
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

  /** Dates of one type, length and time zone sort as their text does. */
  dates(a: number, b: number): number | undefined {
    const { left, right } = this;
    seekQuoted(left, a, LEFT_TYPE);
    seekQuoted(right, b, RIGHT_TYPE);
    const length = left.end - left.start;
    if (length !== right.end - right.start || LEFT_TYPE.length !== RIGHT_TYPE.length)
      return undefined;
    const zone = zoneOfDate(left);
    const at = firstDifference(left, right, length);
    if (
      at >= zone ||
      zoneOfDate(right) !== zone ||
      firstDifference(left, right, length, zone) < length ||
      !equalBytes(left.view, LEFT_TYPE.offset, right.view, RIGHT_TYPE.offset, LEFT_TYPE.length)
    )
      return undefined;
    return left.bytes[left.start + at] < right.bytes[right.start + at] ? -1 : 1;
  }

  /** How many bytes the texts of these terms have in common, given that they have `known`. */
  commonLength(ids: Uint32Array, kind: Kind, known: number): number {
    const first = this.left.seekPast(ids[0], known);
    let length = first.contentEnd(kind) - first.start;
    for (let i = 1; i < ids.length && length > known; i++) {
      const other = this.right.seekPast(ids[i], known);
      const most = Math.min(length, other.contentEnd(kind) - other.start);
      length = firstDifference(first, other, most, known);
    }
    return Math.max(length, known);
  }

  /** Four bytes of a term's text, with zeros past its end. Such words sort as the texts do. */
  wordAt(id: number, kind: Kind, offset: number): number {
    // An IRI has no escapes to look back for.
    const from = kind === Kind.Iri ? offset : Math.max(0, offset - LONGEST_ESCAPE);
    const text = this.left.seekPast(id, from);
    const { bytes, start } = text;
    const end = text.contentEnd(kind);
    let word = 0;
    for (let at = start + from; at < start + offset + 4; at++) {
      const byte = at < end ? bytes[at] : 0;
      if (byte === BACKSLASH) return UNDECIDED;
      word = (word << 8) | byte;
    }
    return word >>> 0;
  }

  /** Compares two texts less their last `cut` bytes. IRIs are read in their parts, where those lie. */
  private texts(a: number, b: number, cut: number): number {
    const { left, right } = this;
    const leftForm = formOf(left.seekEntry(a));
    const rightForm = formOf(right.seekEntry(b));
    if (leftForm === Form.Uuid && rightForm === Form.Uuid)
      return compareUuids(left.view, left.start, right.view, right.start);
    if (leftForm === Form.Uuid || leftForm === Form.SharedEnd) left.seek(a);
    if (rightForm === Form.Uuid || rightForm === Form.SharedEnd) right.seek(b);
    return compareInParts(
      left,
      leftForm === Form.SharedStart,
      right,
      rightForm === Form.SharedStart,
      cut,
    );
  }
}

/** A window that `shares` is on an entry whose text starts with what it refers to. */
function compareInParts(
  left: TermText,
  leftShares: boolean,
  right: TermText,
  rightShares: boolean,
  cut: number,
): number {
  const a = left.view;
  const b = right.view;
  const aSplit = leftShares ? sharedLength(a, left.start) : 0;
  const bSplit = rightShares ? sharedLength(b, right.start) : 0;
  // Where each text would start, if its own part had the shared one before it.
  const aOwn = leftShares ? left.start + REFERENCE_BYTES - aSplit : left.start;
  const bOwn = rightShares ? right.start + REFERENCE_BYTES - bSplit : right.start;
  const length = Math.min(left.end - aOwn, right.end - bOwn) - cut;
  for (let at = 0; at < length;) {
    const x = at + (at < aSplit ? sharedOffset(a, left.start) : aOwn);
    const y = at + (at < bSplit ? sharedOffset(b, right.start) : bOwn);
    const step =
      Math.min(length, at < aSplit ? aSplit : length, at < bSplit ? bSplit : length) - at;
    const same = x === y && a === b ? step : commonLength(a, x, b, y, step);
    if (same < step) return a.getUint8(x + same) - b.getUint8(y + same);
    at += step;
  }
  return left.end - aOwn - (right.end - bOwn);
}

/** Puts the window on the quoted part of a temporal term, and `datatype` on the rest, in the same view. */
function seekQuoted(text: TermText, id: number, datatype: typeof LEFT_TYPE): void {
  if (formOf(text.seekEntry(id)) === Form.SharedEnd) {
    datatype.offset = sharedOffset(text.view, text.start);
    datatype.length = sharedLength(text.view, text.start);
    text.start += REFERENCE_BYTES;
  } else {
    datatype.offset = findByte(text.view, QUOTE, text.start + 1, text.end) + 1;
    datatype.length = text.end - datatype.offset;
    text.end = datatype.offset;
  }
}

/** How far into a temporal term's quoted part its zone, or its end, lies. 0 unless it begins with a plain year, and has no hour 24. */
function zoneOfDate(text: TermText): number {
  const { bytes, start } = text;
  const end = text.end - 1;
  if (!isDigit(bytes[start + 1]) || !isDigit(bytes[start + 3]) || isDigit(bytes[start + 5]))
    return 0;
  const hasHour = start + 13 < end && bytes[start + 11] === LETTER_T;
  if (hasHour && bytes[start + 12] === 0x32 && bytes[start + 13] === 0x34) return 0;
  if (bytes[end - 1] === LETTER_Z) return end - 1 - start;
  return (bytes[end - 3] === COLON && bytes[end - 6] !== COLON ? end - 6 : end) - start;
}

const isDigit = (byte: number) => byte >= 0x30 && byte <= 0x39;

/** The texts are known to agree before `at`. */
function firstDifference(left: TermText, right: TermText, length: number, at = 0): number {
  return at + commonLength(left.view, left.start + at, right.view, right.start + at, length - at);
}
