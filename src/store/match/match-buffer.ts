import { checkBudget } from '../../runtime/budget.js';
import { NO_IDS, repeat, scratchIds } from '../../runtime/memory/buffers.js';
import {
  noMatches,
  POSITIONS,
  type Column,
  type Matches,
  type Pace,
  type QuadColumn,
  type Wanted,
} from './matches.js';
import { rowsIn, spread, type Ranges } from '../../runtime/arrays/ranges.js';
import type { Run } from '../quads/run.js';
import { gallop } from '../../runtime/arrays/search.js';
import type { Slice } from '../quads/slice.js';

/** Quads to take ranges of. A number stands for a column that has it in every row. */
export interface Source extends Record<QuadColumn, Uint32Array | number> {
  /** The column that is read by probe, and not by row. */
  probed: QuadColumn | undefined;
  /** The column by which the rows are sorted, if its ids tend to repeat. */
  repeating: Uint32Array | undefined;
}

export function sourceOf(slice: Slice, { subjects, objects, graphs, keys }: Run): Source {
  const distinct = keys[0] === subjects ? slice.distinctSubjects : slice.distinctObjects;
  return {
    subjects,
    predicates: slice.predicate,
    objects,
    graphs: graphs ?? slice.onlyGraph!,
    probed: undefined,
    repeating: distinct * 1.25 < slice.size ? keys[0] : undefined,
  };
}

/** Whether a row of the source is a match for the probe. */
export type Sieve = (row: number, probe: number) => boolean;

const LARGEST_COUNT = 1 << 16;
const FEW_ROWS = 32;
const FEW_ROWS_TO_SIFT = 512;

/** The rows on their way into a buffer, each with its probe and count. Used up before any yield. */
const MOST_STAGED = 1 << 12;
const [OWNERS, ROWS, COUNTS] = [0, 1, 2].map(() => new Uint32Array(MOST_STAGED));

/** Gathers ranges into full batches, however many sources they come from. */
export class MatchBuffer {
  private matches = noMatches(0);
  private room = 0;
  private readonly positions: QuadColumn[];
  private readonly columns: Column[];

  constructor(
    private readonly wanted: Wanted,
    private readonly pace: Pace,
  ) {
    this.positions = POSITIONS.filter((column) => wanted[column]);
    this.columns = wanted.probes ? [...this.positions, 'probes'] : this.positions;
  }

  private get capacity(): number {
    return this.pace.rows;
  }

  get size(): number {
    return this.matches.size;
  }

  /** Takes in the ranges, which it uses up. `probes[i]` is the probe that range `i` belongs to. */
  *collect(source: Source, probes: Uint32Array, ranges: Ranges, sieve?: Sieve): Generator<Matches> {
    let left = rowsIn(ranges);
    if (left === 0) return;
    if (!sieve && this.columns.length === 0 && !this.wanted.counts) {
      const { matches } = this;
      for (matches.size += left; matches.size >= LARGEST_COUNT; matches.size -= LARGEST_COUNT) {
        checkBudget();
        yield noMatches(LARGEST_COUNT);
      }
      return;
    }
    const key = !sieve && this.wanted.counts ? this.mergeKey(source) : undefined;
    if (!sieve && !key && probes.length === 1 && left * 4 >= this.capacity) {
      yield* this.views(source, probes[0], ranges.starts[0], ranges.ends[0]);
      return;
    }
    for (let next = 0; left > 0;) {
      checkBudget();
      if (this.size * 4 > this.capacity * 3) yield this.take();
      let count = Math.min(left, this.capacity - this.size, MOST_STAGED);
      let taken = count;
      if (key)
        [count, taken, next] = stageMerged(
          ranges,
          probes,
          next,
          count,
          key,
          key === source.repeating,
        );
      else next = spread(ranges, probes, next, OWNERS, ROWS.subarray(0, count));
      left -= taken;
      this.append(source, sieve ? sift(sieve, count) : count, taken > count);
    }
  }

  /** A short cut for all rows of a small source. False if they do not fit, and were not taken. */
  takesWhole(source: Source, size: number): boolean {
    if (size > Math.min(this.capacity - this.size, FEW_ROWS)) return false;
    for (let row = 0; row < size; row++) {
      OWNERS[row] = 0;
      ROWS[row] = row;
    }
    this.append(source, size, false);
    return true;
  }

