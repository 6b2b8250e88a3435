import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { batchesWithObject } from '../rows/quad-batches.js';
import { TYPE } from './vocabulary.js';

/** Pairs of a node of the class and a graph that says so. Those of one node are neighbours. */
export function instancesOf(
  { dictionary, tensor }: Snapshot,
  type: Term,
): { nodes: Uint32Array; graphs: Uint32Array } {
  const [nodes, graphs] = [new IdList(), new IdList()];
  for (const batch of batchesWithObject(
    tensor.slice(dictionary.find(TYPE)),
    dictionary.find(type),
  )) {
    nodes.append(batch.subjects);
    graphs.append(batch.graphs);
  }
  return { nodes: nodes.view(), graphs: graphs.view() };
}
