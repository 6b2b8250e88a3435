/** A page of Triple Pattern Fragments: data, mixed with controls that count it and lead to more. */
import type * as RDF from '@rdfjs/types';
import { DataFactory, Writer } from 'n3';
import { QuadcubeError } from '../../../runtime/errors.js';

const HYDRA = 'http://www.w3.org/ns/hydra/core#';
const VOID = 'http://rdfs.org/ns/void#';
const RDF_SUBJECT = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#subject';
const PRIMARY_TOPIC = 'http://xmlns.com/foaf/0.1/primaryTopic';
const COUNTS = [`${HYDRA}totalItems`, `${VOID}triples`];
const NEXT = [`${HYDRA}next`, `${HYDRA}nextPage`];

const searchField = (quads: RDF.Quad[]) =>
  quads.find(
    ({ predicate: p, object: o }) => p.value === `${HYDRA}property` && o.value === RDF_SUBJECT,
  );

export const isFragment = (quads: RDF.Quad[]): boolean => searchField(quads) !== undefined;

/** Servers differ from us in which characters of a URL they escape. */
const unescaped = (url: string) =>
  url.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/**
 * The page as N-Quads with its controls in a graph of their own, where Comunica does not take them
 * for data, and the URL that it has there. Throws for a page that may be incomplete.
 */
export function plainPage(quads: RDF.Quad[], address: string): { text: string; url: string } {
  const refuse = (problem: string) =>
    new QuadcubeError('remote', `The page <${address}> ${problem}.`);
  const field = searchField(quads);
  if (!field) throw refuse('has no search form, so it is cut or no Triple Pattern Fragment');
  const own = unescaped(address);
  const url = quads.find(({ subject }) => unescaped(subject.value) === own)?.subject.value;
  if (!url) throw refuse('says nothing of itself, so its next page is unknown');

  const isControl =
    field.graph.termType === 'DefaultGraph'
      ? controlsAmong(quads, url)
      : ({ graph }: RDF.Quad) => graph.equals(field.graph);
  const controls = quads.filter(isControl);
  const data = quads.filter((quad) => !isControl(quad));
  if (!controls.some(({ predicate }) => COUNTS.includes(predicate.value)))
    throw refuse('has no count, so it is cut or no Triple Pattern Fragment');
  const links = controls.filter(({ predicate }) => NEXT.includes(predicate.value));
  if (links.length > 0 && !links.some(({ subject }) => subject.value === url))
    throw refuse('names a next page, but not as its own');
  if (data.some(({ subject, object }) => [subject, object].some(isBlank)))
    throw refuse('has blank nodes in its data, which no other page can be asked about');

  const [graph, fragment, page, subset, topic] = [
    'urn:quadcube:controls',
    'urn:quadcube:fragment',
    url,
    `${VOID}subset`,
    PRIMARY_TOPIC,
  ].map((iri) => DataFactory.namedNode(iri));
  const apart = [
    ...controls,
    DataFactory.quad(fragment, subset, page),
    DataFactory.quad(graph, topic, fragment),
  ].map(({ subject, predicate, object }) => DataFactory.quad(subject, predicate, object, graph));
  return { text: new Writer({ format: 'N-Quads' }).quadsToString([...data, ...apart]), url };
}

const isBlank = ({ termType }: RDF.Term) => termType === 'BlankNode';

/** In a syntax without graphs, controls are what is said of the page, and of what has Hydra's properties. */
function controlsAmong(quads: RDF.Quad[], url: string): (quad: RDF.Quad) => boolean {
  const subjects = new Set([url]);
  for (const { subject, predicate, object } of quads) {
    const isOfPage = predicate.value === `${VOID}subset` && object.value === url;
    if (isOfPage || predicate.value.startsWith(HYDRA)) subjects.add(subject.value);
  }
  return ({ subject }) => subjects.has(subject.value);
}
