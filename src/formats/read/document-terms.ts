/** From the RDF/JS terms that the parsers make to ours. */
import type * as RDF from '@rdfjs/types';
import { BlankNode, DataFactory, NamedNode } from 'n3';
import { QuadcubeError } from '../../runtime/errors.js';
import { hasScheme, INVALID_PORT } from '../../rdf/iri.js';
import { encodeLabel, fromRdfjs, fromRdfjsTriple } from '../../rdf/rdfjs.js';
import {
  blankNode,
  iri,
  isAbsoluteIri,
  isLanguageTag,
  isOverlongTag,
  literal,
  needsLanguage,
  NOT_IN_IRI,
  type Direction,
  type Term,
} from '../../rdf/term.js';
import { isLineFormat } from '../formats.js';
import { Limits } from './limits.js';
import type { QuadSink, ReadOptions } from './read-options.js';
import { INVALID_PORT_MESSAGE, OVERLONG_TAG_MESSAGE, SLIPS, type Slip } from './repairs.js';

/** What each syntax provides. It is given whole characters. */
export interface TextParser {
  write(text: string): void;
  end(): void | Promise<void>;
}

/**
 * The start of the blank node labels that we make up. A document's own label that starts so gets it a
 * second time.
 */
const ANONYMOUS = 'anon';

