/**
 * n3's parser, held to RDF 1.2 where it is stricter than the grammar, and made lenient on request.
 * All that we know of its insides is in this file.
 */
import type * as RDF from '@rdfjs/types';
import { BlankNode, NamedNode, Parser } from 'n3';
import { hasScheme, resolverFor } from '../../../rdf/iri.js';
import { blankNode, iri, isIri, needsLanguage, type Term } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { isLineFormat } from '../../formats.js';
import type { DocumentTerms } from '../document-terms.js';
import type { Context } from './resumption.js';

/** Columns count UTF-16 units from 0. */
export interface Token {
  type: string;
  value: string;
  prefix?: string;
  line: number;
  endLine?: number;
  end: number;
}

export interface N3Error extends Error {
  context: { token?: Token; previousToken?: Token };
}

interface Insides {
  _lexer: { previousToken?: Token; _input?: string | null; _blank: RegExp; _unescapedIri: RegExp };
  _base: string;
  _setBase(base: string): void;
  /** Empty in the default graph's block. */
  _graph: RDF.Term | '' | null;
  /** The method that gets the next token, and the one that does so between statements. */
  _readCallback: unknown;
  _readInTopContext: unknown;
  _literalValue: string;
  _prefixes: Record<string, string>;
  _contextStack: unknown[];
  _completeLiteral: (token: Token, ...rest: unknown[]) => unknown;
  _resolveIRI: (iri: string) => string | null;
  _resolveRelativeIRI: (iri: string) => string | null;
  _saveContext: (...context: unknown[]) => void;
}

type LiteralKind = Parameters<RDF.DataFactory['literal']>[1];

const ANY_IRI = /<([^<>\r\n]*)>[ \t]*/y;
export const COLON_IN_FIRST_SEGMENT = /^[^/?#:]*:/;
const CODE_POINT = /\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/g;

export class N3Parser {
  readonly parser: Parser;
  private readonly insides: Insides;
  private language = '';
  /** What the term of each blank node starts with. */
  private readonly labelStart: string;

  constructor({ options, factory, limits }: DocumentTerms) {
    this.labelStart = blankNode(options.labelPrefix);
    this.parser = new Parser({
      format: options.format,
      baseIRI: isLineFormat(options.format) ? undefined : options.base,
      blankNodePrefix: '_:',
      factory: {
        ...factory,
        literal: (value, kind) => factory.literal(value, this.withLanguage(kind)),
      },
    });
    const insides = (this.insides = this.parser as unknown as Insides);
    const { _lexer: lexer, _completeLiteral, _resolveIRI, _saveContext } = insides;

    // A label may have several dots in a row.
    lexer._blank = new RegExp(lexer._blank.source.replace('(?:\\.?[', '(?:\\.*['), 'y');

    // A subtag may be longer than eight letters, as in Wikipedia's zh-classical.
    insides._completeLiteral = (token, ...rest) => {
      // The literal is refused or repaired with its quad, as in other syntaxes.
      if (options.lenient && this.lacksLanguage(token)) {
        const literal = factory.literal(insides._literalValue, factory.namedNode(rdf.langString));
        return { token: null, literal, readCb: false };
      }
      if (token.type !== 'langcode') return _completeLiteral.call(insides, token, ...rest);
      this.language = token.value;
      return _completeLiteral.call(insides, { ...token, value: 'x' }, ...rest);
    };

    insides._saveContext = (...context) => {
      limits.check('maxNesting', insides._contextStack.length + 1);
      _saveContext.apply(insides, context);
    };

    resolveByStandard(insides);

    // The factory repairs what this lets through.
    if (options.lenient) {
      lexer._unescapedIri = ANY_IRI;
      insides._resolveIRI = (text) => _resolveIRI.call(insides, text.replace(CODE_POINT, unescape));
    }
  }

  /** n3 is given a stand-in for each language tag. */
  private withLanguage(kind: LiteralKind): LiteralKind {
    if (typeof kind === 'string') return this.language;
    return kind && 'language' in kind ? { ...kind, language: this.language } : kind;
  }

  private lacksLanguage({ type, prefix = '', value }: Token): boolean {
    if (type === 'typeIRI') return needsLanguage(value);
    return type === 'type' && needsLanguage(this.insides._prefixes[prefix] + value);
  }

  /** Goes on from a point between statements. Call it after `parser.parse`, before any input. */
  resume({ prefixes, base, graph }: Context): void {
    const { insides } = this;
    for (const [name, namespace] of prefixes) insides._prefixes[name] = namespace;
    insides._setBase(base);
    this.graph = graph;
    // The first input is not the document's start, where a byte order mark is dropped.
    insides._lexer._input = '';
  }

  /** Whether all input so far has been read, and was whole statements. */
  get isBetweenStatements(): boolean {
    const { _readCallback, _readInTopContext, _lexer, _contextStack } = this.insides;
    return (
      _readCallback === _readInTopContext && _lexer._input === '' && _contextStack.length === 0
    );
  }

  get base(): string {
    return this.insides._base;
  }

  /** As in `Context`. */
  get graph(): Term | undefined {
    const { _graph: graph } = this.insides;
    if (!graph) return graph ?? undefined;
    return graph.termType === 'BlankNode' ? this.labelStart + graph.value : iri(graph.value);
  }

  set graph(name: Term | undefined) {
    if (!name) this.insides._graph = name === undefined ? null : '';
    else if (isIri(name)) this.insides._graph = new NamedNode(name.slice(1, -1));
    else this.insides._graph = new BlankNode(name.slice(this.labelStart.length));
  }

  /** The last token that was read without fault. */
  get lastToken(): Token | undefined {
    return this.insides._lexer.previousToken;
  }
}

/** n3 appends a reference to a base that has no slash, rather than replacing the base's path. */
function resolveByStandard(insides: Insides): void {
  const { _resolveRelativeIRI } = insides;
  let base = '';
  let resolve: ReturnType<typeof resolverFor> | undefined;
  insides._resolveRelativeIRI = (reference) => {
    if (insides._base !== base) {
      base = insides._base;
      resolve = hasScheme(base) ? resolverFor(base) : undefined;
    }
    if (!resolve) return _resolveRelativeIRI.call(insides, reference);
    return COLON_IN_FIRST_SEGMENT.test(reference) ? null : resolve(reference);
  };
}

export function isN3Error(error: unknown): error is N3Error {
  return error instanceof Error && 'context' in error;
}

function unescape(escape: string): string {
  return String.fromCodePoint(parseInt(escape.slice(2), 16));
}
