import { newIds, NO_IDS } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';

/** A set of a snapshot's terms at one bit each: small enough to stay in cache during a scan. */
export class IdSet {
  private readonly bits: Uint32Array;
  private rows = NO_IDS;

  constructor(snapshot: Snapshot, ids: ArrayLike<number> = []) {
    this.bits = newIds((snapshot.dictionary.firstOverlayId >>> 5) + 1);
    for (let i = 0; i < ids.length; i++) this.add(ids[i]);
  }

  /** Adding `ABSENT` does nothing. */
  add(id: number): void {
    if (id >>> 5 < this.bits.length) this.bits[id >>> 5] |= 1 << (id & 31);
  }

  has(id: number): boolean {
    return (this.bits[id >>> 5] & (1 << (id & 31))) !== 0;
  }

  /**
   * The rows where either column holds a member, valid until the next call. Most rows of a dataset are seen by
   * this loop alone, so it has no branch to mispredict.
   */
  findRows(first: Uint32Array, second: Uint32Array): Uint32Array {
    if (this.rows.length < first.length) this.rows = newIds(2 * first.length);
    const { bits, rows } = this;
    let found = 0;
    for (let row = 0; row < first.length; row++) {
      const a = first[row] | 0;
      const b = second[row] | 0;
      rows[found] = row;
      found += ((bits[a >>> 5] >>> a) | (bits[b >>> 5] >>> b)) & 1;
    }
    return rows.subarray(0, found);
  }
}
