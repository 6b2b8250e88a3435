import { isNumericKind, Kind } from '../../rdf/kind.js';
import { copyBytes, equalBytes, hashBytes, viewOf } from '../../runtime/arrays/bytes.js';
import { checkBudget } from '../../runtime/budget.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import {
  Form,
  formOf,
  sharingHasKey,
  isSharing,
  LONGEST_SHARING,
  shapeOf,
  sizeOf,
  spellSharing,
  writeSharing,
} from './entry.js';
import {
  fitsOneLayer,
  TERM_LIMITS,
  termTooLong,
  tooManyIds,
  tooManyTerms,
  tooMuchText,
} from './limits.js';
import { isPacked } from './packed-uuid.js';
import { findShared, newSharingCache } from './shared-text.js';
import { capacityOf, enter, enterAll, fetchSlots, slotsFor } from './slots.js';

/**
 * Terms with consecutive ids, as arrays that can pass between threads. Term `i` has id
 * `firstId + i`. Its entry (`entry.ts`) lies at `spans[2i]` of `arenas[arenaOf[i]]`, and has the shape
 * `spans[2i + 1]`. A number's nearest double fills the eight bytes before its entry.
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
  /** As in `slots.ts`. */
  slots: Uint32Array;
  /** Each term's hash, so that it is worked out only once. A snapshot's layers do without. */
  hashes?: Int32Array;
  /** Only while a layer is being made. Other tables are short-lived, and keep their terms whole. */
  sharingCache?: Int32Array;
}

export interface TableOptions {
  shared?: boolean;
  /** How much room to start with. */
  terms?: number;
  bytes?: number;
}

/**
 * The terms in a block. In a large table nearly every access misses the cache. So work on many terms
 * first reads what a block needs in a tight loop, where the processor can wait for many reads
 * together.
 */
