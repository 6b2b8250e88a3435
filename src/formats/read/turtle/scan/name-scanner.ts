/**
 * Reads the terms of Turtle that have no quotes: IRIs, prefixed names, blank nodes, numbers and
 * booleans. Each method gives an id, or 0 for what it cannot read.
 */
import { classifyTerm } from '../../../../rdf/classify.js';
import { hasScheme, resolverFor } from '../../../../rdf/iri.js';
import { Kind } from '../../../../rdf/kind.js';
import { NOT_IN_IRI } from '../../../../rdf/term.js';
import { findByte, viewOf } from '../../../../runtime/arrays/bytes.js';
import { TermKey } from '../../../../store/dictionary/term-key.js';
import type { TermTable } from '../../../../store/dictionary/term-table.js';
import { Byte } from '../../../byte-classes.js';
import type { DocumentTerms } from '../../document-terms.js';
import { isAbsoluteIriText, isLabelText } from '../../term-syntax.js';
import { COLON_IN_FIRST_SEGMENT } from '../n3-parser.js';
import type { Context } from '../resumption.js';
import { SpanCache } from './span-cache.js';
import { partOf, Spelling } from './spelling.js';
import {
  BOOLEAN,
  endOfWord,
  isPlainLocalName,
  localName,
  NUMBER_START,
  numberSuffix,
  spells,
} from './token-syntax.js';

/** The bytes that `"^^<` and `>` add to a datatype. */
const AROUND_DATATYPE = 5;

export class NameScanner {
  /** Where the next token starts. */
  at = 0;
  /** The length of all IRIs so far, which `maxExpansion` limits. */
  expanded = 0;
  /** An IRI in the table needs no check, until the parser adds one that it warns of at each use. */
  trustsKnownIris = true;
  protected readonly view: DataView;
  protected readonly spelling = new Spelling();
  /** The ids of words and of relative IRIs. */
  private readonly words: SpanCache;
  /** For prefixes and for datatypes: indexes of `parts`. */
  private readonly namespaces: SpanCache;
  protected readonly datatypes: SpanCache;
  protected readonly parts = [partOf('')];
  private readonly partIndexes = new Map<string, number>();
  private readonly key = new TermKey();
  private readonly prefixes: Map<string, string>;
  private resolve: ((reference: string) => string) | undefined;
  private readonly labelStart: DataView;
  private readonly longest: number;
  private readonly mostExpanded: number;

  /** `bytes` is UTF-8. */
  constructor(
    protected readonly bytes: Buffer,
    protected readonly table: TermTable,
    protected readonly document: DocumentTerms,
    { prefixes, base }: Context,
  ) {
    this.view = viewOf(bytes);
    this.words = new SpanCache(this.view, bytes.length > 1 << 16 ? 1 << 13 : 1 << 8);
    this.namespaces = new SpanCache(this.view, 1 << 8);
    this.datatypes = new SpanCache(this.view, 1 << 8);
    this.prefixes = new Map(prefixes);
    this.setBase(base);
    this.labelStart = partOf(`_:${document.options.labelPrefix}`);
    this.longest = document.limits.of('maxTermLength');
    this.mostExpanded = bytes.length * document.limits.of('maxExpansion');
  }

  /** While every piece keeps to its own share of the limit, so does the document. */
  get isOverExpanded(): boolean {
    return this.expanded > this.mostExpanded;
  }

  declare(prefix: string, namespace: string): void {
    if (this.prefixes.get(prefix) === namespace) return;
    this.prefixes.set(prefix, namespace);
    this.forgetSpans();
  }

  setBase(base: string): void {
    this.resolve = hasScheme(base) ? resolverFor(base) : undefined;
    this.forgetSpans();
  }

  private forgetSpans(): void {
    for (const cache of [this.words, this.namespaces, this.datatypes]) cache.forgetBefore(this.at);
  }

  protected iri(): number {
    const { view, bytes, at } = this;
    const end = findByte(view, Byte.Greater, at, bytes.length) + 1;
    if (end > bytes.length) return 0;
    this.at = end;
    return this.internIri(view, at, end) || this.remembered(at, end);
  }

  protected word(): number {
    const { at } = this;
    const end = (this.at = endOfWord(this.bytes, at));
    return end === at ? 0 : this.remembered(at, end);
  }

  protected anonymous(): number {
    const { view, length } = this.spelling.clear().text(this.document.blankNode());
    return this.intern(view, 0, length, Kind.BlankNode);
  }

  private remembered(start: number, end: number): number {
    const { words, expanded } = this;
    const known = words.find(start, end);
    if (known !== 0) {
      this.expanded += words.expansion;
      return known;
    }
    const id = this.isOverExpanded ? 0 : this.spell(start, end);
    return words.keep(start, end, id, this.expanded - expanded);
  }

