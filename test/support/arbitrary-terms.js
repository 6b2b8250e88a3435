/** fast-check generators of terms that are hard to write. */
import { RDF, rdf, XSD } from '#dist/rdf/vocabulary.js';
import fc from 'fast-check';
import { blankNode, iri, literal } from './terms.js';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

export const PREFIXES = {
  '': 'http://example.org/',
  ex: 'http://example.org/a#',
  ckr: 'http://dkm.fbk.eu/ckr/meta#',
  xsd: XSD,
  a: 'urn:a:',
  'not a name': 'urn:b:',
};

const NAMESPACES = [...Object.values(PREFIXES), 'ckr:', 'http://example.org/x/../'];
const IN_IRI = [..."ab1_-.:/,;&=~'()?é😀", '%20', 'global-inf'];
const IN_TEXT = [
  ...'ab 1,;.&<>\'"\\\n\r\téﬁ😀\u2028\u0085\ufeff\x7f',
  ']]>',
  '"""',
  '\\n',
  '&amp;',
  '@en',
  'long '.repeat(60),
];
const NOT_IN_XML = [...'\0\x01\b\f\x1f\uffff'];
const NUMBERS = [
  '1',
  '01',
  '+1',
  '-0',
  '1.',
  '.5',
  '1.50',
  '1E0',
  '1.e-3',
  'true',
  'TRUE',
  '',
  ' 1',
  'NaN',
];

const uuids = fc.uuid().map((uuid) => iri(`urn:uuid:${uuid}`));

const iris = (ending) =>
  fc
    .tuple(fc.constantFrom(...NAMESPACES), joined(IN_IRI, 4))
    .map(([namespace, local]) => iri(namespace + local + ending));

/** With `forXml`, only what XML can carry. */
export function arbitraryTerms({ forXml = false } = {}) {
  const text = joined(forXml ? IN_TEXT : [...IN_TEXT, ...NOT_IN_XML], 6);
  const blank = fc.constantFrom('b', '1', '_1', 'a.b', 'a-', 'é·', 'anon1').map(blankNode);
  const resource = fc.oneof(iris(''), blank, uuids);
  const numeric = fc.constantFrom(
    ...['integer', 'decimal', 'double', 'boolean'].map((name) => XSD + name),
  );
  const datatype = fc.constantFrom('urn:a:t&u', `${RDF}XMLLiteral`, `${RDF}JSON`, `${XSD}date`);
  const object = fc.oneof(
    resource,
    text.map((value) => literal(value)),
    fc
      .tuple(text, fc.constant(undefined), fc.constantFrom('en', 'de-at'))
      .map((parts) => literal(...parts)),
    fc.tuple(fc.constantFrom(...NUMBERS), numeric).map((parts) => literal(...parts)),
    fc.tuple(text, datatype).map((parts) => literal(...parts)),
  );
  const predicate = fc.oneof(
    iris(forXml ? 'p' : ''),
    fc.constantFrom(rdf.type, 'urn:a:p').map(iri),
  );
  return { resource, predicate, object };
}
