/**
 * The cheap path through Turtle and TriG: https://www.w3.org/TR/trig/#sec-grammar. A statement that
 * holds anything unusual is declined, and left to a general parser; so are directives. The opening of
 * a graph block belongs to the block's first statement.
 */
import { Kind } from '../../../../rdf/kind.js';
import { iri, type Term } from '../../../../rdf/term.js';
import { rdf } from '../../../../rdf/vocabulary.js';
import { checkBudget } from '../../../../runtime/budget.js';
import type { FragmentBuilder } from '../../../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../../../store/quads/slice.js';
import { Byte, byteClass } from '../../../byte-classes.js';
import type { DocumentTerms } from '../../document-terms.js';
import { endOfLine } from '../../lines/line-scanner.js';
import type { Context } from '../resumption.js';
import { LiteralScanner } from './literal-scanner.js';
import { partOf } from './spelling.js';
import { DIGIT, spells } from './token-syntax.js';

const END = 0;
const LETTER_A = 0x61;
const BLANK = byteClass(/[ \t\r\n]/);
const AFTER_A = byteClass(/[ \t\r\n<]/);
const ENDS_PROPERTIES = byteClass(/[.\]}]/);
/** The scanner calls itself for each bracket, so it leaves deeper ones to the parser. */
const DEEPEST = 100;
const [TYPE, FIRST, REST, NIL] = [0, 1, 2, 3];
const VOCABULARY = [rdf.type, rdf.first, rdf.rest, rdf.nil].map(iri).map(partOf);

export class StatementScanner extends LiteralScanner {
  /** As in `Context`. */
  graph: Term | undefined;
  private graphId = DEFAULT_GRAPH;
  private readonly vocabulary = new Int32Array(VOCABULARY.length);
  private readonly deepest: number;
  private readonly hasGraphs: boolean;

  /** The builder's dictionary has no layers. */
  constructor(
    bytes: Buffer,
    private readonly builder: FragmentBuilder,
    document: DocumentTerms,
    context: Context,
  ) {
    super(bytes, builder.dictionary.overlay, document, context);
    this.deepest = Math.min(DEEPEST, document.limits.of('maxNesting'));
    this.hasGraphs = document.options.format === 'trig';
    this.enter(context.graph);
  }

  enter(graph: Term | undefined): void {
    const name = graph || this.document.options.graph;
    this.graph = graph;
    this.graphId = name ? this.builder.dictionary.intern(name) : DEFAULT_GRAPH;
  }

  /** Skips to the next statement. A comment that is cut short counts as one. */
  hasMore(): boolean {
    this.peek();
    return this.at < this.bytes.length;
  }

  /** Reads a statement. If it returns false, the caller must take back the quads and the graph. */
  statement(): boolean {
    const { graph } = this;
    if (this.block() && !this.isOverExpanded) return true;
    if (this.graph !== graph) this.enter(graph);
    return false;
  }

  private block(): boolean {
    if (!this.hasGraphs || this.graph !== undefined) return this.triples();
    const { bytes, at: start, expanded } = this;
    let label = '';
    if (bytes[start] === Byte.OpenBracket || bytes[start] === Byte.OpenParenthesis)
      return this.triples();
    if (bytes[start] !== Byte.OpenBrace) {
      const hasKeyword = spells(bytes, start, start + 6, 'GRAPH ');
      if (hasKeyword) this.at += 6;
      const id = this.resource(this.peek());
      if (id === 0) return false;
      if (this.peek() !== Byte.OpenBrace) {
        [this.at, this.expanded] = [start, expanded];
        return !hasKeyword && this.triples();
      }
      label = this.builder.dictionary.term(id);
    }
    this.at++;
    this.enter(label);
    return this.triples();
  }

