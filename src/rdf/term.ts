import { QuadcubeError } from '../runtime/errors.js';
import { hasScheme } from './iri.js';
import { rdf, xsd } from './vocabulary.js';

/**
 * An RDF term in canonical N-Triples form: `<iri>`, `_:label`, `"text"`, `"text"@en` or
 * `"1"^^<datatype>`; and of RDF 1.2, `"text"@en--ltr` or `<<( s p o )>>`. Two terms are the same
 * exactly when their strings are.
 *
 * Canonical means: language tags in lower case, single spaces in a triple term, no `^^xsd:string`,
 * and only quotes, backslashes and control characters escaped. Those escapes are also valid in JSON
 * and TSV, so all three formats are written by copying bytes.
 */
export type Term = string;

export interface LiteralParts {
  lexical: string;
  /** Empty unless the datatype is rdf:langString or rdf:dirLangString. */
  language: string;
  datatype: string;
  /** Only with the datatype rdf:dirLangString. */
  direction?: Direction;
}

export type Direction = 'ltr' | 'rtl';

export type TripleTermParts = [subject: Term, predicate: Term, object: Term];

/** How many triple terms may lie one inside another, counting the outermost. */
export const DEEPEST_TRIPLE_TERM = 64;

const SHORT_ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f]/g;
// eslint-disable-next-line no-control-regex
export const NOT_IN_IRI = /[\x00-\x20<>"{}|^`\\]/g;

function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16).toUpperCase();
  return SHORT_ESCAPES[character] ?? `\\u${hex.padStart(4, '0')}`;
}

/** `value` must pass `isAbsoluteIri`: nothing in an IRI is escaped. */
export function iri(value: string): Term {
  return `<${value}>`;
}

export function blankNode(label: string): Term {
  return `_:${label}`;
}

/** A language overrides the datatype. A direction counts only with a language. */
export function literal(
  lexical: string,
  datatype: string = xsd.string,
  language = '',
  direction?: Direction,
): Term {
  const quoted = `"${lexical.replace(NEEDS_ESCAPE, escapeCharacter)}"`;
  if (language) return `${quoted}@${language.toLowerCase()}${direction ? `--${direction}` : ''}`;
  return datatype === xsd.string ? quoted : `${quoted}^^<${datatype}>`;
}

export function directedLiteral(lexical: string, language: string, direction: Direction): Term {
  return literal(lexical, rdf.dirLangString, language, direction);
}

/** The parts must pass `isTriple`. Throws beyond `DEEPEST_TRIPLE_TERM`. */
export function tripleTerm(subject: Term, predicate: Term, object: Term): Term {
  if (isTripleTerm(object)) checkTripleTermDepth(tripleTermDepth(object) + 1);
  return `<<( ${subject} ${predicate} ${object} )>>`;
}

export function checkTripleTermDepth(depth: number): void {
  if (depth <= DEEPEST_TRIPLE_TERM) return;
  throw new QuadcubeError(
    'invalid',
    `Triple terms may be nested at most ${DEEPEST_TRIPLE_TERM} levels deep`,
  );
}

/** 0 for any other term, since none ends as a triple term does. */
export function tripleTermDepth(term: Term): number {
  let depth = 0;
  while (term.endsWith(' )>>', term.length - 4 * depth)) depth++;
  return depth;
}

/** Whether a triple, and so a triple term, may have this subject and predicate. Any term is an object. */
export const isTriple = (subject: Term, predicate: Term): boolean =>
  isNode(subject) && isIri(predicate);

export const isIri = (term: Term): boolean => term[0] === '<' && term[1] !== '<';
export const isTripleTerm = (term: Term): boolean => term[0] === '<' && term[1] === '<';
export const isBlankNode = (term: Term): boolean => term[0] === '_';
export const isLiteral = (term: Term): boolean => term[0] === '"';
/** An IRI or a blank node: what may be a subject, or name a graph. */
export const isNode = (term: Term): boolean => isIri(term) || isBlankNode(term);
export const isDirection = (value: unknown): value is Direction =>
  value === 'ltr' || value === 'rtl';

export function iriValue(term: Term): string {
  return term.slice(1, -1);
}

export function literalParts(term: Term): LiteralParts {
  const close = term.lastIndexOf('"');
  const lexical = term.includes('\\')
    ? (JSON.parse(term.slice(0, close + 1)) as string)
    : term.slice(1, close);
  if (close === term.length - 1) return { lexical, language: '', datatype: xsd.string };
  if (term[close + 1] !== '@')
    return { lexical, language: '', datatype: term.slice(close + 4, -1) };
  if (!hasDirection(term))
    return { lexical, language: term.slice(close + 2), datatype: rdf.langString };
  const direction = term.slice(-3) as Direction;
  return { lexical, language: term.slice(close + 2, -5), datatype: rdf.dirLangString, direction };
}

/** For a literal with a language. No language tag has two hyphens in a row. */
export const hasDirection = (term: Term): boolean =>
  term.endsWith('--ltr') || term.endsWith('--rtl');

/** Only the object can hold a space, or another triple term. */
export function tripleTermParts(term: Term): TripleTermParts {
  const first = term.indexOf(' ', 4);
  const second = term.indexOf(' ', first + 1);
  return [term.slice(4, first), term.slice(first + 1, second), term.slice(second + 1, -4)];
}

/** The term with `change` applied to it, or to each IRI, blank node and literal of a triple term. */
export function mapAtoms(term: Term, change: (atom: Term) => Term): Term {
  if (!isTripleTerm(term)) return change(term);
  const [subject, predicate, object] = tripleTermParts(term);
  return tripleTerm(change(subject), change(predicate), mapAtoms(object, change));
}

/** The term itself, or the IRIs, blank nodes and literals of a triple term at any depth. */
export function atomsOf(term: Term): Term[] {
  return isTripleTerm(term) ? tripleTermParts(term).flatMap(atomsOf) : [term];
}

/** Whether `value` has a scheme and can stand between angle brackets as it is. */
export function isAbsoluteIri(value: string): boolean {
  return hasScheme(value) && value.search(NOT_IN_IRI) < 0;
}

/** By the grammars of Turtle and SPARQL, whose subtags may be longer than BCP 47 allows. */
export function isLanguageTag(value: string): boolean {
  return /^[a-z]+(-[a-z0-9]+)*$/i.test(value);
}

/** Whether a tag starts with more letters than any language has, as `undefined` does. */
export const isOverlongTag = (tag: string): boolean => /^[a-z]{9}/i.test(tag);

/** Whether no literal has this datatype unless it has a language tag. */
export const needsLanguage = (datatype: string): boolean =>
  datatype === rdf.langString || datatype === rdf.dirLangString;
