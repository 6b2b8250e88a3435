import { bounds, orderByKey } from '../../../runtime/arrays/sort.js';
import { copyWords, gather, IdList, newIds } from '../../../runtime/memory/buffers.js';
import { checkLimit } from '../../limits.js';
import { HEADER_WORDS, type Leading } from '../../quads/slice.js';
import { countDistinct } from './encode-slice.js';

/** The words of a slice that is not empty, for someone who fills in both orders of each shard. */
export class SliceWords {
  private readonly words: Uint32Array;
  private readonly size: number;
  private readonly first: number;

  /** `sizes` has the rows of each shard, and `earlierSize` those of the slice that this replaces. */
  constructor(
    private readonly sizes: number[],
    earlierSize: number,
    shared: boolean,
  ) {
    this.size = sizes.reduce((sum, size) => sum + size, 0);
    checkLimit('quadsInPredicate', this.size, earlierSize);
    this.first = HEADER_WORDS + sizes.length + 1;
    const words = (this.words = newIds(this.first + 6 * this.size, shared));
    sizes.forEach((size, i) => (words[HEADER_WORDS + i + 1] = words[HEADER_WORDS + i] + size));
  }

  /** In the order that they are sorted by. */
  columns(leading: Leading, shard: number): Uint32Array[] {
    const start = this.words[HEADER_WORDS + shard];
    return (leading === 'subject' ? [0, 1, 2] : [3, 4, 5]).map((c) =>
      this.column(c).subarray(start, start + this.sizes[shard]),
    );
  }

  finish(): Uint32Array {
    const { words, size, first } = this;
    const { least, most } = bounds(this.column(2));
    const countObjects = this.sizes.length === 1 ? countDistinct : countPooled;
    words.set([size, least, most, countDistinct(this.column(0)), countObjects(this.column(3))]);
    if (least !== most) return words;
    copyWords(words, first + 3 * size, words, first + 2 * size, 2 * size);
    return words.subarray(0, first + 4 * size);
  }

  private column(c: number): Uint32Array {
    return this.words.subarray(this.first + c * this.size, this.first + (c + 1) * this.size);
  }
}

/** Shards share objects, so each run's distinct ones are pooled. */
function countPooled(objects: Uint32Array): number {
  const distinct = new IdList();
  for (let row = 0; row < objects.length; row++) {
    if (row === 0 || objects[row] !== objects[row - 1]) distinct.push(objects[row]);
  }
  return countDistinct(gather(distinct.view(), orderByKey(distinct.view())));
}
