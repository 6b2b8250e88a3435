import { scratchIds } from '../../runtime/memory/buffers.js';
import type { Indexable, Origin } from '../indexes/derived-index.js';
import { keyDirectory, type KeyDirectory } from '../indexes/key-directory.js';
import type { Ranges } from '../../runtime/arrays/ranges.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';

/** The quads of one slice in one shard, in one order. */
export class Run implements Indexable {
  readonly size: number;
  slots: Indexable['slots'];

  constructor(
    readonly subjects: Uint32Array,
    readonly objects: Uint32Array,
    /** Absent where the whole slice lies in one graph. */
    readonly graphs: Uint32Array | undefined,
    /** The same columns, in the order they are sorted by. */
    readonly keys: Uint32Array[],
    readonly origin: Origin | undefined = undefined,
  ) {
    this.size = subjects.length;
  }

  /** The first row whose leading key is at least `key`. */
  seek(key: number): number {
    const leading = this.keys[0];
    const directory = this.directoryFor(1);
    if (directory === undefined) return bisect(leading, key, 0, this.size);
    if (key <= leading[0]) return 0;
    if (key > leading[this.size - 1]) return this.size;
    const start = directory.startOf(key);
    return directory.shift === 0 ? start : gallop(leading, key, start, this.size);
  }

  /** The rows that start with each probe. `probes` has a column for each of the first few keys. */
  locate(probes: Uint32Array[], count: number): Ranges {
    const ranges = { starts: scratchIds(count), ends: scratchIds(count) };
    const directory = probes.length > 0 ? this.directoryFor(count) : undefined;
    if (directory) directory.locate(probes[0], ranges);
    else if (probes.length > 0) mergeWith(this.keys[0], probes[0], ranges);
    else ranges.ends.fill(this.size);
    const first = directory && directory.shift > 0 ? 0 : 1;
    for (let key = first; key < probes.length; key++) narrow(this.keys[key], probes[key], ranges);
    return ranges;
  }

  private directoryFor(searches: number): KeyDirectory | undefined {
    return this.size > 0 ? keyDirectory.ifWorth(this, searches) : undefined;
  }
}

/** A merge join that gallops while the probes ascend, and starts over where they do not. */
function mergeWith(column: Uint32Array, probes: Uint32Array, { starts, ends }: Ranges): void {
  let start = 0;
  let end = 0;
  for (let i = 0; i < probes.length; i++) {
    if (i === 0 || probes[i] !== probes[i - 1]) {
      start =
        i > 0 && probes[i] > probes[i - 1]
          ? gallop(column, probes[i], end, column.length)
          : bisect(column, probes[i], 0, column.length);
      end = gallop(column, probes[i] + 1, start, column.length);
    }
    starts[i] = start;
    ends[i] = end;
  }
}

function narrow(column: Uint32Array, probes: Uint32Array, { starts, ends }: Ranges): void {
  for (let i = 0; i < probes.length; i++) {
    const start = starts[i];
    const end = ends[i];
    if (end === start + 1) ends[i] = start + Number(column[start] === probes[i]);
    else if (end > start) {
      starts[i] = bisect(column, probes[i], start, end);
      ends[i] = gallop(column, probes[i] + 1, starts[i], end);
    }
  }
}
