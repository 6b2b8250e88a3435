/** What the two XML formats write alike. */
import type { TermText } from '../../store/dictionary/term-text.js';
import { Byte, byteClass, skip } from '../byte-classes.js';
import { checkedXmlText, escapeText } from '../xml-text.js';
import { Piece, type ByteWriter } from './byte-writer.js';

const LANGUAGE = new Piece(' xml:lang="');

/** 0xEF starts U+FFFE and U+FFFF, which XML lacks. */
const VERBATIM = byteClass(/[^&<>\\\xef]/);

export class XmlTerms {
  private readonly datatype: Piece;

  /** `instead` names the formats to suggest for a term that XML cannot carry. */
  constructor(
    datatypeAttribute: string,
    private readonly instead: string,
  ) {
    this.datatype = new Piece(` ${datatypeAttribute}="`);
  }

  /** Fit for an attribute too, as an IRI holds no quotes. */
  iri(term: TermText, out: ByteWriter): void {
    this.text(term, term.start + 1, term.end - 1, out);
  }

  /** From just after the name of the start tag to just before the end tag. */
  literal(term: TermText, out: ByteWriter): void {
    const { bytes, start, end } = term;
    const close = term.closingQuote();
    if (close + 1 < end) {
      const isTagged = bytes[close + 1] === Byte.At;
      out.piece(isTagged ? LANGUAGE : this.datatype);
      this.text(term, close + (isTagged ? 2 : 4), isTagged ? end : end - 1, out);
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
