/**
 * Finds where an N-Triples term ends and looks those very bytes up. Only a term that is new to the
 * chunk is checked and classified. Each method gives an id, or 0 for what it cannot read.
 */
import { classifyTerm } from '../../../rdf/classify.js';
import { Kind } from '../../../rdf/kind.js';
import { DEEPEST_TRIPLE_TERM, isTriple, tripleTerm, type Term } from '../../../rdf/term.js';
import { rdf, xsd } from '../../../rdf/vocabulary.js';
import { copyBytes, equalBytes, findByte, viewOf } from '../../../runtime/arrays/bytes.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermKey } from '../../../store/dictionary/term-key.js';
import type { TermTable } from '../../../store/dictionary/term-table.js';
import { Byte } from '../../byte-classes.js';
import {
  canonicalText,
  closingQuote,
  isAbsoluteIriText,
  isLabelText,
  isLowerCaseTag,
  skipPlainText,
  skipTag,
} from '../term-syntax.js';

const XSD_STRING = viewOf(Buffer.from(`^^<${xsd.string}>`));
const [TRIPLE_START, SPACE, TRIPLE_END] = ['<<( ', ' ', ' )>>'].map((text) =>
  viewOf(Buffer.from(text)),
);
const LANG_STRING = `<${rdf.langString}>`;
const DIR_LANG_STRING = `<${rdf.dirLangString}>`;
const LONGEST_LABEL = 1024;

export class TermScanner {
  /** Where the next term starts. */
  at = 0;
  /** Where the search for a term's end gives up. At least the end of the line. */
  horizon: number;
  private readonly view: DataView;
  private readonly terms: TermTable;
  private readonly key = new TermKey();
  /** A blank node is spelled here, behind the prefix that keeps it apart from other documents'. */
  private readonly label: DataView;
  private readonly labelStart: number;
  /** Reads the parts of triple terms into a dictionary of its own, since only the whole is stored. */
  private parts: TermScanner | undefined;

  /** `bytes` is UTF-8. The dictionary has no layers. */
  constructor(
    protected readonly bytes: Buffer,
    private readonly dictionary: Dictionary,
    private readonly labelPrefix: string,
  ) {
    this.horizon = bytes.length;
    this.view = viewOf(bytes);
    this.terms = dictionary.overlay;
    const prefix = `_:${labelPrefix}`;
    const label = Buffer.alloc(Buffer.byteLength(prefix) + LONGEST_LABEL);
    this.labelStart = label.write(prefix);
    this.label = viewOf(label);
  }

  /** Reads this IRI if it comes next, which takes one pass over its bytes instead of three. */
  protected guess(id: number): number {
    if (id === 0) return 0;
    const length = this.terms.lengthOfIriAt(id, this.view, this.at, this.horizon);
    this.at += length;
    return length === 0 ? 0 : id;
  }

