/** Numbers from a column of ids, read off what the dictionary holds. */
import { isLiteralKind, Kind } from '../../../rdf/kind.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermText } from '../../../store/dictionary/term-text.js';
import {
  DEFERRED,
  newNumbers,
  promoted,
  setExact,
  setFloating,
  type Numbers,
} from './number-column.js';

const [QUOTE, PLUS, MINUS, POINT, ZERO, COLON, LETTER_T] = Buffer.from('"+-.0:T');
/** So many digits always make a safe integer. */
const MOST_DIGITS = 15;
/** The terms that are read ahead together. The processor remembers the pages of no more. */
const FETCHED = 256;

/** Which terms a cast reads the text of: those of `?x`, of `xsd:string(?x)` or of `STR(?x)`. */
export type Spelling = 'strings' | 'uninterpreted' | 'literals';

/** Where each field lies in `"2013-01-31T23`, and how long it is. */
export const DATE_FIELDS = { year: [1, 4], month: [6, 2], day: [9, 2], hours: [12, 2] } as const;

export class NumberReader {
  private readonly text: TermText;

  constructor(private readonly dictionary: Dictionary) {
    this.text = new TermText(dictionary);
  }

  /** The terms that are numbers. */
  values(ids: Uint32Array): Numbers {
    const { dictionary } = this;
    const column = newNumbers(ids.length);
    const { kinds, numbers, scales } = column;
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row];
      // A join repeats its input's rows one after another.
      if (row > 0 && id === ids[row - 1]) {
        kinds[row] = kinds[row - 1];
        numbers[row] = numbers[row - 1];
        scales[row] = scales[row - 1];
        continue;
      }
      const kind = dictionary.kind(id);
      if (kind === Kind.Integer) setExact(column, row, kind, dictionary.number(id), 0);
      else if (kind === Kind.Decimal) this.readNumeral(id, kind, column, row);
      else if (kind === Kind.Float || kind === Kind.Double)
        setFloating(column, row, kind, dictionary.number(id));
      else if (id !== 0) column.kinds[row] = DEFERRED;
    }
    return column;
  }

  /** Casts the terms that spell a number to `kind`, and leaves the other rows of `column` alone. */
  spelled(ids: Uint32Array, spelling: Spelling, kind: number, column: Numbers): Numbers {
    const { dictionary } = this;
    for (let row = 0; row < ids.length; row++) {
      if (row % FETCHED === 0) dictionary.fetchTexts(ids.subarray(row, row + FETCHED));
      const own = dictionary.kind(ids[row]);
      const isRead =
        own === Kind.String ||
        (spelling === 'literals' && isLiteralKind(own)) ||
        (spelling === 'uninterpreted' && own === Kind.OtherLiteral);
      if (isRead) this.readNumeral(ids[row], kind, column, row);
      else if (spelling !== 'strings' && own !== Kind.Unbound) column.kinds[row] = DEFERRED;
    }
    return column;
  }

  /** A field of the dates and times that are written in the usual way. */
  dateField(ids: Uint32Array, field: keyof typeof DATE_FIELDS): Numbers {
    const { dictionary } = this;
    const [offset, length] = DATE_FIELDS[field];
    const column = newNumbers(ids.length);
    dictionary.fetchTexts(ids);
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] === 0) continue;
      column.kinds[row] = DEFERRED;
      if (dictionary.kind(ids[row]) !== Kind.Temporal) continue;
      const { bytes, start, end } = this.text.seekContent(ids[row]);
      if (end - start < '"2013-01-31"'.length || !startsWithDate(bytes, start)) continue;
      const hasTime = bytes[start + 11] === LETTER_T;
      // The hour 24 is the next day's.
      if (hasTime ? digitsAt(bytes, start + 12, 2) === 24 : field === 'hours') continue;
      setExact(column, row, Kind.Integer, digitsAt(bytes, start + offset, length), 0);
    }
    return column;
  }

  /** A lexical form such as `-12.50`. Any other is deferred. */
  private readNumeral(id: number, kind: number, column: Numbers, row: number): void {
    const { bytes, start } = this.text.seekContent(id);
    const sign = bytes[start + 1];
    const first = start + (sign === MINUS || sign === PLUS ? 2 : 1);
    let at = first;
    let point = -1;
    let units = 0;
    for (; at - first <= MOST_DIGITS; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) units = 10 * units + digit;
      else if (bytes[at] === POINT && point < 0 && kind !== Kind.Integer) point = at;
      else break;
    }
    const digits = at - first - Number(point >= 0);
    if (bytes[at] !== QUOTE || digits === 0 || digits > MOST_DIGITS) {
      column.kinds[row] = DEFERRED;
      return;
    }
    const scale = point < 0 ? 0 : at - point - 1;
    const factor = sign === MINUS ? -1 : 1;
    if (kind <= Kind.Decimal) return setExact(column, row, kind, factor * units, scale);
    setExact(column, row, kind, units, scale);
    setFloating(column, row, kind, factor * promoted(column, row, kind));
  }
}

/** A year and month with a time zone, `"2013-01-05:00"`, differs from a date only by its colon. */
const startsWithDate = (bytes: Uint8Array, start: number): boolean =>
  bytes[start + 1] !== MINUS &&
  bytes[start + 5] === MINUS &&
  bytes[start + 8] === MINUS &&
  bytes[start + 11] !== COLON;

function digitsAt(bytes: Uint8Array, start: number, length: number): number {
  let number = 0;
  for (let at = start; at < start + length; at++) number = 10 * number + bytes[at] - ZERO;
  return number;
}
