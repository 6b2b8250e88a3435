/**
 * A slice whose graphs are moved or dropped, and to which nothing else happens. Its rows keep their
 * order, so they are counted and then written right where they stay.
 */
import type { Slice } from '../../quads/slice.js';
import { keysOf } from '../difference.js';
import type { GraphMoves } from '../graph-moves.js';
import { SliceWords } from './slice-words.js';

export function moveSlice(slice: Slice, moves: GraphMoves, shared: boolean) {
  const counts = slice.bySubject.map((run) => moves.count(keysOf(slice, run)));
  const lost = counts.reduce((sum, count) => sum + count.lost, 0);
  const sizes = counts.map(({ size }) => size);
  if (sizes.every((size) => size === 0)) return { words: undefined, lost };
  const made = new SliceWords(sizes, slice.size, shared);
  sizes.forEach((_, shard) => {
    moves.write(keysOf(slice, slice.bySubject[shard]), made.columns('subject', shard));
    moves.write(keysOf(slice, slice.byObject[shard]), made.columns('object', shard));
  });
  return { words: made.finish(), lost };
}
