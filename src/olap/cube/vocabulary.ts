/** The terms of the KG-OLAP reference implementation, so that its cubes load unchanged. */
import { iri } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';

export const CKR = 'http://dkm.fbk.eu/ckr/meta#';
export const OLAP = 'http://dkm.fbk.eu/ckr/olap-model#';

export const TYPE = iri(rdf.type);

export const ckr = {
  global: iri(`${CKR}global`),
  /** This IRI is literally `ckr:global-inf`: the reference implementation never expands the prefix. */
  globalInferred: iri('ckr:global-inf'),
  hasAssertedModule: iri(`${CKR}hasAssertedModule`),
  closureOf: iri(`${CKR}closureOf`),
  Null: iri(`${CKR}Null`),
};

export const olap = {
  Cell: iri(`${OLAP}Cell`),
  Level: iri(`${OLAP}Level`),
  hasDimensionAttributeValue: iri(`${OLAP}hasDimensionAttributeValue`),
  atLevel: iri(`${OLAP}atLevel`),
  directlyRollsUpTo: iri(`${OLAP}directlyRollsUpTo`),
  rollsUpTo: iri(`${OLAP}rollsUpTo`),
};

export const META_GRAPHS = [ckr.global, ckr.globalInferred];

/** The IRI, or blank node, whose name is that of `term` and then `suffix`. */
export function withSuffix(term: string, suffix: string): string {
  return term.endsWith('>') ? `${term.slice(0, -1)}${suffix}>` : term + suffix;
}

/** Where `validate` writes its reports by default. It is no part of the cube. */
export const VALIDATION = '<urn:quadcube:validation>';
