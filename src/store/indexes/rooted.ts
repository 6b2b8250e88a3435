/**
 * The sources of an index that outlives folds. Its large part has the terms that a slice shares with
 * its root, and is built once for that root. A small one has how each later slice differs from it.
 */
import type { Slice } from '../quads/slice.js';
import { readsOf, rootOf, stampOf, stampsOf } from '../quads/stamps.js';
import type { Tensor } from '../quads/tensor.js';
import type { Indexable } from './derived-index.js';

export interface OfSlice extends Indexable {
  slice: Slice;
}

export interface RootedSource extends OfSlice {
  /** The slice's own. */
  stamp: number;
  /** Terms from this id on are not its root's. */
  endId: number;
  changes?: OfSlice & { over: number };
}

export function rootedSource(slice: Slice, tensor: Tensor, isShared: boolean): RootedSource {
  const { predicate } = slice;
  const stamps = stampsOf(tensor.data);
  const origin = tensor.originOf(`${predicate}`, () => readsOf(stamps, [rootOf(predicate)]));
  return {
    slice,
    stamp: stampOf(stamps, predicate),
    endId: stamps.roots?.get(predicate)?.endId ?? Infinity,
    slots: undefined,
    origin: isShared && origin ? { ...origin, predicate } : undefined,
  };
}

/** For the small part, where the large one was built from the slice with the stamp `over`. */
export function changesSource(source: RootedSource, over: number): OfSlice {
  if (source.changes?.over !== over) {
    const { slice, stamp } = source;
    const origin = source.origin && {
      ...source.origin,
      key: `${slice.predicate} ${over}`,
      reads: () => Float64Array.of(slice.predicate, stamp),
    };
    source.changes = { slice, over, slots: undefined, origin };
  }
  return source.changes;
}
