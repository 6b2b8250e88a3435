/** The definition that a cube carries in its meta graph. */
import { iri, isLiteral, literalParts } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { metaLinks } from '../cube/meta-graphs.js';
import { malformedCube } from '../refusal.js';
import { readDefinition } from './read.js';
import type { Definition } from './schema.js';

export const isDefined = (snapshot: Snapshot): boolean =>
  metaLinks(snapshot, [iri(qc.definition)]).sources.length > 0;

/** Undefined for a hand-written cube, and for plain RDF. */
export function storedDefinition(snapshot: Snapshot): Definition | undefined {
  const { dictionary } = snapshot;
  const texts = metaLinks(snapshot, [iri(qc.definition)]).from(dictionary.find(iri(qc.cube)));
  if (texts.length === 0) return undefined;
  if (texts.length > 1)
    throw malformedCube('it has several definitions, as if two cubes were loaded together');
  const term = dictionary.term(texts[0]);
  const { origin, ...definition } = readDefinition(
    isLiteral(term) ? literalParts(term).lexical : '',
    'The stored definition',
  );
  return { ...definition, origin: { name: origin!.name, lines: {} } };
}
