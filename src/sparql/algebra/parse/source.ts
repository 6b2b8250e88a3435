/** SPARQL text with its codepoint escapes resolved, and the way back to what the user wrote. */
import { TextCursor } from '../../../formats/read/text/text-cursor.js';
import { checkBudget } from '../../../runtime/budget.js';
import { syntaxError, type QuadcubeError } from '../../../runtime/errors.js';

const ESCAPE = String.raw`\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}`;
/** What can start or end a string, a comment or an IRI, and every backslash sequence. */
const LANDMARK = new RegExp(String.raw`(${ESCAPE})|\\.|"""|'''|["'#<>\r\n]`, 'g');
const IRI = /<[^<>"{}|^`\s]*>/y;
const IN_STRING: Record<string, string> = {
  '"': '\\"',
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
};

function startsIri(text: string, offset: number): boolean {
  IRI.lastIndex = offset;
  return IRI.test(text);
}

export class Source {
  readonly text: string;
  /** From each `offset` of `text` on, the written text is `ahead` by so many code units. */
  private readonly shifts: { offset: number; ahead: number }[] = [];

  /** `name` is what messages call the text. */
  constructor(
    private readonly written: string,
    readonly name: string,
  ) {
    if (!written.isWellFormed()) {
      throw this.error('half of a surrogate pair', written.search(/\p{Surrogate}/u));
    }
    this.text = /\\u/i.test(written) ? this.resolveEscapes() : written;
  }

  /** `offset` counts in `text`. */
  error(problem: string, offset: number): QuadcubeError {
    const ahead = this.shifts.findLast((shift) => shift.offset <= offset)?.ahead ?? 0;
    const { place } = new TextCursor().pass(this.written.slice(0, offset + ahead));
    return syntaxError(problem, this.name, place);
  }

  /**
   * https://www.w3.org/TR/sparql11-query/#codepointEscape, except that an escape in a string is
   * always one character of that string, as in Turtle and SPARQL 1.2. Programs that write queries
   * rely on that.
   */
  private resolveEscapes(): string {
    let closer = '';
    let [ahead, copied] = [0, 0];
    const pieces: string[] = [];
    for (const { 0: mark, 1: escape, index: at } of this.written.matchAll(LANDMARK)) {
      checkBudget();
      if (!escape) closer = this.closerAfter(mark, at, closer);
      if (!escape || closer === '\n') continue;
      const character = this.decode(escape, at - ahead);
      const replacement = (/["']/.test(closer) && IN_STRING[character]) || character;
      ahead += escape.length - replacement.length;
      this.shifts.push({ offset: at + escape.length - ahead, ahead });
      pieces.push(this.written.slice(copied, at), replacement);
      copied = at + escape.length;
    }
    return pieces.join('') + this.written.slice(copied);
  }

  /** A closer is the mark that ends the string, comment or IRI we are in. Outside, it is empty. */
  private closerAfter(mark: string, at: number, closer: string): string {
    if (closer === '\n') return mark === '\r' || mark === '\n' ? '' : closer;
    if (closer) return mark.startsWith(closer) ? '' : closer;
    if (mark === '#') return '\n';
    if (mark === '<') return startsIri(this.written, at) ? '>' : '';
    return /^["']/.test(mark) ? mark : '';
  }

  private decode(escape: string, offset: number): string {
    const codePoint = parseInt(escape.slice(2), 16);
    if (codePoint > 0x10ffff || (codePoint >= 0xd800 && codePoint <= 0xdfff)) {
      throw this.error(`${escape} is not a Unicode character`, offset);
    }
    return String.fromCodePoint(codePoint);
  }
}
