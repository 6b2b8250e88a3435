/** Statistics of a slice's objects and subjects: how many quads have one of each kind of term. */
import { gallop } from '../../runtime/arrays/search.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Run } from '../quads/run.js';
import type { Slice } from '../quads/slice.js';
import { DerivedIndex } from './derived-index.js';

/** Gives the counts by `Kind`. A kind that does not occur may be past their end. */
export const objectKinds = new DerivedIndex({
  name: 'object-kinds',
  estimate: (slice: Slice) => ({ rows: slice.distinctObjects, bytes: 0 }),
  build: ({ byObject }, dictionary: Dictionary) => countKinds(byObject, dictionary),
  open: (counts) => counts,
});

export const subjectKinds = new DerivedIndex({
  name: 'subject-kinds',
  estimate: (slice: Slice) => ({ rows: slice.distinctSubjects, bytes: 0 }),
  build: ({ bySubject }, dictionary: Dictionary) => countKinds(bySubject, dictionary),
  open: (counts) => counts,
});

/** By the runs' leading column. */
function countKinds(runs: Run[], dictionary: Dictionary): Uint32Array {
  const counts = new Uint32Array(256);
  let [kinds, seen] = [0, 0];
  for (const { keys, size } of runs) {
    const [ids] = keys;
    for (let row = 0, end; row < size; row = end) {
      if ((++seen & 0xffff) === 0) checkBudget();
      end = gallop(ids, ids[row] + 1, row + 1, size);
      const kind = dictionary.kind(ids[row]);
      counts[kind] += end - row;
      kinds = Math.max(kinds, kind + 1);
    }
  }
  return counts.slice(0, kinds);
}