  /** All kinds of term go through this one lookup, since compiling it is a good part of a short load. */
  protected term(first: number): number {
    const { bytes, view, horizon, terms, key, at } = this;
    // The canonical text is `[start, end)` of `text`, if the term is plain. The input goes on at `next`.
    let text = view;
    let start = at;
    let end: number;
    let next: number;
    let close = 0;
    let isPlain = true;
    const known = key.ofKnownIri(view, at, horizon);
    if (known > 0) {
      end = next = at + known;
    } else if (first === Byte.Less) {
      end = next = findByte(view, Byte.Greater, at, horizon) + 1;
    } else if (first === Byte.Quote) {
      close = skipPlainText(view, at + 1, horizon);
      isPlain = close < horizon && bytes[close] === Byte.Quote;
      if (!isPlain) close = closingQuote(bytes, view, close, horizon);
      end = next = close + 1;
      const mark = end < horizon ? bytes[end] : 0;
      if (mark === Byte.At) end = next = skipTag(bytes, end + 1);
      else if (mark === Byte.Caret) {
        const { byteLength } = XSD_STRING;
        if (end + byteLength <= horizon && equalBytes(view, end, XSD_STRING, 0, byteLength))
          next += byteLength;
        else end = next = findByte(view, Byte.Greater, end, horizon) + 1;
      }
    } else {
      if (first !== Byte.Underscore || at + 2 >= horizon || bytes[at + 1] !== Byte.Colon) return 0;
      for (next = at + 2; next < horizon && bytes[next] > Byte.Space;) next++;
      if (next - at - 2 > LONGEST_LABEL) return 0;
      text = this.label;
      start = 0;
      end = this.labelStart + next - at - 2;
      copyBytes(view, at + 2, text, this.labelStart, next - at - 2);
    }
    if (next > horizon) return 0;
    this.at = next;

    if (known === 0) key.ofText(text, start, end);
    const id = terms.find(key.view, key.start, key.end, key.hash);
    if (id !== 0) return id;
    let kind: Kind;
    if (first === Byte.Less) {
      if (known === 0 && !isAbsoluteIriText(view, at + 1, end - 1)) return 0;
      kind = Kind.Iri;
    } else if (first === Byte.Underscore) {
      if (!isLabelText(bytes, at + 2, next)) return 0;
      kind = Kind.BlankNode;
    } else if (isPlain && end === close + 1) kind = Kind.String;
    else if (isPlain && bytes[close + 1] === Byte.At && isLowerCaseTag(bytes, close + 2, end))
      kind = Kind.LangString;
    else return this.otherLiteral(start, close, end, isPlain);
    return terms.add(key.view, key.start, key.end, key.hash, kind, NaN);
  }

  /** The triple term at `start`, if single spaces set off its parts. */
  protected tripleTerm(start: number): number {
    if (this.bytes[start + 1] !== Byte.Less) return 0;
    const parts = (this.parts ??= new TermScanner(this.bytes, new Dictionary(), this.labelPrefix));
    parts.at = start;
    parts.horizon = this.horizon;
    const term = parts.triple(1);
    this.at = parts.at;
    return term ? this.dictionary.intern(term) : 0;
  }

  private triple(depth: number): Term | undefined {
    if (depth > DEEPEST_TRIPLE_TERM || !this.skip(TRIPLE_START)) return undefined;
    const subject = this.atom();
    const predicate = subject && this.skip(SPACE) && this.atom();
    if (!predicate || !isTriple(subject, predicate) || !this.skip(SPACE)) return undefined;
    const isNested = this.bytes[this.at] === Byte.Less && this.bytes[this.at + 1] === Byte.Less;
    const object = isNested ? this.triple(depth + 1) : this.atom();
    return object && this.skip(TRIPLE_END) ? tripleTerm(subject, predicate, object) : undefined;
  }

  private atom(): Term | undefined {
    const id = this.at < this.horizon ? this.term(this.bytes[this.at]) : 0;
    return id === 0 ? undefined : this.dictionary.term(id);
  }

  private skip(text: DataView): boolean {
    const end = this.at + text.byteLength;
    if (end > this.horizon || !equalBytes(this.view, this.at, text, 0, text.byteLength))
      return false;
    this.at = end;
    return true;
  }

  private otherLiteral(start: number, close: number, end: number, isPlain: boolean) {
    const { bytes, view, key } = this;
    const isTyped =
      bytes[close + 1] === Byte.Caret &&
      bytes[close + 2] === Byte.Caret &&
      bytes[close + 3] === Byte.Less;
    if (isPlain && isTyped && isAbsoluteIriText(view, close + 4, end - 1)) {
      const term = bytes.toString('utf8', start, end);
      if (term.endsWith(LANG_STRING) || term.endsWith(DIR_LANG_STRING)) return 0;
      const { kind, number } = classifyTerm(term);
      return this.terms.add(key.view, key.start, key.end, key.hash, kind, number);
    }
    const term = canonicalText(bytes, start, close, end);
    return term === undefined ? 0 : this.dictionary.intern(term);
  }
}