  private triples(): boolean {
    const first = this.peek();
    if (first === Byte.CloseBrace) return this.end();
    const { size } = this.builder.added;
    const isNested = first === Byte.OpenBracket || first === Byte.OpenParenthesis;
    const subject = isNested ? this.object(0) : this.resource(first);
    if (subject === 0) return false;
    const mayStandAlone = first === Byte.OpenBracket && this.builder.added.size > size;
    if (mayStandAlone && ENDS_PROPERTIES[this.peek()] === 1) return this.end();
    return this.properties(subject, 0) && this.end();
  }

  private end(): boolean {
    const { bytes } = this;
    const byte = this.peek();
    const next = ++this.at;
    // A dot before a digit starts a number.
    if (byte === Byte.Dot) return next < bytes.length && DIGIT[bytes[next]] === 0;
    if (byte !== Byte.CloseBrace || this.graph === undefined) return false;
    this.enter(undefined);
    return true;
  }

  private properties(subject: number, depth: number): boolean {
    for (let next = this.peek(); ;) {
      const predicate = this.predicate(next);
      if (predicate === 0) return false;
      for (; ; this.at++) {
        const object = this.object(depth);
        if (object === 0) return false;
        this.add(subject, predicate, object);
        if ((next = this.peek()) !== Byte.Comma) break;
      }
      if (next !== Byte.Semicolon) return true;
      for (; next === Byte.Semicolon; next = this.peek()) this.at++;
      if (ENDS_PROPERTIES[next] === 1) return true;
    }
  }

  private predicate(first: number): number {
    if (first === LETTER_A && AFTER_A[this.bytes[this.at + 1]] === 1) {
      this.at++;
      return this.known(TYPE);
    }
    return first === Byte.Underscore ? 0 : this.resource(first);
  }

  /** An IRI or a labelled blank node. */
  private resource(first: number): number {
    if (first === Byte.Less) return this.iri();
    const id = this.word();
    if (id === 0 || first === Byte.Underscore) return id;
    return this.table.kinds[id - this.table.firstId] === Kind.Iri ? id : 0;
  }

  private object(depth: number): number {
    const first = this.peek();
    if (first === Byte.Quote || first === Byte.Apostrophe) return this.literal(first);
    if (first === Byte.Less) return this.iri();
    if (first !== Byte.OpenBracket && first !== Byte.OpenParenthesis) return this.word();
    if (depth >= this.deepest) return 0;
    this.at++;
    return first === Byte.OpenBracket ? this.bracketed(depth + 1) : this.collection(depth + 1);
  }

  private bracketed(depth: number): number {
    const node = this.anonymous();
    if (this.peek() !== Byte.CloseBracket && !this.properties(node, depth)) return 0;
    if (this.peek() !== Byte.CloseBracket) return 0;
    this.at++;
    return node;
  }

  private collection(depth: number): number {
    let head = 0;
    let last = 0;
    while (this.peek() !== Byte.CloseParenthesis) {
      const node = this.anonymous();
      const item = node && this.known(FIRST) && this.object(depth);
      if (item === 0) return 0;
      if (last === 0) head = node;
      else this.add(last, this.known(REST), node);
      this.add(node, this.known(FIRST), item);
      last = node;
    }
    this.at++;
    if (last === 0) return this.known(NIL);
    this.add(last, this.known(REST), this.known(NIL));
    return head;
  }

  /** It is 0 if the term is over the limit. The longest is `rdf:first`. */
  private known(index: number): number {
    const text = VOCABULARY[index];
    return (this.vocabulary[index] ||= this.intern(text, 0, text.byteLength, Kind.Iri));
  }

  private add(subject: number, predicate: number, object: number): void {
    const { added } = this.builder;
    added.push(subject, predicate, object, this.graphId);
    if ((added.size & 0xfff) === 0) checkBudget();
  }

  /** Skips white space and whole comments, and gives the byte after them. */
  private peek(): number {
    const { bytes } = this;
    const { length } = bytes;
    for (let { at } = this; at < length; at++) {
      const byte = bytes[at];
      if (BLANK[byte] === 1) continue;
      this.at = at;
      if (byte !== Byte.Hash || (at = endOfLine(bytes, at)) === length) return byte;
    }
    this.at = length;
    return END;
  }
}
