/** Reads a WKT point from the bytes of its literal, which spares a string and several objects for each. */
import { equalBytes, viewOf } from '../../runtime/arrays/bytes.js';
import { geo } from '../vocabulary.js';
import { CRS84, EPSG_4326 } from './literals.js';

const [END, LONGITUDE_FIRST, LATITUDE_FIRST] = [
  `)"^^<${geo.wktLiteral}>`,
  `<${CRS84}>`,
  `<${EPSG_4326}>`,
].map((text) => viewOf(Buffer.from(text)));
const [SPACE, OPEN, MINUS, DOT, ZERO, LOWER_CASE] = [0x20, 0x28, 0x2d, 0x2e, 0x30, 0x20];
const POINT = Buffer.from('point');
/** Each is exact as a double, so one division by it rounds rightly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** A term's canonical text is `[start, end)` of both. */
interface Text {
  bytes: Buffer;
  view: DataView;
  start: number;
  end: number;
}

export class PointReader {
  longitude = 0.5;
  latitude = 0.5;
  private at = 0;

  /** False for all else, also for a point that is spelled in a rare way. */
  read({ bytes, view, start, end }: Text): boolean {
    const close = end - END.byteLength;
    if (close <= start || !equalBytes(view, close, END, 0, END.byteLength)) return false;
    this.at = start + 1;
    const isSwapped =
      !this.skip(view, LONGITUDE_FIRST, close) && this.skip(view, LATITUDE_FIRST, close);
    this.skipSpaces(bytes);
    for (let i = 0; i < POINT.length; i++)
      if ((bytes[this.at++] | LOWER_CASE) !== POINT[i]) return false;
    this.skipSpaces(bytes);
    if (bytes[this.at++] !== OPEN) return false;
    const first = this.number(bytes);
    if (bytes[this.at] !== SPACE) return false;
    const second = this.number(bytes);
    this.longitude = isSwapped ? second : first;
    this.latitude = isSwapped ? first : second;
    return this.at === close && Number.isFinite(first + second);
  }

  private skip(view: DataView, text: DataView, end: number): boolean {
    const length = text.byteLength;
    if (this.at + length > end || !equalBytes(view, this.at, text, 0, length)) return false;
    this.at += length;
    return true;
  }

  private skipSpaces(bytes: Buffer): void {
    while (bytes[this.at] === SPACE) this.at++;
  }

  private number(bytes: Buffer): number {
    this.skipSpaces(bytes);
    const start = this.at;
    const isNegative = bytes[start] === MINUS;
    let at = isNegative ? start + 1 : start;
    let whole = 0;
    let digits = 0;
    let dot = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (bytes[at] === DOT && dot < 0) dot = at;
      else break;
    }
    this.at = at;
    if (digits === 0) return NaN;
    if (whole > Number.MAX_SAFE_INTEGER || digits >= POWERS_OF_TEN.length)
      return Number(bytes.toString('latin1', start, at));
    return (isNegative ? -whole : whole) / POWERS_OF_TEN[dot < 0 ? 0 : at - dot - 1];
  }
}
