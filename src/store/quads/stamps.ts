/**
 * A stamp tells a slice from every other of its predicate in this process. A slice gets a new one
 * whenever it is rebuilt, also under new ids, and keeps it in all snapshots that share it.
 */
import { threadId } from 'node:worker_threads';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { newBuffer } from '../../runtime/memory/buffers.js';

/**
 * An earlier slice of the same predicate, from which the present one has come by small changes. Ids below
 * `endId` are the same terms in all slices with this root, so what an index knows of those terms still holds.
 */
export interface Root {
  stamp: number;
  endId: number;
}

/** A stamp for each of `predicates`, and then one for the whole snapshot. */
export interface Stamps {
  predicates: Uint32Array;
  stamps: Float64Array;
  /** By predicate. A slice without one is its own root. */
  roots?: Map<number, Root>;
}

/** In place of a predicate: all slices and terms. */
export const EVERYTHING = -1;
/** In place of a predicate: the root of its slice. It is its own inverse. */
export const rootOf = (predicate: number): number => -2 - predicate;
/** In place of a stamp: the predicate has no slice, or it has any. */
export const [NO_SLICE, ANY_SLICE] = [0, -1];

/** What something was derived from, as pairs of a predicate and a stamp. */
export type Reads = Float64Array;

let issued = 0;

export const newStamp = (): number => threadId * 2 ** 32 + ++issued;

export const newStamps = (slices: number): Float64Array =>
  new Float64Array(newBuffer(8 * (slices + 1), true)).fill(newStamp());

/** Stamps are not stored, so a tensor that was read from disk gets them here. */
export function stampsOf(tensor: Omit<Stamps, 'stamps'> & { stamps?: Float64Array }): Stamps {
  const { predicates, roots } = tensor;
  return { predicates, roots, stamps: (tensor.stamps ??= newStamps(predicates.length)) };
}

export function stampOf({ predicates, stamps, roots }: Stamps, predicate: number): number {
  if (predicate < EVERYTHING)
    return (
      roots?.get(rootOf(predicate))?.stamp ?? stampOf({ predicates, stamps }, rootOf(predicate))
    );
  const index = predicate === EVERYTHING ? predicates.length : indexOfSorted(predicates, predicate);
  return index < 0 ? NO_SLICE : stamps[index];
}

export const readsOf = (stamps: Stamps, predicates: number[]): Reads =>
  Float64Array.from(predicates.flatMap((predicate) => [predicate, stampOf(stamps, predicate)]));

/** Whether a tensor with these stamps has the very slices that were read. */
export function hasRead(stamps: Stamps, reads: Reads): boolean {
  for (let at = 0; at < reads.length; at += 2) {
    const stamp = stampOf(stamps, reads[at]);
    if (reads[at + 1] === ANY_SLICE ? stamp === NO_SLICE : stamp !== reads[at + 1]) return false;
  }
  return true;
}
