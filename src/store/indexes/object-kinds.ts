/** Statistics of a slice's objects: how many quads have one of each kind of term. */
import { gallop } from '../../runtime/arrays/search.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Slice } from '../quads/slice.js';
import { DerivedIndex } from './derived-index.js';

/** Gives the counts by `Kind`. A kind that does not occur may be past their end. */
export const objectKinds = new DerivedIndex({
  name: 'object-kinds',
  estimate: (slice: Slice) => ({ rows: slice.distinctObjects, bytes: 0 }),
  build({ byObject }, dictionary: Dictionary) {
    const counts = new Uint32Array(256);
    let [kinds, seen] = [0, 0];
    for (const { objects, size } of byObject) {
      for (let row = 0, end; row < size; row = end) {
        if ((++seen & 0xffff) === 0) checkBudget();
        end = gallop(objects, objects[row] + 1, row + 1, size);
        const kind = dictionary.kind(objects[row]);
        counts[kind] += end - row;
        kinds = Math.max(kinds, kind + 1);
      }
    }
    return counts.slice(0, kinds);
  },
  open: (counts) => counts,
});
