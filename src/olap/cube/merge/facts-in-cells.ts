import { Kind } from '../../../rdf/kind.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { cubeOf } from '../cube.js';
import { TYPE } from '../vocabulary.js';
import { IdSet } from '../../rows/id-set.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import { isDefined } from '../../definition/stored.js';

/**
 * Tells the subjects whose triples are the same ones in whichever cells they lie: a defined cube's
 * facts and their blank nodes. A fact has a type in its modules, which a group never gains.
 */
export function factTest(snapshot: Snapshot): (subject: number) => boolean {
  if (!isDefined(snapshot)) return () => false;
  const { dictionary, tensor } = snapshot;
  const modules = new IdSet(snapshot, cubeOf(snapshot).asserted.graphs);
  const typed = new IdSet(snapshot);
  for (const { subjects, graphs } of batchesOf(tensor.slice(dictionary.find(TYPE)), WHOLE)) {
    for (let row = 0; row < graphs.length; row++)
      if (modules.has(graphs[row])) typed.add(subjects[row]);
  }
  return (subject) => typed.has(subject) || dictionary.kind(subject) === Kind.BlankNode;
}
