import { newIds } from '../../../runtime/memory/buffers.js';
import { greatestKey } from '../../../runtime/arrays/sort.js';
import { Workspace } from '../../../runtime/memory/work-memory.js';

/**
 * By id, a predicate's number. It is never cleared: an entry counts only if the predicate of that
 * number is the id itself.
 */
const NUMBER_OF = new Workspace();

/** Numbers the distinct predicates of some lists in the order they first come. `ids` has them by number. */
export function numberPredicates(lists: Uint32Array[]): {
  ids: Uint32Array;
  numbers: Uint32Array[];
} {
  const greatest = lists.reduce((most, list) => Math.max(most, greatestKey(list)), 0);
  const numberOf = NUMBER_OF.take(greatest + 1);
  const total = lists.reduce((sum, list) => sum + list.length, 0);
  const [ids, all] = [newIds(Math.min(total, numberOf.length)), newIds(total)];
  let [count, used] = [0, 0];
  const numbers = lists.map((list) => {
    const own = all.subarray(used, (used += list.length));
    count = number(list, own, numberOf, ids, count);
    return own;
  });
  return { ids: ids.subarray(0, count), numbers };
}

/** Gives the new `count`. */
function number(
  list: Uint32Array,
  numbers: Uint32Array,
  numberOf: Uint32Array,
  ids: Uint32Array,
  count: number,
): number {
  for (let i = 0; i < list.length; i++) {
    const id = list[i];
    if (numberOf[id] >= count || ids[numberOf[id]] !== id) {
      ids[count] = id;
      numberOf[id] = count++;
    }
    numbers[i] = numberOf[id];
  }
  return count;
}
