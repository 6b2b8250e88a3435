import { newIds } from '../../runtime/memory/buffers.js';
import type { Work } from '../operator.js';
import type { IdSet } from '../rows/id-set.js';
import { allBatches } from '../rows/quad-batches.js';

/**
 * Visits each candidate with each module in scope where it is a subject or an object. Most repeats
 * of such a pair are skipped, but not all.
 */
export function forEachOccurrence(
  work: Work,
  scope: IdSet,
  candidates: IdSet,
  visit: (individual: number, graph: number) => void,
): void {
  const { dictionary, tensor } = work.snapshot;
  // By individual, one more than the graph it was last visited with.
  const lastSeen = newIds(dictionary.firstOverlayId);
  const meet = (term: number, graph: number) => {
    if (!candidates.has(term) || lastSeen[term] === graph + 1) return;
    lastSeen[term] = graph + 1;
    visit(term, graph);
  };
  for (const { subjects, objects, graphs } of allBatches(tensor, work)) {
    const rows = candidates.findRows(subjects, objects);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (!scope.has(graphs[row])) continue;
      meet(subjects[row], graphs[row]);
      meet(objects[row], graphs[row]);
    }
  }
}
