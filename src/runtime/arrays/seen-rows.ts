import { IdList, newIds, NO_IDS, scratchIds } from '../memory/buffers.js';
import { bounds } from './sort.js';
import { firstRows, TupleIndex } from './tuple-index.js';

/** Single ids are kept as bits once about one in this many of the possible ids has been seen. */
const SPARSEST = 1024;

/** A set of tuples of ids, for dropping repeats. Many single ids are kept as bits, which stay in the cache. */
export class SeenRows {
  private readonly tuples: TupleIndex;
  private bits: Uint32Array | undefined;

  constructor(readonly width: number) {
    this.tuples = new TupleIndex(width);
  }

  /** Adds the rows, and gives those that it did not have. */
  add(columns: Uint32Array[], size: number): Uint32Array {
    const { tuples } = this;
    if (this.width === 1 && size > 0) {
      const [ids] = columns;
      const { most } = bounds(ids);
      if (this.bits || most < SPARSEST * (tuples.size + size - 32))
        return mark(ids, this.bitsUpTo(most));
    }
    const known = tuples.size;
    return firstRows(tuples.addAll(columns, size), known);
  }

  /** All of its tuples. */
  columns(): Uint32Array[] {
    const { bits, tuples } = this;
    if (!bits) return Array.from({ length: this.width }, (_, i) => tuples.column(i));
    const ids = new IdList();
    for (let at = 0; at < bits.length; at++)
      for (let word = bits[at] | 0; word !== 0; word &= word - 1)
        ids.push(32 * at + 31 - Math.clz32(word & -word));
    return [ids.view()];
  }

  private bitsUpTo(id: number): Uint32Array {
    if (!this.bits) {
      const earlier = this.tuples.column();
      this.bits = NO_IDS;
      if (earlier.length > 0) mark(earlier, this.bitsUpTo(bounds(earlier).most));
    }
    if (id >>> 5 < this.bits.length) return this.bits;
    const bits = newIds(Math.max((id >>> 5) + 1, 2 * this.bits.length));
    bits.set(this.bits);
    return (this.bits = bits);
  }
}

/** Sets the ids' bits, and gives the rows that found theirs clear. */
function mark(ids: Uint32Array, bits: Uint32Array): Uint32Array {
  const rows = scratchIds(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const word = bits[id >>> 5];
    bits[id >>> 5] = word | (1 << id);
    rows[count] = row;
    count += (~word >>> id) & 1;
  }
  return rows.subarray(0, count);
}
