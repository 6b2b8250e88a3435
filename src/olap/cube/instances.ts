import type { Term } from '../../rdf/term.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { stretchesWithObject } from '../rows/stretches.js';
import { TYPE } from './vocabulary.js';

/** Pairs of a node of the class and a graph that says so. Those of one node are neighbours. */
export function instancesOf(
  { dictionary, tensor }: Snapshot,
  type: Term,
): { nodes: Uint32Array; graphs: Uint32Array } {
  const [nodes, graphs] = [new IdList(), new IdList()];
  for (const stretch of stretchesWithObject(
    tensor.slice(dictionary.find(TYPE)),
    dictionary.find(type),
  )) {
    nodes.append(stretch.subjects);
    graphs.append(stretch.graphs);
  }
  return { nodes: nodes.view(), graphs: graphs.view() };
}