/** Most IRIs are of this form, which passes every check. */
const PLAIN_IRI = /^https?:\/\/[\w.-]+\/[!#-;=?-[\]_a-z~]*$/;

export function excerpt(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text;
}

export function relativeIriProblem(reference: string): string {
  return `<${excerpt(reference)}> is a relative IRI, and there is no base. Set one with the base option`;
}

export function invalidIriProblem(value: string, character: string): string {
  const name = character === ' ' ? 'a space' : JSON.stringify(character);
  return `the IRI <${excerpt(value)}> holds ${name}. The lenient option percent-encodes such characters`;
}

/** Whether it is our refusal of a term, to which the parser can add the place. */
export function isAboutTerm(error: unknown): error is QuadcubeError {
  return (
    error instanceof QuadcubeError && ['syntax', 'invalid', 'unsupported'].includes(error.code)
  );
}

/** Makes the terms of one document, and passes its quads on. */
export class DocumentTerms {
  readonly limits: Limits;
  /** For the parser. It checks each IRI as it is read, while the parser still knows the place. */
  readonly factory: RDF.DataFactory;
  /** How many labels have been made up. */
  anonymous: number;
  private readonly anonymousStart: string;
  /** Of the last quad, and mostly of the next. */
  private subject: { given: RDF.Term; term: Term } | undefined;
  private readonly longest: number;
  /** In JSON-LD each repaired IRI counts once. */
  private readonly repaired: Set<string> | undefined;

  constructor(
    readonly options: ReadOptions,
    readonly sink: QuadSink,
  ) {
    this.limits = new Limits(options.name, options.limits);
    const { anonymous, before } = options.resume ?? {};
    this.anonymous = anonymous?.count ?? 0;
    this.anonymousStart = anonymous?.series ? `${ANONYMOUS}${anonymous.series}_` : ANONYMOUS;
    this.limits.documentLength = before?.bytes ?? 0;
    this.limits.expandedLength = before?.expanded ?? 0;
    this.longest = this.limits.of('maxTermLength');
    if (options.format === 'jsonld') this.repaired = new Set();
    this.factory = {
      ...DataFactory,
      namedNode: <Iri extends string>(value: Iri) => new NamedNode(this.checkedIri(value) as Iri),
      literal: rdfjsLiteral,
      blankNode: (label) => new BlankNode(this.label(label)),
    };
  }

  emit({ subject, predicate, object, graph }: RDF.BaseQuad): void {
    const name = graph.termType === 'DefaultGraph' ? this.options.graph : this.term(graph);
    this.sink.quad(this.subjectTerm(subject), this.term(predicate), this.term(object), name);
  }

  /** For a triple of which the parser made the subject alone. */
  emitAbout(subject: RDF.Term, predicate: Term, object: Term): void {
    this.sink.quad(this.subjectTerm(subject), predicate, object, this.options.graph);
  }

  iri(value: string): Term {
    return iri(this.measured(this.checkedIri(value)));
  }

  /** Without a label, a new one. */
  blankNode(label?: string): Term {
    return blankNode(this.options.labelPrefix + this.measured(this.label(label)));
  }

  literal(lexical: string, datatype?: string, language = '', direction?: Direction): Term {
    if (!this.measured(lexical).isWellFormed())
      throw new QuadcubeError('syntax', 'half of a surrogate pair');
    if (datatype !== undefined && !needsLanguage(datatype))
      return literal(lexical, this.checkedIri(datatype));
    if (this.mendsLanguage(lexical, datatype, language)) return literal(lexical);
    return literal(lexical, undefined, language, direction);
  }

  warn(code: string, message: string, example: string): void {
    this.sink.warn?.({ code, message, count: 1, example: `${example} in ${this.options.name}` });
  }

  /** Counts a slip that `lenient` lets pass, and otherwise refuses it. */
  repair(slip: Slip, culprit: string, problem: string): void {
    if (!this.options.lenient)
      throw new QuadcubeError('syntax', `${problem}. The lenient option repairs that`);
    this.warn(slip, SLIPS[slip], culprit);
  }

  private mendsLanguage(lexical: string, datatype: string | undefined, language: string): boolean {
    if (isOverlongTag(language) && isLanguageTag(language))
      this.warn('invalid-language-tag', OVERLONG_TAG_MESSAGE, `@${excerpt(language)}`);
    if (language ? isLanguageTag(language) : !needsLanguage(datatype ?? '')) return false;
    const culprit = JSON.stringify(excerpt(language || lexical));
    if (language)
      this.repair('repaired-language-tag', culprit, `${culprit} is not a valid language tag`);
    else this.repair('repaired-missing-language', culprit, `${culprit} lacks its language tag`);
    return true;
  }

  private subjectTerm(given: RDF.Term): Term {
    if (given !== this.subject?.given) this.subject = { given, term: this.term(given) };
    return this.subject.term;
  }

  private term(term: RDF.Term): Term {
    const value = this.measured(term.value);
    if (term.termType === 'NamedNode') return iri(value);
    if (term.termType === 'BlankNode') return blankNode(this.options.labelPrefix + value);
    if (term.termType === 'Quad')
      return this.measured(fromRdfjsTriple(term, (part) => this.term(part)));
    if (term.termType !== 'Literal' || !value.isWellFormed()) return fromRdfjs(term);
    // The factory has checked the datatype.
    const [datatype, language] = [term.datatype.value, term.language];
    if (this.mendsLanguage(value, datatype, language)) return literal(value);
    return literal(value, datatype, language, term.direction || undefined);
  }

  private measured(value: string): string {
    // A UTF-16 unit takes at most three bytes, so most terms need no measuring.
    if (value.length * 3 > this.longest) {
      this.limits.check('maxTermLength', Buffer.byteLength(value));
    }
    return value;
  }

  private label(label: string | undefined): string {
    if (label === undefined) return this.anonymousStart + ++this.anonymous;
    // The scanner reads the other lines, and knows nothing of this.
    if (isLineFormat(this.options.format)) return label;
    const valid = encodeLabel(label);
    return valid.startsWith(ANONYMOUS) ? ANONYMOUS + valid : valid;
  }

  private checkedIri(value: string): string {
    this.limits.expand(value.length);
    if (PLAIN_IRI.test(value)) return value;
    if (INVALID_PORT.test(value))
      this.warn('invalid-port', INVALID_PORT_MESSAGE, `<${excerpt(value)}>`);
    if (!value.isWellFormed()) throw new QuadcubeError('syntax', 'half of a surrogate pair');
    if (isAbsoluteIri(value)) return value;
    if (!hasScheme(value)) throw new QuadcubeError('syntax', relativeIriProblem(value));
    if (!this.options.lenient)
      throw new QuadcubeError('syntax', invalidIriProblem(value, value[value.search(NOT_IN_IRI)]));
    if (!this.repaired?.has(value)) this.sink.repaired?.(excerpt(value));
    this.repaired?.add(value);
    return value.replace(NOT_IN_IRI, encodeURIComponent);
  }
}

function rdfjsLiteral(value: string, kind?: string | RDF.NamedNode | RDF.DirectionalLanguage) {
  if (typeof kind === 'string' || !kind || 'termType' in kind)
    return DataFactory.literal(value, kind || undefined);
  if (!kind.direction) return DataFactory.literal(value, kind.language || undefined);
  return (DataFactory as RDF.DataFactory).literal(value, kind);
}
