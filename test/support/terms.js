/** Terms for the tests of other things, which so need not know where the source keeps them. */
export { fromRdfjs, toRdfjs } from '#dist/rdf/rdfjs.js';
export {
  blankNode,
  iri,
  iriValue,
  isBlankNode,
  isIri,
  literal,
  literalParts,
} from '#dist/rdf/term.js';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
