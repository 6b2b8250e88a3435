/** Reads Turtle's strings, with their language tags and datatypes. */
import { Kind } from '../../../../rdf/kind.js';
import { literal, needsLanguage } from '../../../../rdf/term.js';
import { xsd } from '../../../../rdf/vocabulary.js';
import { findByte } from '../../../../runtime/arrays/bytes.js';
import { Byte } from '../../../byte-classes.js';
import { isAbsoluteIriText, skipPlainText, skipTag, unescapeText } from '../../term-syntax.js';
import { NameScanner } from './name-scanner.js';
import { partOf } from './spelling.js';
import { closingQuotes, endOfWord, isTagText } from './token-syntax.js';

/** This bit makes a letter lower case, and digits and the hyphen have it anyway. */
const LOWER_CASE = 0x20;

export class LiteralScanner extends NameScanner {
  /** Gives an id, or 0 for what it cannot read. */
  protected literal(quote: number): number {
    const { bytes, view, at } = this;
    const { length } = bytes;
    if (at + 2 >= length) return 0;
    const quotes = bytes[at + 1] === quote && bytes[at + 2] === quote ? 3 : 1;
    const start = at + quotes;
    // Plain text ends at a double quote, but may run on far beyond an apostrophe.
    const limit = quote === Byte.Quote ? length : closingQuotes(bytes, start, quote, quotes);
    const plain = skipPlainText(view, start, limit);
    const close = closingQuotes(bytes, plain, quote, quotes);
    this.at = close + quotes;
    if (this.at >= length) return 0;

    const mark = bytes[this.at];
    const isCanonical = quote === Byte.Quote && quotes === 1 && close === plain;
    if (isCanonical && mark !== Byte.At && mark !== Byte.Caret)
      return this.intern(view, at, this.at, Kind.String);

    const spelling = this.spelling.clear();
    if (close === plain) spelling.byte(Byte.Quote).copy(view, start, close).byte(Byte.Quote);
    else {
      const lexical = unescapeText(bytes.toString('utf8', start, close), quotes === 3);
      if (lexical === undefined) return 0;
      spelling.text(literal(lexical));
    }
    if (mark === Byte.At) return this.tagged();
    if (mark === Byte.Caret) return this.typed();
    return this.intern(spelling.view, 0, spelling.length, Kind.String);
  }

  private tagged(): number {
    const { bytes, spelling } = this;
    const start = this.at + 1;
    const end = (this.at = skipTag(bytes, start));
    if (!isTagText(bytes, start, end)) return 0;
    spelling.byte(Byte.At);
    for (let at = start; at < end; at++) spelling.byte(bytes[at] | LOWER_CASE);
    return this.intern(spelling.view, 0, spelling.length, Kind.LangString);
  }

  private typed(): number {
    const { bytes, datatypes, spelling } = this;
    const start = this.at + 2;
    if (start >= bytes.length || bytes[start - 1] !== Byte.Caret) return 0;
    const end = (this.at =
      bytes[start] === Byte.Less
        ? findByte(this.view, Byte.Greater, start, bytes.length) + 1
        : endOfWord(bytes, start));
    if (end === start || end >= bytes.length || this.isOverExpanded) return 0;
    const index = datatypes.find(start, end) || this.datatype(start, end);
    if (index === 0) return 0;
    this.expanded += datatypes.expansion;
    const suffix = this.parts[index];
    spelling.part(suffix);
    const kind = suffix.byteLength === 0 ? Kind.String : undefined;
    return this.intern(spelling.view, 0, spelling.length, kind);
  }

  private datatype(start: number, end: number): number {
    const value = this.iriValue(start, end);
    if (value === undefined || needsLanguage(value)) return 0;
    const text = partOf(`${value}>`);
    if (!isAbsoluteIriText(text, 0, text.byteLength - 1)) return 0;
    const index = this.indexOfPart(value === xsd.string ? '' : `^^<${value}>`);
    return this.datatypes.keep(start, end, index, value.length);
  }
}
