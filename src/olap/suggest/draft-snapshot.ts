/** A suggestion for the RDF that a snapshot holds. */
import type { Snapshot } from '../../store/snapshot.js';
import { draftFromDataCube } from './data-cube/draft-data-cube.js';
import type { Draft } from './draft.js';
import { draftFromClasses } from './rdf/draft-class.js';
import { Triples } from './rdf/triples.js';

export function draftFromSnapshot(snapshot: Snapshot): Draft {
  const triples = new Triples(snapshot);
  const draft = draftFromDataCube(triples) ?? draftFromClasses(triples);
  return { ...draft, prefixes: triples.prefixesIn(draft) };
}