  /** Likewise, for its rows in one graph, if it is small. */
  takesGraph(source: Source, graph: number): boolean {
    const { graphs } = source;
    if (typeof graphs === 'number' || graphs.length > FEW_ROWS_TO_SIFT) return false;
    let count = 0;
    for (let row = 0; row < graphs.length; row++) {
      if (graphs[row] !== graph) continue;
      OWNERS[count] = 0;
      ROWS[count++] = row;
    }
    if (count > this.capacity - this.size) return false;
    if (count > 0) this.append(source, count, false);
    return true;
  }

  take(): Matches {
    const { matches, room } = this;
    this.matches = noMatches(0);
    this.room = 0;
    this.quicken();
    if (matches.size === room) return matches;
    for (const column of this.columns) matches[column] = matches[column].subarray(0, matches.size);
    matches.counts = matches.counts?.subarray(0, matches.size);
    return matches;
  }

  private quicken(): void {
    this.pace.rows = Math.min(2 * this.pace.rows, this.pace.most);
  }

  /** The one column that tells a range's rows apart, if that is worth looking at; empty if none does. */
  private mergeKey(source: Source): Uint32Array | undefined {
    const varying = this.positions.filter(
      (column) => typeof source[column] !== 'number' && column !== source.probed,
    );
    if (varying.length !== 1) return varying.length === 0 ? NO_IDS : undefined;
    const ids = source[varying[0]] as Uint32Array;
    return ids === source.repeating || varying[0] === 'graphs' ? ids : undefined;
  }

  /** A long range needs no copying. */
  private *views(source: Source, probe: number, start: number, end: number): Generator<Matches> {
    for (let from = start, to; from < end; from = to) {
      checkBudget();
      to = Math.min(end, from + this.capacity);
      this.quicken();
      const matches = noMatches(to - from);
      for (const column of this.columns) {
        const ids = column === 'probes' ? probe : source[column];
        if (typeof ids === 'number') matches[column] = repeat(ids, to - from);
        else if (column === source.probed) matches[column] = repeat(ids[probe], to - from);
        else matches[column] = ids.subarray(from, to);
      }
      yield matches;
    }
  }

  /** Takes in the first `count` staged rows. */
  private append(source: Source, count: number, counted: boolean): void {
    const { matches } = this;
    const at = matches.size;
    if (at + count > this.room)
      this.grow(at === 0 ? count : Math.min(this.capacity, 4 * (at + count)));
    for (const column of this.positions) {
      const ids = source[column];
      const to = matches[column];
      if (typeof ids === 'number') for (let i = 0; i < count; i++) to[at + i] = ids;
      else copyRows(ids, column === source.probed ? OWNERS : ROWS, count, to, at);
    }
    if (this.wanted.probes) matches.probes.set(OWNERS.subarray(0, count), at);
    if (counted) (matches.counts ??= repeat(1, this.room)).set(COUNTS.subarray(0, count), at);
    matches.size += count;
  }

  private grow(room: number): void {
    const { matches } = this;
    const moved = (ids: Uint32Array, to: Uint32Array) => (ids.length > 0 && to.set(ids), to);
    for (const column of this.columns) matches[column] = moved(matches[column], scratchIds(room));
    matches.counts &&= moved(matches.counts, repeat(1, room));
    this.room = room;
  }
}

function copyRows(
  from: Uint32Array,
  rows: Uint32Array,
  count: number,
  to: Uint32Array,
  at: number,
) {
  for (let i = 0; i < count; i++) to[at + i] = from[rows[i]];
}

/** Like `spread`, but stages one row for consecutive rows of a range that have the same `key`. */
function stageMerged(
  { starts, ends }: Ranges,
  probes: Uint32Array,
  next: number,
  most: number,
  key: Uint32Array,
  isSorted: boolean,
): [staged: number, rows: number, next: number] {
  let count = 0;
  let rows = 0;
  while (count < most && next < starts.length) {
    const start = starts[next];
    const end = ends[next];
    let stop = end;
    if (key.length > 0 && start < end) {
      if (isSorted) stop = gallop(key, key[start] + 1, start + 1, end);
      else for (stop = start + 1; stop < end && key[stop] === key[start];) stop++;
    }
    OWNERS[count] = probes[next];
    ROWS[count] = start;
    COUNTS[count] = stop - start;
    rows += stop - start;
    count += Number(start < end);
    if (stop === end) next++;
    else starts[next] = stop;
  }
  return [count, rows, next];
}

/** Moves the staged rows that pass to the front, and counts them. */
function sift(sieve: Sieve, count: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (!sieve(ROWS[i], OWNERS[i])) continue;
    OWNERS[kept] = OWNERS[i];
    ROWS[kept++] = ROWS[i];
  }
  return kept;
}
