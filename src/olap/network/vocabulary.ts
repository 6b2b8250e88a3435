/** The terms of a weighted network. Users store them, so they are fixed. */
import { iri, type Term } from '../../rdf/term.js';
import { QC, RDF, rdf, RDFS } from '../../rdf/vocabulary.js';
import { partialProperty } from '../graph/aggregates/stored-partials.js';

/** On an edge's annotation: how many individuals or edges became it. */
export const COUNT = iri(`${QC}count`);
/** On a group: how many individuals it stands for. */
export const INDIVIDUALS = iri(`${QC}individuals`);
/** From a group to each of those, which is no edge. */
export const MEMBERS = partialProperty('count', INDIVIDUALS, '');

export const LABEL = iri(`${RDFS}label`);
export const REIFIES = iri(rdf.reifies);
/** How an `rdf:Statement` names its triple. */
export const STATEMENT_PARTS: Term[] = [rdf.subject, `${RDF}predicate`, rdf.object].map(iri);
