import type { Place } from '../../../runtime/errors.js';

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
    const lineEnd = /\r\n?|\n/g;
    for (lineEnd.lastIndex = lineStart; lineEnd.test(text); lineStart = lineEnd.lastIndex) {
      this.line++;
      this.units = this.pairs = 0;
    }
    this.units += text.length - lineStart;
    this.pairs += text.slice(lineStart).match(/[\ud800-\udbff]/g)?.length ?? 0;
    if (text) this.isAfterReturn = text.endsWith('\r');
    return this;
  }
}
