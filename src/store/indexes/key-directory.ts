import { newIds } from '../../runtime/memory/buffers.js';
import type { Ranges } from '../../runtime/arrays/ranges.js';
import {
  addMember,
  bitOf,
  newRankedBits,
  rankMembers,
  rankOf,
} from '../../runtime/arrays/ranked-bits.js';
import { DerivedIndex, type Indexable } from './derived-index.js';

/**
 * Finds a key in a sorted column without searching. Keys fall into buckets of `2 ** shift` ids, so
 * where they are dense each has its own. Those that hold a key are ranked, and the rows of one
 * are `[starts[rank], starts[rank + 1])`.
 */
interface Layout {
  least: number;
  shift: number;
  buckets: number;
  words: Int32Array;
  /** Absent where each bucket has one row, whose number is then its rank. */
  starts: Uint32Array | undefined;
}

/** For the leading column of a run that is not empty. Its work is in searches, and it costs two passes. */
export const keyDirectory = new DerivedIndex({
  name: 'key-directory',
  estimate: ({ size }: Indexable & { size: number; keys: Uint32Array[] }) => ({
    rows: size,
    bytes: 8 * size,
  }),
  price: ({ size }) => 16 + (size >>> 4),
  build: ({ keys }) => layoutOf(keys[0]),
  open: (layout) => new KeyDirectory(layout),
});

function layoutOf(keys: Uint32Array): Layout {
  const least = keys[0];
  const span = keys[keys.length - 1] - least;
  const shift = Math.max(0, Math.clz32(keys.length) - Math.clz32(span) - 4);
  const buckets = (span >>> shift) + 1;
  const words = newRankedBits(buckets);
  for (let row = 0; row < keys.length; row++) addMember(words, (keys[row] - least) >>> shift);
  const filled = rankMembers(words);
  if (filled === keys.length) return { least, shift, buckets, words, starts: undefined };

  const starts = newIds(filled + 1);
  for (let row = 1, rank = 1; row < keys.length; row++) {
    starts[rank] = row;
    rank += Number((keys[row] - least) >>> shift !== (keys[row - 1] - least) >>> shift);
  }
  starts[filled] = keys.length;
  return { least, shift, buckets, words, starts };
}

export class KeyDirectory {
  readonly shift: number;
  private readonly least: number;
  private readonly buckets: number;
  private readonly words: Int32Array;
  private readonly starts: Uint32Array | undefined;

  constructor(layout: Layout) {
    ({
      shift: this.shift,
      least: this.least,
      buckets: this.buckets,
      words: this.words,
      starts: this.starts,
    } = layout);
  }

  /** Sets each probe's range, which comes zeroed, to the rows of its bucket. */
  locate(probes: Uint32Array, { starts: firsts, ends }: Ranges): void {
    const { least, shift, buckets, words, starts } = this;
    for (let i = 0; i < probes.length; i++) {
      const bucket = (probes[i] - least) >>> shift;
      if (bucket >= buckets) continue;
      const rank = rankOf(words, bucket);
      const next = rank + bitOf(words, bucket);
      firsts[i] = starts === undefined ? rank : starts[rank];
      ends[i] = starts === undefined ? next : starts[next];
    }
  }

  /** The first row of the key's bucket, or of the next that has one. The key is within the column's span. */
  startOf(key: number): number {
    const rank = rankOf(this.words, (key - this.least) >>> this.shift);
    return this.starts === undefined ? rank : this.starts[rank];
  }
}
