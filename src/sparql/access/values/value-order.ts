/** A slice's distinct objects in the order of ORDER BY, in which each kind of term is one stretch. */
import { gallop } from '../../../runtime/arrays/search.js';
import { orderByKey } from '../../../runtime/arrays/sort.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList } from '../../../runtime/memory/buffers.js';
import { DerivedIndex } from '../../../store/indexes/derived-index.js';
import type { Slice } from '../../../store/quads/slice.js';
import type { Tensor } from '../../../store/quads/tensor.js';
import type { Evaluation } from '../../expressions/evaluation.js';
import { ranksOf } from '../../expressions/ranks.js';

/** Sorting a value costs about as much as scanning and testing this many rows. */
const SORT_COST = 12;

export const valueOrder = new DerivedIndex({
  name: 'value-order',
  estimate: ({ distinctObjects }: Slice) => ({
    rows: SORT_COST * distinctObjects,
    bytes: 4 * distinctObjects,
  }),
  // More than one scan, so that a question that is asked once never pays for it.
  price: ({ size, distinctObjects }) => size + SORT_COST * distinctObjects,
  build(slice, evaluation: Evaluation) {
    const ids = objectsOf(slice);
    return gather(ids, orderByKey(ranksOf(ids, evaluation))).slice();
  },
  open: (ids) => ids,
});

/** The distinct objects that pass the test. */
export function objectsOf({ byObject }: Slice, test?: (id: number) => boolean): Uint32Array {
  const ids = new IdList();
  let seen = 0;
  for (const { objects, size } of byObject) {
    for (let row = 0; row < size; row = gallop(objects, objects[row] + 1, row + 1, size)) {
      if ((++seen & 0xffff) === 0) checkBudget();
      if (!test || test(objects[row])) ids.push(objects[row]);
    }
  }
  return byObject.length > 1 ? TupleIndex.of(ids.view()).column() : ids.view();
}

/**
 * Lays the delta over batches of a stored slice's objects. The first batch that it gives has all
 * objects of the predicate's changes, and may be empty. No object comes twice.
 */
export function* withChangedObjects(
  tensor: Tensor,
  predicate: number,
  stored: Iterable<Uint32Array>,
): Generator<Uint32Array> {
  const changed = TupleIndex.of(tensor.delta.sliceDeltas.get(predicate)?.current[1] ?? []);
  yield changed.column();
  for (const ids of stored) yield changed.size > 0 ? ids.filter((id) => !changed.has(id)) : ids;
}
