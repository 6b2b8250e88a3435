import { checkBudget } from '../../../runtime/budget.js';
import { copyWords, newIds } from '../../../runtime/memory/buffers.js';
import { HEADER_WORDS } from '../../quads/slice.js';
import { numberPredicates } from './number-predicates.js';
import type { GroupedQuads } from '../quad-list.js';
import { checkLimit } from '../../limits.js';

/** The words before the columns of a slice with one shard: its header, and that shard's two bounds. */
export const HEAD = HEADER_WORDS + 2;

/**
 * A shared buffer with room for the slices of some predicates. What all edits add to each lies,
 * unsorted, where its subject-first columns belong.
 */
export class PartitionedRows {
  readonly buffer: Uint32Array;
  /** These have a word for each predicate. */
  readonly offsets: Uint32Array;
  readonly sizes: Uint32Array;
  readonly leastGraphs: Uint32Array;
  readonly greatestGraphs: Uint32Array;

  /** With `roomy`, the memory behind `buffer` has room for two more columns of the last slice. */
  constructor(sources: GroupedQuads[], predicates: Uint32Array, roomy = false) {
    const count = predicates.length;
    [this.offsets, this.sizes] = [newIds(count), newIds(count)];
    [this.leastGraphs, this.greatestGraphs] = [newIds(count).fill(0xffffffff), newIds(count)];
    // Those that belong to other portions get numbers from `count` on.
    const [, ...numbers] = numberPredicates([
      predicates,
      ...sources.map((source) => source.predicates),
    ]).numbers;
    sources.forEach(({ starts, columns }, i) => this.survey(numbers[i], starts, columns[2]));
    const words = this.layOut();
    this.buffer = newIds(words + (roomy ? 2 * this.sizes[count - 1] : 0), true).subarray(0, words);
    sources.forEach(({ starts, columns }, i) => this.distribute(numbers[i], starts, columns));
  }

  widthOf(slice: number): number {
    return 2 + Number(this.leastGraphs[slice] < this.greatestGraphs[slice]);
  }

  private survey(slices: Uint32Array, starts: Uint32Array, graphs: Uint32Array): void {
    checkBudget();
    const { sizes, leastGraphs, greatestGraphs } = this;
    for (let i = 0; i < slices.length; i++) {
      const slice = slices[i];
      if (slice >= sizes.length) continue;
      sizes[slice] += starts[i + 1] - starts[i];
      for (let row = starts[i]; row < starts[i + 1]; row++) {
        leastGraphs[slice] = Math.min(leastGraphs[slice], graphs[row]);
        greatestGraphs[slice] = Math.max(greatestGraphs[slice], graphs[row]);
      }
    }
  }

  private layOut(): number {
    let words = 0;
    for (let slice = 0; slice < this.sizes.length; slice++) {
      checkLimit('quadsInPredicate', this.sizes[slice]);
      this.offsets[slice] = words;
      words += HEAD + 2 * this.widthOf(slice) * this.sizes[slice];
    }
    return words;
  }

  /** Each slice's first word counts the rows that it has been distributed. */
  private distribute(slices: Uint32Array, starts: Uint32Array, columns: Uint32Array[]): void {
    checkBudget();
    const { buffer, offsets, sizes } = this;
    for (let i = 0; i < slices.length; i++) {
      const slice = slices[i];
      if (slice >= sizes.length) continue;
      const at = offsets[slice] + HEAD + buffer[offsets[slice]];
      const length = starts[i + 1] - starts[i];
      buffer[offsets[slice]] += length;
      for (let c = this.widthOf(slice) - 1; c >= 0; c--)
        copyWords(columns[c], starts[i], buffer, at + c * sizes[slice], length);
    }
  }
}
