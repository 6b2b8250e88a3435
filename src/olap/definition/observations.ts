/** In a Data Cube, whatever has a `qb:dataSet` is an observation, though it may not say so. */
import { iri, type Term } from '../../rdf/term.js';
import { IdList, NO_IDS } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import type { Snapshot } from '../../store/snapshot.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { instancesOf } from '../cube/instances.js';

export const QB = 'http://purl.org/linked-data/cube#';

/** The instances of the class that no `rdf:type` names. */
export function untypedInstances(snapshot: Snapshot, type: Term): Uint32Array {
  const probes = { size: 1, predicates: snapshot.dictionary.find(iri(`${QB}dataSet`)) };
  if (type !== iri(`${QB}Observation`) || probes.predicates === 0) return NO_IDS;
  const typed = TupleIndex.of(instancesOf(snapshot, type).nodes);
  const untyped = new IdList();
  for (const { subjects, size } of matchQuads(snapshot.tensor, probes, GraphScope.ALL, {
    subjects: true,
  }))
    untyped.append(subjects.subarray(0, size).filter((node) => !typed.has(node)));
  return untyped.view();
}
