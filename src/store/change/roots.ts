/** Finds, at a commit, the earlier slice that each rebuilt one still resembles. See `Root`. */
import { bisect, indexOfSorted } from '../../runtime/arrays/search.js';
import { Slice } from '../quads/slice.js';
import type { Root } from '../quads/stamps.js';
import type { TensorData } from '../quads/tensor.js';

/** A slice becomes its own root once this share of its rows has objects that the old root cannot have. */
const NEW_SHARE = 0.25;

/** Both tensors have the same ids for the terms of `before`. */
export function rootsAfter(
  before: TensorData,
  after: TensorData,
  rebuilt: Uint32Array[],
): Map<number, Root> {
  const roots = new Map(before.roots);
  if (!before.stamps || before.size === 0) return roots;
  for (const predicates of rebuilt) {
    for (const predicate of predicates) {
      const [old, slice] = [sliceIn(before, predicate), sliceIn(after, predicate)];
      const stamp = before.stamps[indexOfSorted(before.predicates, predicate)];
      const root = old && (roots.get(predicate) ?? { stamp, endId: endIdOf(old) });
      if (root && slice && rowsFrom(root.endId, slice) <= NEW_SHARE * slice.size)
        roots.set(predicate, root);
      else roots.delete(predicate);
    }
  }
  return roots;
}

function sliceIn(tensor: TensorData, predicate: number): Slice | undefined {
  const { predicates, buffers, places } = tensor;
  const at = 2 * indexOfSorted(predicates, predicate);
  if (at < 0) return undefined;
  return new Slice(predicate, buffers[places[at]].subarray(places[at + 1]), tensor);
}

const endIdOf = ({ byObject }: Slice): number =>
  byObject.reduce((end, { objects }) => Math.max(end, (objects.at(-1) ?? 0) + 1), 0);

const rowsFrom = (id: number, { byObject }: Slice): number =>
  byObject.reduce((rows, { objects, size }) => rows + size - bisect(objects, id, 0, size), 0);
