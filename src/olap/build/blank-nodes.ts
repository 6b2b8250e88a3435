import { Kind } from '../../rdf/kind.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Links, reach } from '../cube/links.js';
import { IdSet } from '../rows/id-set.js';
import { allBatches, WHOLE } from '../rows/quad-batches.js';

/** Pairs of a node and where it goes. */
export type Destinations = [nodes: Uint32Array, places: Uint32Array];

/** Sends the blank nodes that hang from a node wherever that goes. Those among `others` hang from none. */
export function withBlankNodes(
  snapshot: Snapshot,
  [nodes, places]: Destinations,
  others: Uint32Array,
): Destinations {
  const { dictionary, tensor } = snapshot;
  if (!dictionary.storesKind(Kind.BlankNode)) return [nodes, places];
  const [owners, barred] = [new IdSet(snapshot, nodes), new IdSet(snapshot, others)];
  const isBlank = (id: number) =>
    dictionary.kind(id) === Kind.BlankNode && !barred.has(id) && !owners.has(id);
  const [sources, targets] = [new IdList(), new IdList()];
  for (const { subjects, objects } of allBatches(tensor, WHOLE)) {
    for (let row = 0; row < objects.length; row++) {
      if (!isBlank(objects[row]) || !(owners.has(subjects[row]) || isBlank(subjects[row])))
        continue;
      sources.push(subjects[row]);
      targets.push(objects[row]);
    }
  }
  const links = new Links(sources.view(), targets.view());
  const [allNodes, allPlaces] = [new IdList(), new IdList()];
  allNodes.append(nodes);
  allPlaces.append(places);
  for (let i = 0; i < nodes.length; i++) {
    const own = links.from(nodes[i]);
    if (own.length === 0) continue;
    for (const blank of reach(own, links)) {
      allNodes.push(blank);
      allPlaces.push(places[i]);
    }
  }
  return [allNodes.view(), allPlaces.view()];
}
