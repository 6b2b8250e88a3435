import { QuadcubeError } from '../../runtime/errors.js';
import { isNumericKind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { copyBytes, equalBytes, hashBytes, viewOf } from '../../runtime/arrays/bytes.js';

/**
 * Terms with consecutive ids, as arrays that can pass between threads. Term `i` has id
 * `firstId + i`, and its UTF-8 text is `spans[2i + 1]` bytes at `spans[2i]` of `arenas[arenaOf[i]]`.
 * A number's nearest double fills the eight bytes before its text. A UUID is as in `packed-uuid.ts`.
 *
 * `slots` is an open-addressing hash table whose length is a power of two. A slot's low bits hold
 * `i + 1`; the bits that leaves free hold the hash's own, which turn away most mismatches.
 */
export interface TermTableData {
  firstId: number;
  count: number;
  arenas: Uint8Array[];
  /** Bytes used of the last arena. */
  used: number;
  spans: Uint32Array;
  arenaOf: Uint8Array;
  kinds: Uint8Array;
  slots: Uint32Array;
  /** Each term's hash, so that it is worked out only once. A snapshot's layers do without. */
  hashes?: Int32Array;
}

export interface TableOptions {
  shared?: boolean;
  /** How much room to start with. */
  terms?: number;
  bytes?: number;
}

/**
 * In a large table nearly every access misses the cache. Work on many terms goes in blocks, and
 * first reads what the block needs in a tight loop, where the processor can wait for many reads at once.
 */
const BLOCK = 1024;
const NUMBER_BYTES = 8;
const LARGEST_ARENA = 1 << 29;
const MOST_TERMS = 1 << 29;
const CACHED_SLOTS = 1 << 22;
const LIKELY_IDS = new Uint32Array(BLOCK);
const NO_HASHES = new Int32Array(0);

export class TermTable implements TermTableData {
  readonly firstId: number;
  count: number;
  readonly arenas: Buffer[];
  readonly views: DataView[];
  used: number;
  spans: Uint32Array;
  arenaOf: Uint8Array;
  kinds: Uint8Array;
  slots: Uint32Array;
  hashes: Int32Array;
  /** Takes what is read ahead, so that the compiler cannot drop the reading. */
  fetched = 0;
  private readonly shared: boolean;

  constructor(data: TermTableData) {
    this.firstId = data.firstId;
    this.count = data.count;
    this.arenas = data.arenas.map((a) => Buffer.from(a.buffer, a.byteOffset, a.byteLength));
    this.views = data.arenas.map(viewOf);
    this.used = data.used;
    this.spans = data.spans;
    this.arenaOf = data.arenaOf;
    this.kinds = data.kinds;
    this.slots = data.slots;
    this.hashes = data.hashes ?? NO_HASHES;
    this.shared = data.slots.buffer instanceof SharedArrayBuffer;
  }

  static create(
    firstId: number,
    { shared = false, terms = 16, bytes = 1024 }: TableOptions = {},
  ): TermTable {
    const arenas = [new Uint8Array(newBuffer(bytes, shared))];
    return new TermTable({ firstId, count: 0, arenas, used: 0, ...newArrays(terms, shared) });
  }

  /** An empty table in the memory of one that nobody reads any more. */
  static reuse(data: TermTableData): TermTable {
    data.slots.fill(0);
    return new TermTable({ ...data, count: 0, arenas: data.arenas.slice(-1), used: 0 });
  }

  /** One shared table with the terms of consecutive tables, under the same ids. */
  static merge(parts: readonly TermTable[]): TermTable | undefined {
    if (parts.length === 0) return undefined;
    const terms = parts.reduce((sum, part) => sum + part.count, 0);
    const bytes = Math.min(
      LARGEST_ARENA,
      parts.reduce((sum, part) => sum + part.textBytes, 0),
    );
    const merged = TermTable.create(parts[0].firstId, { shared: true, terms, bytes });
    for (const part of parts) merged.adoptAll(part);
    return merged;
  }

  /** Enough for all of its text. */
  get textBytes(): number {
    return this.arenas.slice(0, -1).reduce((bytes, arena) => bytes + arena.length, this.used + 64);
  }

  get data(): TermTableData {
    const { firstId, count, arenas, used, spans, arenaOf, kinds, slots, hashes } = this;
    return { firstId, count, arenas: [...arenas], used, spans, arenaOf, kinds, slots, hashes };
  }

  get nextId(): number {
    return this.firstId + this.count;
  }

  /** The id of the term with this text, or 0. */
  find(text: DataView, start: number, end: number, hash: number): number {
    const { slots, spans } = this;
    const mask = slots.length - 1;
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const slot = slots[at] | 0;
      if (slot === 0) return 0;
      if (((slot ^ hash) & ~mask) !== 0) continue;
      const i = (slot & mask) - 1;
      // A delta's table grows under its readers, who must not see what came after their snapshot.
      if (
        i < this.count &&
        spans[2 * i + 1] === end - start &&
        equalBytes(this.views[this.arenaOf[i]], spans[2 * i], text, start, end - start)
      ) {
        return this.firstId + i;
      }
    }
  }

  /** Adds a term that `find` did not find. */
  add(
    text: DataView,
    start: number,
    end: number,
    hash: number,
    kind: number,
    number: number,
  ): number {
    if (this.count === this.kinds.length) this.grow();
    const length = end - start;
    const header = isNumericKind(kind) ? NUMBER_BYTES : 0;
    const arena = this.arenaWithRoom(header + length);
    const offset = this.used + header;
    if (header > 0) this.views[arena].setFloat64(this.used, number, true);
    copyBytes(text, start, this.views[arena], offset, length);
    this.used = offset + length;

    const i = this.count++;
    this.spans[2 * i] = offset;
    this.spans[2 * i + 1] = length;
    this.arenaOf[i] = arena;
    this.kinds[i] = kind;
    this.hashes[i] = hash;
    enter(this.slots, i, hash);
    return this.firstId + i;
  }

  /** `adopt` for all of a table's terms. Gives their ids. */
  adoptAll(other: TermTable, known: readonly TermTable[] = []): Uint32Array {
    const ids = newIds(other.count);
    for (let from = 0; from < other.count; from += BLOCK) {
      checkBudget();
      const hashes = other.hashesOf(from, Math.min(from + BLOCK, other.count));
      for (const table of [...known, this]) table.fetchTexts(table.likelyIds(hashes));
      this.adoptBlock(other, from, hashes, known, ids);
    }
    return ids;
  }

  /** Adds term `i` of another table, unless this table or one of `known` has it. Returns its id. */
  adopt(other: TermTable, i: number, known: readonly TermTable[] = [], hash?: number): number {
    const text = other.views[other.arenaOf[i]];
    const start = other.spans[2 * i];
    const end = start + other.spans[2 * i + 1];
    hash ??= hashBytes(text, start, end);
    for (let layer = 0; layer < known.length; layer++) {
      const id = known[layer].find(text, start, end, hash);
      if (id !== 0) return id;
    }
    return (
      this.find(text, start, end, hash) ||
      this.add(text, start, end, hash, other.kinds[i], other.number(i))
    );
  }

  /** The nearest double of term `i`, or NaN if it is no number. */
  number(i: number): number {
    if (!isNumericKind(this.kinds[i])) return NaN;
    return this.views[this.arenaOf[i]].getFloat64(this.spans[2 * i] - NUMBER_BYTES, true);
  }

  /** Brings the text of those of `ids` that are in this table into the cache. */
  fetchTexts(ids: Uint32Array): void {
    const { firstId, count, spans, arenaOf, arenas } = this;
    let any = 0;
    for (let row = 0; row < ids.length; row++) {
      const i = ids[row] - firstId;
      if (i >= 0 && i < count) any |= spans[2 * i] | arenaOf[i];
    }
    for (let row = 0; row < ids.length; row++) {
      const i = ids[row] - firstId;
      if (i < 0 || i >= count) continue;
      const arena = arenas[arenaOf[i]];
      any |= arena[spans[2 * i]] | arena[spans[2 * i] + spans[2 * i + 1] - 1];
    }
    this.fetched = any & 1;
  }

  /** The terms that a search for these hashes would look at first, among zeros. */
  private likelyIds(hashes: Int32Array): Uint32Array {
    const { slots, firstId } = this;
    const mask = slots.length - 1;
    const ids = LIKELY_IDS.subarray(0, hashes.length);
    for (let i = 0; i < hashes.length; i++) {
      const slot = slots[hashes[i] & mask];
      ids[i] = Number(((slot ^ hashes[i]) & ~mask) === 0) * (firstId - 1 + (slot & mask));
    }
    return ids;
  }

  private adoptBlock(
    other: TermTable,
    from: number,
    hashes: Int32Array,
    known: readonly TermTable[],
    ids: Uint32Array,
  ): void {
    for (let i = 0; i < hashes.length; i++)
      ids[from + i] = this.adopt(other, from + i, known, hashes[i]);
  }

  private arenaWithRoom(bytes: number): number {
    const last = this.arenas[this.arenas.length - 1];
    if (this.used + bytes > last.length) {
      if (this.arenas.length > 255) throw tooManyTerms();
      const size = Math.max(bytes, Math.min(last.length * 2, LARGEST_ARENA));
      const arena = Buffer.from(newBuffer(size, this.shared));
      this.arenas.push(arena);
      this.views.push(viewOf(arena));
      this.used = 0;
    }
    return this.arenas.length - 1;
  }

  private grow(): void {
    if (this.count >= MOST_TERMS) throw tooManyTerms();
    const { spans, arenaOf, kinds, slots, hashes } = newArrays(this.count + 1, this.shared);
    spans.set(this.spans);
    arenaOf.set(this.arenaOf);
    kinds.set(this.kinds);
    hashes.set(this.hashes);
    for (let from = 0; from < this.count; from += BLOCK) {
      checkBudget();
      const block = hashes.subarray(from, Math.min(from + BLOCK, this.count));
      this.fetched = fetchSlots(slots, block);
      enterAll(slots, from, block);
    }
    this.spans = spans;
    this.arenaOf = arenaOf;
    this.kinds = kinds;
    this.slots = slots;
    this.hashes = hashes;
  }

  private hashesOf(from: number, to: number): Int32Array {
    if (this.hashes.length > 0) return this.hashes.subarray(from, to);
    const { views, arenaOf, spans } = this;
    const hashes = new Int32Array(to - from);
    for (let i = from; i < to; i++)
      hashes[i - from] = hashBytes(
        views[arenaOf[i]],
        spans[2 * i],
        spans[2 * i] + spans[2 * i + 1],
      );
    return hashes;
  }
}

