/** Expanded JSON-LD, which needs no context: https://www.w3.org/TR/json-ld11/#expanded-document-form */
import { isLiteralKind } from '../../rdf/kind.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermText } from '../../store/dictionary/term-text.js';
import { Byte } from '../byte-classes.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import type { NestedSyntax, Page } from './descriptions.js';
import { tripleTermRefusal } from './triple-terms.js';

const NODE = new Piece('{"@id":');
const GRAPH = new Piece(',"@graph":[');
const GRAPH_END = new Piece('\n]}');
const TYPE = new Piece('"@type"');
const VALUES = new Piece(':[');
const VALUE = new Piece('{"@value":');
const LANGUAGE = new Piece(',"@language":"');
const DIRECTION = new Piece('","@direction":"');
const DATATYPE = new Piece(',"@type":"');

/** The escapes of a canonical term are JSON's too, and neither an IRI nor a label needs any. */
export class JsonLdSyntax implements NestedSyntax {
  private readonly text: TermText;
  private isAfterNode = false;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly out: ByteWriter,
  ) {
    this.text = new TermText(dictionary);
    out.text('[');
  }

  openGraph(graph: number): void {
    this.openSubject(graph);
    this.out.piece(GRAPH);
    this.isAfterNode = false;
  }

  openSubject(subject: number): void {
    const { out } = this;
    if (this.isAfterNode) out.byte(Byte.Comma);
    out.byte(Byte.LineFeed);
    out.piece(NODE);
    this.identifier(subject);
  }

  property({ predicates, objects, type }: Page, start: number, end: number): void {
    const { out } = this;
    let isType = predicates[start] === type;
    for (let row = start; isType && row < end; row++) isType = !this.isLiteral(objects[row]);
    out.byte(Byte.Comma);
    if (isType) out.piece(TYPE);
    else this.identifier(predicates[start]);
    out.piece(VALUES);
    for (let row = start; row < end; row++) {
      if (row > start) out.byte(Byte.Comma);
      if (isType) this.identifier(objects[row]);
      else this.value(objects[row]);
    }
    out.byte(Byte.CloseBracket);
  }

  closeSubject(): void {
    this.out.byte(Byte.CloseBrace);
    this.isAfterNode = true;
  }

  closeGraph(): void {
    this.out.piece(GRAPH_END);
  }

  end(): void {
    this.out.text('\n]\n');
  }

  private isLiteral(id: number): boolean {
    return isLiteralKind(this.dictionary.kind(id));
  }

  private identifier(id: number): void {
    const { bytes, view, start, end } = this.text.seek(id);
    if (this.text.isTripleTerm()) throw tripleTermRefusal('JSON-LD', this.dictionary.term(id));
    const bracket = bytes[start] === Byte.Less ? 1 : 0;
    this.out.byte(Byte.Quote);
    this.out.copy(view, start + bracket, end - bracket);
    this.out.byte(Byte.Quote);
  }

  private value(id: number): void {
    if (this.isLiteral(id)) this.literal(this.text.seek(id));
    else {
      this.out.piece(NODE);
      this.identifier(id);
    }
    this.out.byte(Byte.CloseBrace);
  }

  private literal(term: TermText): void {
    const { out } = this;
    const { bytes, view, start, end } = term;
    const suffix = term.closingQuote() + 1;
    out.piece(VALUE);
    out.copy(view, start, suffix);
    if (suffix === end) return;
    const isTagged = bytes[suffix] === Byte.At;
    out.piece(isTagged ? LANGUAGE : DATATYPE);
    const last = isTagged ? term.languageEnd(suffix - 1) : end - 1;
    out.copy(view, suffix + (isTagged ? 1 : 3), last);
    if (isTagged && last < end) {
      out.piece(DIRECTION);
      out.copy(view, last + 2, end);
    }
    out.byte(Byte.Quote);
  }
}