  private spell(start: number, end: number): number {
    const { bytes, view } = this;
    const spelling = this.spelling.clear();
    const first = bytes[start];
    if (first === Byte.Underscore) return this.label(start, end);
    if (NUMBER_START[first] === 1) return this.bare(start, end, numberSuffix(bytes, start, end));
    const local = first === Byte.Less ? start : findByte(view, Byte.Colon, start, end) + 1;
    if (local > end) {
      const isBoolean = spells(bytes, start, end, 'true') || spells(bytes, start, end, 'false');
      return isBoolean ? this.bare(start, end, BOOLEAN) : 0;
    }
    if (local > start && isPlainLocalName(bytes, local, end)) {
      const namespace = this.namespaces.find(start, local) || this.namespace(start, local);
      if (namespace === 0) return 0;
      spelling.part(this.parts[namespace]).copy(view, local, end).byte(Byte.Greater);
    } else {
      const value = this.iriValue(start, end);
      if (value === undefined) return 0;
      spelling.text(`<${value}>`);
    }
    return this.internIri(spelling.view, 0, spelling.length);
  }

  private namespace(start: number, end: number): number {
    const namespace = this.namespaceOf(this.bytes.toString('utf8', start, end - 1));
    if (namespace === undefined) return 0;
    return this.namespaces.keep(start, end, this.indexOfPart(`<${namespace}`));
  }

  /** n3 may take the start of a prefix with a dot or a rare letter for a keyword. */
  private namespaceOf(prefix: string): string | undefined {
    return /^[\w-]*$/.test(prefix) ? this.prefixes.get(prefix) : undefined;
  }

  protected indexOfPart(text: string): number {
    if (!this.partIndexes.has(text)) this.partIndexes.set(text, this.parts.push(partOf(text)) - 1);
    return this.partIndexes.get(text)!;
  }

  /** What an IRI in brackets or a prefixed name stands for, by way of strings. It is not checked. */
  protected iriValue(start: number, end: number): string | undefined {
    const text = this.bytes.toString('utf8', start, end);
    if (text[0] === '<') {
      const reference = text.slice(1, -1);
      if (hasScheme(reference)) return reference;
      const isOdd = reference.search(NOT_IN_IRI) >= 0 || COLON_IN_FIRST_SEGMENT.test(reference);
      return isOdd ? undefined : this.resolve?.(reference);
    }
    const colon = text.indexOf(':');
    const namespace = colon < 0 ? undefined : this.namespaceOf(text.slice(0, colon));
    const local = localName(text.slice(colon + 1));
    return namespace === undefined || local === undefined ? undefined : namespace + local;
  }

  private label(start: number, end: number): number {
    const { bytes, spelling } = this;
    const name = start + 2;
    if (bytes[start + 1] !== Byte.Colon || !isLabelText(bytes, name, end)) return 0;
    // Only labels that start so can be mistaken for those that we make up or encode.
    if (spells(bytes, name, name + 4, 'anon') || spells(bytes, name, name + 4, 'hex-')) return 0;
    spelling.part(this.labelStart).copy(this.view, name, end);
    return this.intern(spelling.view, 0, spelling.length, Kind.BlankNode);
  }

  /** A number or a boolean. */
  private bare(start: number, end: number, suffix: DataView | undefined): number {
    if (!suffix) return 0;
    this.expanded += suffix.byteLength - AROUND_DATATYPE;
    const { view, length } = this.spelling
      .byte(Byte.Quote)
      .copy(this.view, start, end)
      .part(suffix);
    return this.intern(view, 0, length, undefined);
  }

  private internIri(text: DataView, start: number, end: number): number {
    if (!this.trustsKnownIris && !isAbsoluteIriText(text, start + 1, end - 1)) return 0;
    const id = this.intern(text, start, end, Kind.Iri);
    if (id !== 0) this.expanded += end - start - 2;
    return id;
  }

  /** Without a kind, the text is a typed literal in `spelling`. Only a new term is checked or classified. */
  protected intern(text: DataView, start: number, end: number, kind: Kind | undefined): number {
    if (end - start > this.longest) return 0;
    const { table } = this;
    const key = this.key.ofText(text, start, end);
    const id = table.find(key.view, key.start, key.end, key.hash);
    if (id !== 0) return id;
    if (kind === Kind.Iri && !isAbsoluteIriText(text, start + 1, end - 1)) return 0;
    let number = NaN;
    if (kind === undefined)
      ({ kind, number } = classifyTerm(this.spelling.bytes.toString('utf8', start, end)));
    return table.add(key.view, key.start, key.end, key.hash, kind, number);
  }
}
