/** What the two XML formats write alike. */
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte, byteClass, skip } from '../byte-classes.js';
import { checkedXmlText, escapeText, ITS } from '../xml-text.js';
import { Piece, type ByteWriter } from './byte-writer.js';

const LANGUAGE = new Piece(' xml:lang="');

/** 0xEF starts U+FFFE and U+FFFF, which XML lacks. */
const VERBATIM = byteClass(/[^&<>\\\xef]/);

export class XmlTerms {
  private readonly datatype: Piece;
  private readonly direction: Piece;

  /**
   * `instead` names the formats to suggest for a term that XML cannot carry. `version` is the
   * attribute, if any, without which a reader ignores a direction.
   */
  constructor(
    datatypeAttribute: string,
    private readonly instead: string,
    version = '',
  ) {
    this.datatype = new Piece(` ${datatypeAttribute}="`);
    this.direction = new Piece(`"${version} xmlns:its="${ITS}" its:version="2.0" its:dir="`);
  }

  /** Fit for an attribute too, as an IRI holds no quotes. */
  iri(term: TermText, out: ByteWriter): void {
    this.text(term, term.start + 1, term.end - 1, out);
  }

  /** From just after the name of the start tag to just before the end tag. */
  literal(term: TermText, out: ByteWriter): void {
    const { bytes, view, start, end } = term;
    const close = term.closingQuote();
    if (close + 1 < end) {
      const isTagged = bytes[close + 1] === Byte.At;
      out.piece(isTagged ? LANGUAGE : this.datatype);
      const last = isTagged ? term.languageEnd(close) : end - 1;
      this.text(term, close + (isTagged ? 2 : 4), last, out);
      if (isTagged && last < end) {
        out.piece(this.direction);
        out.copy(view, last + 2, end);
      }
      out.byte(Byte.Quote);
    }
    out.byte(Byte.Greater);
    this.text(term, start + 1, close, out);
  }

  private text({ bytes, view }: TermText, start: number, end: number, out: ByteWriter): void {
    if (skip(VERBATIM, bytes, start, end) === end) return out.copy(view, start, end);
    const text = JSON.parse(`"${bytes.toString('utf8', start, end)}"`) as string;
    out.text(escapeText(checkedXmlText(text, this.instead)));
  }
}
