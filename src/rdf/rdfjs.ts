/** Between our terms and those of https://rdf.js.org/data-model-spec/. */
import type * as RDF from '@rdfjs/types';
import { BlankNode, DataFactory } from 'n3';
import { QuadcubeError } from '../runtime/errors.js';
import {
  blankNode,
  checkTripleTermDepth,
  iri,
  iriValue,
  isAbsoluteIri,
  isBlankNode,
  isDirection,
  isIri,
  isLanguageTag,
  isTriple,
  isTripleTerm,
  literal,
  literalParts,
  needsLanguage,
  tripleTerm,
  tripleTermParts,
  type Term,
} from './term.js';

const LABEL_START =
  '\\w\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const LABEL = new RegExp(
  `^[${LABEL_START}][\\u0300-\\u036F${LABEL_START}\\xB7\\u203F\\u2040.-]*(?<!\\.)$`,
  'u',
);
const ENCODED_LABEL = /^hex-((?:[0-9a-f]{4})*)$/;

/**
 * RDF/JS allows any string as a label. Those that N-Triples does not are spelled in hexadecimal,
 * and so is any that could be taken for such a spelling: a label survives the trip either way.
 */
const needsEncoding = (label: string): boolean =>
  !LABEL.test(label) || decodeLabel(label) !== label;

export function encodeLabel(label: string): string {
  return needsEncoding(label) ? `hex-${Buffer.from(label, 'utf16le').toString('hex')}` : label;
}

function decodeLabel(label: string): string {
  const hex = ENCODED_LABEL.exec(label)?.[1];
  if (hex === undefined) return label;
  const original = Buffer.from(hex, 'hex').toString('utf16le');
  return needsEncoding(original) ? original : label;
}

function refuse(value: string, problem: string): never {
  throw new QuadcubeError('invalid', `${JSON.stringify(value.slice(0, 200))} ${problem}`);
}

function checkedText(value: string): string {
  return value.isWellFormed() ? value : refuse(value, 'holds half of a surrogate pair');
}

function checkedIri(value: string): string {
  return isAbsoluteIri(value) ? checkedText(value) : refuse(value, 'is not a valid absolute IRI');
}

function fromLiteral({ value, language, datatype, direction }: RDF.Literal): Term {
  if (direction && !isDirection(direction)) refuse(direction, 'is no direction: use ltr or rtl');
  if (!language && (direction || needsLanguage(datatype.value)))
    refuse(value, 'lacks its language tag');
  if (language && !isLanguageTag(language)) refuse(language, 'is not a valid language tag');
  return literal(
    checkedText(value),
    language ? undefined : checkedIri(datatype.value),
    language,
    direction || undefined,
  );
}

/** `convert` makes the term of each part that is no triple term. */
export function fromRdfjsTriple(
  { subject, predicate, object, graph }: RDF.BaseQuad,
  convert: (part: RDF.Term) => Term,
  depth = 1,
): Term {
  checkTripleTermDepth(depth);
  if (graph && graph.termType !== 'DefaultGraph')
    throw new QuadcubeError('invalid', 'A triple term cannot have a graph');
  const head =
    subject.termType === 'Quad' || predicate.termType === 'Quad'
      ? undefined
      : [convert(subject), convert(predicate)];
  if (!head || !isTriple(head[0], head[1]))
    throw new QuadcubeError(
      'invalid',
      'The subject of a triple term must be an IRI or a blank node, and its predicate an IRI',
    );
  const tail =
    object.termType === 'Quad' ? fromRdfjsTriple(object, convert, depth + 1) : convert(object);
  return tripleTerm(head[0], head[1], tail);
}

/** Throws for what a `Term` cannot carry, the default graph included. */
export function fromRdfjs(term: RDF.Term): Term {
  switch (term.termType) {
    case 'NamedNode':
      return iri(checkedIri(term.value));
    case 'BlankNode':
      return blankNode(encodeLabel(term.value));
    case 'Literal':
      return fromLiteral(term);
    case 'Quad':
      return fromRdfjsTriple(term, fromRdfjs);
    default:
      throw new QuadcubeError(
        'invalid',
        `Expected an IRI, a blank node, a literal or a triple term, but found a ${term.termType}`,
      );
  }
}

export function toRdfjs(term: Term): RDF.NamedNode | RDF.BlankNode | RDF.Literal | RDF.Quad {
  if (isIri(term)) return DataFactory.namedNode(iriValue(term));
  // The factory would make up a label in place of an empty one.
  if (isBlankNode(term)) return new BlankNode(decodeLabel(term.slice(2)));
  if (isTripleTerm(term)) {
    const [subject, predicate, object] = tripleTermParts(term).map(toRdfjs);
    return DataFactory.quad(subject as RDF.NamedNode, predicate as RDF.NamedNode, object);
  }
  const { lexical, language, datatype, direction } = literalParts(term);
  if (direction) return (DataFactory as RDF.DataFactory).literal(lexical, { language, direction });
  return DataFactory.literal(lexical, language || DataFactory.namedNode(datatype));
}