const BLOCK = 1024;
const NUMBER_BYTES = 8;
const LIKELY_IDS = new Uint32Array(BLOCK);
const NO_HASHES = new Int32Array(0);
const SPELLED = viewOf(new Uint8Array(LONGEST_SHARING));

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
  readonly sharingCache: Int32Array | undefined;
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
    this.sharingCache = data.sharingCache;
    this.shared = data.slots.buffer instanceof SharedArrayBuffer;
  }

  static create(
    firstId: number,
    { shared = false, terms = 16, bytes = 1024 }: TableOptions = {},
  ): TermTable {
    const arenas = [new Uint8Array(newBuffer(Math.min(bytes, TERM_LIMITS.arenaBytes), shared))];
    return new TermTable({ firstId, count: 0, arenas, used: 0, ...newArrays(terms, shared) });
  }

  /** A table that is to become a snapshot's layer. Its terms share their namespaces and datatypes. */
  static createLayer(firstId: number, room: TableOptions = {}): TermTable {
    const { data } = TermTable.create(firstId, { ...room, shared: true });
    return new TermTable({ ...data, sharingCache: newSharingCache(true) });
  }

  /** An empty table in the memory of one that nobody reads any more. */
  static reuse(data: TermTableData): TermTable {
    data.slots.fill(0);
    return new TermTable({ ...data, count: 0, arenas: data.arenas.slice(-1), used: 0 });
  }

  /** Whether `merge` is sure to stay within the limits of a layer. */
  static canMerge(parts: readonly TermTable[]): boolean {
    const terms = parts.reduce((sum, part) => sum + part.count, 0);
    const bytes = parts.reduce((sum, part) => sum + part.textBytes, 0);
    // An entry that shares text may come out whole.
    return fitsOneLayer(terms, bytes + terms * LONGEST_SHARING);
  }

  /** One layer with the terms of consecutive tables, under the same ids. */
  static merge(parts: readonly TermTable[]): TermTable | undefined {
    if (parts.length === 0) return undefined;
    const terms = parts.reduce((sum, part) => sum + part.count, 0);
    const bytes = parts.reduce((sum, part) => sum + part.textBytes, 0);
    const merged = TermTable.createLayer(parts[0].firstId, { terms, bytes });
    for (const part of parts) merged.adoptAll(part);
    return merged;
  }

  /** Enough for all of its entries. */
  get textBytes(): number {
    return this.arenas.slice(0, -1).reduce((bytes, arena) => bytes + arena.length, this.used + 64);
  }

  get data(): TermTableData {
    const { firstId, count, used, spans, arenaOf, kinds, slots, hashes, sharingCache } = this;
    const arenas = [...this.arenas];
    return { firstId, count, arenas, used, spans, arenaOf, kinds, slots, hashes, sharingCache };
  }

  get nextId(): number {
    return this.firstId + this.count;
  }

  /** The id of the term with this key (`term-key.ts`), or 0. */
  find(key: DataView, start: number, end: number, hash: number): number {
    const { slots, spans } = this;
    const mask = slots.length - 1;
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const slot = slots[at] | 0;
      if (slot === 0) return 0;
      if (((slot ^ hash) & ~mask) !== 0) continue;
      const i = (slot & mask) - 1;
      // A delta's table grows under its readers, who must not see what came after their snapshot.
      if (i >= this.count) continue;
      const arena = this.views[this.arenaOf[i]];
      const shape = spans[2 * i + 1];
      const isSame = isSharing(shape)
        ? sharingHasKey(arena, spans[2 * i], shape, key, start, end)
        : sizeOf(shape) === end - start && equalBytes(arena, spans[2 * i], key, start, end - start);
      if (isSame) return this.firstId + i;
    }
  }

  /**
   * For a parser's guess: the length of the IRI `id` if `text` has it from `start` on, before `limit`.
   * It is 0 otherwise, and for an IRI that is not stored whole.
   */
  lengthOfIriAt(id: number, text: DataView, start: number, limit: number): number {
    const i = id - this.firstId;
    const shape = this.spans[2 * i + 1];
    const length = sizeOf(shape);
    if (this.kinds[i] !== Kind.Iri || formOf(shape) !== Form.Whole || start + length > limit)
      return 0;
    return equalBytes(text, start, this.views[this.arenaOf[i]], this.spans[2 * i], length)
      ? length
      : 0;
  }

  /** Adds a term whose key `find` did not find. */
  add(
    key: DataView,
    start: number,
    end: number,
    hash: number,
    kind: number,
    number: number,
  ): number {
    const length = end - start;
    if (length > TERM_LIMITS.termBytes) throw termTooLong(length);
    if (this.count >= TERM_LIMITS.termsInLayer) throw tooManyTerms();
    if (this.firstId + this.count > TERM_LIMITS.ids) throw tooManyIds();
    if (this.count === this.kinds.length) this.grow();
    const header = isNumericKind(kind) ? NUMBER_BYTES : 0;
    const arena = this.arenaWithRoom(header + length);
    const offset = this.used + header;
    if (header > 0) this.views[arena].setFloat64(this.used, number, true);
    const shape = this.writeEntry(this.views[arena], offset, key, start, end, kind);
    this.used = offset + sizeOf(shape);

    const i = this.count++;
    this.spans[2 * i] = offset;
    this.spans[2 * i + 1] = shape;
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
    let key = other.views[other.arenaOf[i]];
    let start = other.spans[2 * i];
    const shape = other.spans[2 * i + 1];
    let end = start + sizeOf(shape);
    if (isSharing(shape)) {
      end = spellSharing(key, start, shape, SPELLED, 0);
      key = SPELLED;
      start = 0;
    }
    hash ??= hashBytes(key, start, end);
    for (let layer = 0; layer < known.length; layer++) {
      const id = known[layer].find(key, start, end, hash);
      if (id !== 0) return id;
    }
    return (
      this.find(key, start, end, hash) ||
      this.add(key, start, end, hash, other.kinds[i], other.number(i))
    );
  }

  /** The nearest double of term `i`, or NaN if it is no number. */
  number(i: number): number {
    if (!isNumericKind(this.kinds[i])) return NaN;
    return this.views[this.arenaOf[i]].getFloat64(this.spans[2 * i] - NUMBER_BYTES, true);
  }

  /** Brings the text of those of `ids` that are in this table into the cache. */
  fetchTexts(ids: Uint32Array): void {
    const { firstId, count, spans, arenaOf, arenas, kinds } = this;
    let any = 0;
    for (let row = 0; row < ids.length; row++) {
      const i = ids[row] - firstId;
      if (i >= 0 && i < count) any |= spans[2 * i] | arenaOf[i] | kinds[i];
    }
    for (let row = 0; row < ids.length; row++) {
      const i = ids[row] - firstId;
      if (i < 0 || i >= count) continue;
      const arena = arenas[arenaOf[i]];
      any |= arena[spans[2 * i]] | arena[spans[2 * i] + sizeOf(spans[2 * i + 1]) - 1];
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

  /** Gives the entry's shape. */
  private writeEntry(
    arena: DataView,
    at: number,
    key: DataView,
    start: number,
    end: number,
    kind: number,
  ): number {
    const { sharingCache } = this;
    const shared = sharingCache && findShared(sharingCache, arena, at, key, start, end, kind);
    if (shared) return writeSharing(arena, at, shared, key, start, end);
    const length = end - start;
    copyBytes(key, start, arena, at, length);
    const isUuid = length > 0 && isPacked(key.getUint8(start), length);
    return shapeOf(length, isUuid ? Form.Uuid : Form.Whole);
  }

  private arenaWithRoom(bytes: number): number {
    const last = this.arenas[this.arenas.length - 1];
    if (this.used + bytes > last.length) {
      if (this.arenas.length >= TERM_LIMITS.arenas) throw tooMuchText();
      const size = Math.max(bytes, Math.min(last.length * 2, TERM_LIMITS.arenaBytes));
      const arena = Buffer.from(newBuffer(size, this.shared));
      this.arenas.push(arena);
      this.views.push(viewOf(arena));
      this.used = 0;
      this.sharingCache?.fill(0);
    }
    return this.arenas.length - 1;
  }

  private grow(): void {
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
    for (let i = from; i < to; i++) {
      const arena = views[arenaOf[i]];
      const at = spans[2 * i];
      const shape = spans[2 * i + 1];
      hashes[i - from] = isSharing(shape)
        ? hashBytes(SPELLED, 0, spellSharing(arena, at, shape, SPELLED, 0))
        : hashBytes(arena, at, at + sizeOf(shape));
    }
    return hashes;
  }
}

/** The table as a snapshot keeps it, without what only adding terms needs. */
export const sealed = (table: TermTableData): TermTableData => ({
  ...table,
  hashes: undefined,
  sharingCache: undefined,
});

/** Room for at least `terms` terms. */
function newArrays(terms: number, shared: boolean) {
  const slots = slotsFor(Math.min(terms, TERM_LIMITS.termsInLayer));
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
