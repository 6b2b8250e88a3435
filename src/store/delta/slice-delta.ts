import { checkBudget } from '../../runtime/budget.js';
import { gather, NO_IDS } from '../../runtime/memory/buffers.js';
import { rowsMissing } from '../quads/rows-missing.js';
import { encodeSlice } from '../change/rebuild/encode-slice.js';
import { ONE_SHARD } from '../placement/placement.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import { Run } from '../quads/run.js';
import { rangeOfPair } from '../../runtime/arrays/search.js';
import { Slice } from '../quads/slice.js';
import { compareRows, dropRepeats, sortRows } from '../../runtime/arrays/sort.js';

/** Subjects, objects and graphs. */
type Rows = Uint32Array[];

const NO_ROWS: Rows = [NO_IDS, NO_IDS, NO_IDS];

/**
 * What has changed in one slice. Once any quad of a triple changes, all stored rows of that triple
 * are masked, and all of its current ones lie in a small slice of their own. So a triple is found
 * in one place only, which is what a merge of graphs needs to drop its repeats.
 *
 * A slice delta is worked out when first read, from the last one that was and the changes since.
 */
export class SliceDelta {
  /** Passed on to the deltas that come from this one, which agree on its ids. An index keeps under it what they can use again. */
  reuseKey: object | undefined;
  private state: { masked: Rows; current: Rows } | undefined;
  private currentSlice: Slice | undefined;
  private readonly maskedRuns = new Map<string, Run>();

  /** Each row of `toggles` adds a quad that was missing, or removes one that was there. */
  constructor(
    readonly predicate: number,
    private readonly stored: Slice | undefined,
    private earlier: SliceDelta | undefined,
    private readonly toggles: Rows,
  ) {
    this.reuseKey = earlier?.reuseKey;
  }

  /** Sorted, like `current`. */
  get masked(): Rows {
    return this.resolve().masked;
  }

  get current(): Rows {
    return this.resolve().current;
  }

  /** The current rows as a slice of one shard. */
  get slice(): Slice | undefined {
    if (this.current[0].length === 0) return undefined;
    return (this.currentSlice ??= new Slice(
      this.predicate,
      encodeSlice(this.current, ONE_SHARD),
      ONE_SHARD,
    ));
  }

  masks(subject: number, object: number): boolean {
    const [start, end] = rangeOfPair(this.masked, subject, object);
    return start < end;
  }

  /** The graphs that hold the triple. */
  graphsOf(subject: number, object: number): Uint32Array {
    const [start, end] = rangeOfPair(this.current, subject, object);
    if (start < end || !this.stored || this.masks(subject, object))
      return this.current[2].subarray(start, end);
    return this.stored.graphsOf(subject, object);
  }

  /** The masked rows, sorted as `run` is. */
  maskedLike({ keys, subjects, objects }: Run): Run {
    const order = keys.map((key) => (key === subjects ? 0 : key === objects ? 1 : 2));
    let run = this.maskedRuns.get(order.join());
    if (!run) {
      const columns = this.masked.map((column) => column.slice());
      const sortedBy = order.map((c) => columns[c]);
      sortRows(sortedBy);
      this.maskedRuns.set(
        order.join(),
        (run = new Run(columns[0], columns[1], columns[2], sortedBy)),
      );
    }
    return run;
  }

  private resolve(): { masked: Rows; current: Rows } {
    if (this.state) return this.state;
    const pending = new RowList();
    pending.append(this.toggles);
    let from = this.earlier;
    for (; from && !from.state; from = from.earlier) pending.append(from.toggles);
    const { masked, current } = from?.state ?? { masked: NO_ROWS, current: NO_ROWS };
    const toggles = pending.sorted();

    const touched = storedRowsOf(this.stored, toggles);
    const unmasked = rowsMissing(touched, masked);
    const taken = touched.map((column) => gather(column, unmasked));
    this.state = {
      masked: toggle(masked, taken),
      current: toggle(toggle(current, taken), toggles),
    };
    // The inputs are dropped only now, since the work above may be stopped and then done again.
    this.earlier = undefined;
    return this.state;
  }
}

/** In any graph, of the triples that the sorted rows have. */
function storedRowsOf(slice: Slice | undefined, rows: Rows): Rows {
  const stored = new RowList();
  const [subjects, objects] = dropRepeats([rows[0].slice(), rows[1].slice()]);
  for (let i = 0; slice && i < subjects.length; i++) {
    if ((i & 0xfff) === 0) checkBudget();
    for (const graph of slice.graphsOf(subjects[i], objects[i]))
      stored.push(subjects[i], objects[i], graph);
  }
  return stored.columns();
}

/** The rows that occur an odd number of times in the two. Both are sorted, and `rows` has no repeats. */
function toggle(rows: Rows, toggles: Rows): Rows {
  const [size, count] = [rows[0].length, toggles[0].length];
  if (count === 0) return rows;
  const result = rows.map(() => new Uint32Array(size + count));
  let [i, length] = [0, 0];
  const copyUpTo = (end: number) => {
    if (end > i) result.forEach((column, c) => column.set(rows[c].subarray(i, end), length));
    length += end - i;
    i = end;
  };
  for (let j = 0; j < count; j++) {
    if ((j & 0xfff) === 0) checkBudget();
    if (j + 1 < count && compareRows(toggles, j, toggles, j + 1) === 0) {
      j++;
      continue;
    }
    copyUpTo(firstNotBefore(rows, i, toggles, j));
    if (i < size && compareRows(rows, i, toggles, j) === 0) i++;
    else {
      for (let c = 0; c < result.length; c++) result[c][length] = toggles[c][j];
      length++;
    }
  }
  copyUpTo(size);
  return result.map((column) => column.subarray(0, length));
}

function firstNotBefore(rows: Rows, from: number, others: Rows, other: number): number {
  for (let to = rows[0].length; from < to;) {
    const middle = (from + to) >>> 1;
    if (compareRows(rows, middle, others, other) < 0) from = middle + 1;
    else to = middle;
  }
  return from;
}