function enter(slots: Uint32Array, i: number, hash: number): void {
  const mask = slots.length - 1;
  let at = hash & mask;
  while (slots[at] !== 0) at = (at + 1) & mask;
  slots[at] = (hash & ~mask) | (i + 1);
}

function enterAll(slots: Uint32Array, first: number, hashes: Int32Array): void {
  for (let i = 0; i < hashes.length; i++) enter(slots, first + i, hashes[i]);
}

function fetchSlots(slots: Uint32Array, hashes: Int32Array): number {
  let any = 0;
  for (let i = 0; i < hashes.length; i++) any |= slots[hashes[i] & (slots.length - 1)] & 1;
  return any;
}

/** Beyond the cache, a lookup mostly waits for its first slot, and a longer row of them costs little more. */
const capacityOf = (slots: number) => slots * (slots > CACHED_SLOTS ? 0.875 : 0.625);

/** Room for at least `terms` terms. */
function newArrays(terms: number, shared: boolean) {
  let slots = 32;
  while (capacityOf(slots) < terms) slots *= 2;
  const capacity = capacityOf(slots);
  const buffer = newBuffer(4 * slots + 10 * capacity, shared);
  return {
    slots: new Uint32Array(buffer, 0, slots),
    spans: new Uint32Array(buffer, 4 * slots, 2 * capacity),
    arenaOf: new Uint8Array(buffer, 4 * slots + 8 * capacity, capacity),
    kinds: new Uint8Array(buffer, 4 * slots + 9 * capacity, capacity),
    hashes: new Int32Array(newBuffer(4 * capacity, shared)),
  };
}

function tooManyTerms(): QuadcubeError {
  return new QuadcubeError('too-large', 'There are more distinct terms than one load can hold.');
}
