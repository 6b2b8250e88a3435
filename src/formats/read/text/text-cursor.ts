import type { Place } from '../../../runtime/errors.js';

const BREAK = /\r\n?|\n/g;

/** Where the next line starts, or 0. */
function afterAnyBreak(text: string, from: number): number {
  BREAK.lastIndex = from;
  return BREAK.test(text) ? BREAK.lastIndex : 0;
}

/** The same for text without carriage returns, and several times as fast. */
const afterLineFeed = (text: string, from: number): number => text.indexOf('\n', from) + 1;

/** The place reached in a text that passes in pieces. Columns count characters. */
export class TextCursor {
  line: number;
  /** The UTF-16 units passed on this line. */
  units: number;
  private pairs = 0;
  private isAfterReturn = false;

  constructor({ line, column }: Required<Place> = { line: 1, column: 1 }) {
    this.line = line;
    this.units = column - 1;
  }

  get place(): Required<Place> {
    return { line: this.line, column: this.units - this.pairs + 1 };
  }

  pass(text: string): this {
    let lineStart = this.isAfterReturn && text[0] === '\n' ? 1 : 0;
    const endOfLine = text.includes('\r') ? afterAnyBreak : afterLineFeed;
    for (let next; (next = endOfLine(text, lineStart)) > 0; lineStart = next) {
      this.line++;
      this.units = this.pairs = 0;
    }
    this.units += text.length - lineStart;
    this.pairs += text.slice(lineStart).match(/[\ud800-\udbff]/g)?.length ?? 0;
    if (text) this.isAfterReturn = text.endsWith('\r');
    return this;
  }
}
