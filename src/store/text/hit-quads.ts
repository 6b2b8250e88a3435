/** From the literals that a search found to the quads that have them. */
import { sortRows } from '../../runtime/arrays/sort.js';
import { IdList, mapIds, repeat } from '../../runtime/memory/buffers.js';
import { BATCH_SIZE, matchQuads } from '../match/match.js';
import type { GraphScope } from '../quads/graph-scope.js';
import type { Tensor } from '../quads/tensor.js';
import type { Hits } from './corpus.js';

/** `ranks` are places among the hits. */
export interface HitQuads {
  ranks: Uint32Array;
  subjects: Uint32Array;
  graphs: Uint32Array;
}

/** Most searches want the first few hits only. */
const FIRST_BATCH = 16;
const WANTED = { probes: true, subjects: true, graphs: true };

/** By rank, subject and graph, so that the first few are the same however the quads are stored. */
export function* hitQuads(
  hits: Hits,
  tensor: Tensor,
  scope: GraphScope,
  subject?: number,
): Generator<HitQuads> {
  for (let from = 0, most = FIRST_BATCH; from < hits.objects.length;) {
    const [predicates, objects] = [hits.predicates, hits.objects].map((column) =>
      column.subarray(from, from + most),
    );
    const { length: size } = objects;
    const subjects = subject === undefined ? undefined : repeat(subject, size);
    const lists = [new IdList(), new IdList(), new IdList()];
    for (const found of matchQuads(
      tensor,
      { size, subjects, predicates, objects },
      scope,
      WANTED,
    )) {
      lists[0].append(mapIds(found.probes, (probe) => from + probe));
      lists[1].append(found.subjects);
      lists[2].append(found.graphs);
    }
    const columns = lists.map((list) => list.view());
    sortRows(columns);
    yield { ranks: columns[0], subjects: columns[1], graphs: columns[2] };
    from += size;
    most = Math.min(4 * most, BATCH_SIZE);
  }
}
