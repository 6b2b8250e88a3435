import { newIds } from '../../../runtime/memory/buffers.js';
import { Byte } from '../../byte-classes.js';
import { closingQuote, endsCell, endsLine, isLineEnd, isPadding, skipPadding } from './quotes.js';

/** Splits whole records into cells. It takes the quoting out of `bytes`, in place. */
export class RecordScanner {
  /** Where the next record starts, and how many lines lie before that. */
  at = 0;
  lines = 0;
  /** Cell `i` of the last record is `bytes[bounds[2i]..bounds[2i + 1])`, without its padding. */
  bounds: Uint32Array = new Uint32Array(64);
  cells = 0;
  /** How many of its cells reach up to the last that is not empty. */
  extent = 0;
  /** The lines before each quote that leaves in doubt where its cell ends. */
  readonly doubtfulQuotes: number[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly separator: number,
  ) {}

  next(): boolean {
    const { bytes, separator } = this;
    const { length } = bytes;
    let { at } = this;
    if (at >= length) return false;
    let cells = 0;
    let extent = 0;
    for (let byte = separator; ; at++) {
      if (2 * cells === this.bounds.length) this.grow();
      while (at < length && (byte = bytes[at]) <= Byte.Space && isPadding(byte, separator)) at++;
      let start = at;
      let end = at < length && byte === Byte.Quote ? this.unquote(at) : -1;
      if (end >= 0) {
        start++;
        at = this.at;
      } else {
        while (at < length && (byte = bytes[at]) !== separator) {
          if (byte <= Byte.Return && isLineEnd(byte)) break;
          at++;
        }
        end = at;
      }
      while (end > start && bytes[end - 1] <= Byte.Space && isBlank(bytes[end - 1])) end--;
      this.bounds[2 * cells] = start;
      this.bounds[2 * cells++ + 1] = end;
      if (end > start) extent = cells;
      if (at === length || isLineEnd(bytes[at])) break;
    }
    this.at = at < length && !endsLine(bytes, at) ? at + 2 : at + 1;
    this.lines++;
    this.cells = cells;
    this.extent = extent;
    return true;
  }

  /** Gives the end of the cell's text and moves to the end of the cell, or gives -1 if it is not quoted. */
  private unquote(opening: number): number {
    const { bytes, separator } = this;
    const closing = closingQuote(bytes, opening);
    const after = skipPadding(bytes, closing + 1, separator);
    if (closing === bytes.length || (after < bytes.length && !endsCell(bytes[after], separator))) {
      const spansCells = bytes.subarray(opening, closing).some((byte) => endsCell(byte, separator));
      if (spansCells || closing === bytes.length) this.doubtfulQuotes.push(this.lines);
      return -1;
    }
    const { lines } = this;
    let hasTab = false;
    let end = opening + 1;
    for (let at = end; at < closing; at++) {
      let byte = bytes[at];
      if (byte === Byte.Quote) at++;
      else if (byte === Byte.Tab) hasTab = true;
      else if (isLineEnd(byte)) {
        if (!endsLine(bytes, at)) at++;
        byte = Byte.LineFeed;
        this.lines++;
      }
      bytes[end++] = byte;
    }
    // Much TSV knows no quoting, so two stray quotes may have enclosed rows.
    if (hasTab && separator === Byte.Tab && this.lines > lines) this.doubtfulQuotes.push(lines);
    this.at = after;
    return end;
  }

  private grow(): void {
    const bounds = newIds(2 * this.bounds.length);
    bounds.set(this.bounds);
    this.bounds = bounds;
  }
}

const END_OF_FILE = 0x1a;

/** Fixed-width exports pad with NUL, and DOS ends a file with a mark. */
const isBlank = (byte: number) =>
  byte === Byte.Space || byte === Byte.Tab || byte === 0 || byte === END_OF_FILE || isLineEnd(byte);
