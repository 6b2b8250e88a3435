/** Well-known IRIs, bare. `iri()` makes a term of one. */

function vocabulary<const Name extends string>(base: string, names: Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, base + name])) as Record<Name, string>;
}

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
/** XPath's functions, and Jena's functions and aggregates. */
export const FN = 'http://www.w3.org/2005/xpath-functions#';
export const MATH = 'http://www.w3.org/2005/xpath-functions/math#';
export const AFN = 'http://jena.apache.org/ARQ/function#';
export const AGG = 'http://jena.apache.org/ARQ/function/aggregate#';
/** GeoSPARQL's terms, and its functions. */
export const GEO = 'http://www.opengis.net/ont/geosparql#';
export const GEOF = 'http://www.opengis.net/def/function/geosparql/';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const QC = 'urn:quadcube:';

export const rdf = vocabulary(RDF, [
  'type',
  'first',
  'rest',
  'nil',
  'subject',
  'object',
  'langString',
  'dirLangString',
  'reifies',
]);
export const rdfs = vocabulary(RDFS, ['subClassOf', 'subPropertyOf', 'domain', 'range', 'label']);
export const owl = vocabulary(OWL, ['propertyChainAxiom']);
export const geo = vocabulary(GEO, ['wktLiteral', 'geoJSONLiteral']);
export const xsd = vocabulary(XSD, [
  'string',
  'boolean',
  'integer',
  'decimal',
  'float',
  'double',
  'dateTime',
  'date',
  'dayTimeDuration',
]);

/** Our own terms. Users store them, so their meanings are fixed. */
export const qc = vocabulary(QC, [
  /** On the class of a table's rows, in the default graph: its `TableDescription` as JSON. */
  'table',
  /** The key of a member, or of a link's target that has no row. */
  'key',
  /** The subject of what the meta graph says about a defined cube as a whole. */
  'cube',
  /** Its definition as JSON. */
  'definition',
  /** A property whose triples an abstraction took from the facts, or changed. */
  'grouped',
  /** A measure that a second roll-up could not combine. */
  'dropped',
  /** What the definition calls a dimension or a level. */
  'name',
  /** From a level to its dimension. */
  'dimension',
  /** From a member to the node that it stands for. */
  'node',
  /** A member's rank in its level, where the keys do not give the order. */
  'position',
  /** The class of the nodes that stand for facts after a roll-up. */
  'Summary',
  /** How many facts such a node stands for. */
  'facts',
]);
