import { checkBudget } from '../budget.js';
import { IdList, NO_IDS, scratchIds } from '../memory/buffers.js';
import { greatestKey } from './sort.js';

const mix = (hash: number, id: number): number => {
  const product = Math.imul(hash ^ id, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/**
 * The id below which `size` single ids are dense enough for an array by id. The array is given up at
 * four times that. A small index may be sparser than a large one.
 */
const denseBelow = (size: number): number => Math.max(32 * size, Math.min(1 << 20, 100 * size));
const FEWEST_BY_ID = 500;

/** What `find` and `findAll` give for a tuple that was never added. */
export const ABSENT = 0xffffffff;

/**
 * Numbers distinct tuples of ids 0, 1, 2, … in the order they are first added: the one hash table
 * behind joins, groups, DISTINCT and sets of ids.
 *
 * Open addressing, at most half full. A slot is `width + 1` words: the tuple's number plus one
 * (0 when free), then the tuple, so that a probe touches one cache line. Single ids that are dense
 * enough need no hashing: their numbers, plus one, are kept in an array by id instead.
 */
export class TupleIndex {
  size = 0;
  /** Takes what is read ahead, so that the compiler cannot drop the reading. */
  fetched = 0;
  private mask = 15;
  private slots: Uint32Array;
  private byId: Uint32Array | undefined;
  /** With `byId`, the id of each number. */
  private ids: IdList | undefined;

  constructor(readonly width = 1) {
    this.slots = scratchIds(16 * (width + 1));
  }

  static of(ids: Iterable<number>): TupleIndex {
    const index = new TupleIndex();
    for (const id of ids) index.add(id);
    return index;
  }

  /** For width 1. */
  add(id: number): number {
    const { byId } = this;
    if (byId !== undefined) {
      if (id < byId.length) {
        if (byId[id] === 0) this.idsWithRoom(1)[this.size] = id;
        return (byId[id] ||= ++this.size) - 1;
      }
    } else if (this.size * 2 <= this.mask) {
      const at = this.slotOfId(id);
      if (this.slots[at] === 0) {
        this.slots[at] = ++this.size;
        this.slots[at + 1] = id;
      }
      return this.slots[at] - 1;
    }
    this.makeRoomFor(id);
    return this.add(id);
  }

  /** For width 1. */
  find(id: number): number {
    const { byId } = this;
    if (byId === undefined) return (this.slots[this.slotOfId(id)] - 1) >>> 0;
    return id < byId.length ? (byId[id] - 1) >>> 0 : ABSENT;
  }

  /** For width 1. */
  has(id: number): boolean {
    const { byId } = this;
    if (byId === undefined) return this.slots[this.slotOfId(id)] !== 0;
    return id < byId.length && byId[id] !== 0;
  }

  /** The number of each row's tuple. */
  addAll(columns: Uint32Array[], rows: number): Uint32Array {
    const numbers = scratchIds(rows);
    if (this.width === 1) this.addIds(columns[0], numbers);
    else if (this.width === 2) this.addPairs(columns[0], columns[1], numbers);
    else for (let row = 0; row < rows; row++) numbers[row] = this.addRow(columns, row);
    return numbers;
  }

  /** The number of one row's tuple. */
  addRow(columns: Uint32Array[], row: number): number {
    if (this.width === 1) return this.add(columns[0][row]);
    if (this.size * 2 > this.mask) this.grow();
    const { slots } = this;
    const at = this.slotOfRow(columns, row);
    if (slots[at] === 0) {
      slots[at] = ++this.size;
      for (let c = 0; c < columns.length; c++) slots[at + 1 + c] = columns[c][row];
    }
    return slots[at] - 1;
  }

  /** For a width above 1. */
  findRow(columns: Uint32Array[], row: number): number {
    return (this.slots[this.slotOfRow(columns, row)] - 1) >>> 0;
  }

  findAll(columns: Uint32Array[], rows: number): Uint32Array {
    const numbers = scratchIds(rows);
    for (let row = 0; row < rows; row++) {
      numbers[row] =
        this.width === 1
          ? this.find(columns[0][row])
          : this.slots[this.slotOfRow(columns, row)] - 1;
    }
    return numbers;
  }

  /** One component of every tuple, by number. */
  column(component = 0): Uint32Array {
    const { slots, byId } = this;
    const column = scratchIds(this.size);
    if (byId) {
      column.set(this.ids!.ids.subarray(0, this.size));
      return column;
    }
    for (let at = 0; at < slots.length; at += this.width + 1) {
      if (slots[at] !== 0) column[slots[at] - 1] = slots[at + 1 + component];
    }
    return column;
  }

  private addIds(ids: Uint32Array, numbers: Uint32Array): void {
    for (let row = 0; row < numbers.length; row++) {
      const { byId } = this;
      const listed = byId ? this.idsWithRoom(numbers.length - row) : NO_IDS;
      let { size } = this;
      for (; byId !== undefined && row < numbers.length && ids[row] < byId.length; row++) {
        const known = byId[ids[row]];
        listed[size] = ids[row];
        size += Number(known === 0);
        numbers[row] = (byId[ids[row]] = known || size) - 1;
      }
      this.size = size;
      if (row === numbers.length) return;
      numbers[row] = row > 0 && ids[row] === ids[row - 1] ? numbers[row - 1] : this.add(ids[row]);
    }
  }

  private idsWithRoom(more: number): Uint32Array {
    const list = (this.ids ??= new IdList());
    list.length = this.size;
    list.reserve(more);
    return list.ids;
  }

  private addPairs(firsts: Uint32Array, seconds: Uint32Array, numbers: Uint32Array): void {
    while ((this.size + numbers.length) * 2 > this.mask) this.grow();
    const { slots, mask } = this;
    // Reading the slots in a loop of their own lets the processor wait for many at once.
    let fetched = 0;
    for (let row = 0; row < numbers.length; row++)
      fetched |= slots[3 * (numbers[row] = mix(mix(0, firsts[row]), seconds[row]) & mask)];
    this.fetched = fetched & 1;
    for (let row = 0; row < numbers.length; row++) {
      const first = firsts[row];
      const second = seconds[row];
      let slot = numbers[row];
      while (
        slots[3 * slot] !== 0 &&
        (slots[3 * slot + 1] !== first || slots[3 * slot + 2] !== second)
      )
        slot = (slot + 1) & mask;
      if (slots[3 * slot] === 0) {
        slots[3 * slot] = ++this.size;
        slots[3 * slot + 1] = first;
        slots[3 * slot + 2] = second;
      }
      numbers[row] = slots[3 * slot] - 1;
    }
  }

  private makeRoomFor(id: number): void {
    const { byId, size } = this;
    if (byId && id < 4 * denseBelow(size)) {
      this.byId = scratchIds(Math.max(id + 1, 2 * byId.length));
      return this.byId.set(byId);
    }
    if (!byId && size < FEWEST_BY_ID) return this.grow();

    const ids = this.column();
    const greatest = Math.max(id, greatestKey(ids));
    this.byId = greatest < denseBelow(size) ? scratchIds(greatest + (greatest >>> 2)) : undefined;
    if (!byId && !this.byId) return this.grow();
    this.mask = this.byId ? 0 : 2 ** (34 - Math.clz32(size)) - 1;
    this.slots = scratchIds(2 * (this.mask + 1));
    this.size = 0;
    for (let i = 0; i < size; i++) this.add(ids[i]);
  }

  private slotOfId(id: number): number {
    const { slots, mask } = this;
    let slot = mix(0, id) & mask;
    while (slots[2 * slot] !== 0 && slots[2 * slot + 1] !== id) slot = (slot + 1) & mask;
    return 2 * slot;
  }

  private slotOfRow(columns: Uint32Array[], row: number): number {
    const { slots, mask, width } = this;
    let hash = 0;
    for (let c = 0; c < width; c++) hash = mix(hash, columns[c][row]);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = slot * (width + 1);
      if (slots[at] === 0) return at;
      let c = 0;
      while (c < width && slots[at + 1 + c] === columns[c][row]) c++;
      if (c === width) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    const stride = this.width + 1;
    // Small tables grow faster: rehashing is most of their cost.
    const mask = (this.mask + 1) * (this.mask < 1 << 17 ? 4 : 2) - 1;
    const slots = scratchIds((mask + 1) * stride);
    for (let from = 0; from < old.length; from += stride) {
      if ((from & 0xffff) === 0) checkBudget();
      if (old[from] === 0) continue;
      let hash = 0;
      for (let c = 1; c < stride; c++) hash = mix(hash, old[from + c]);
      let slot = hash & mask;
      while (slots[slot * stride] !== 0) slot = (slot + 1) & mask;
      for (let c = 0; c < stride; c++) slots[slot * stride + c] = old[from + c];
    }
    this.slots = slots;
    this.mask = mask;
  }
}

/** The first row of each tuple whose number is `next` or more. `numbers` are as `addAll` gives them. */
export function firstRows(numbers: Uint32Array, next: number): Uint32Array {
  const rows = scratchIds(numbers.length);
  let count = 0;
  for (let row = 0; row < numbers.length; row++)
    if (numbers[row] === next + count) rows[count++] = row;
  return rows.subarray(0, count);
}
