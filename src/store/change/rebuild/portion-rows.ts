import { checkBudget } from '../../../runtime/budget.js';
import { copyWords, scratchIds } from '../../../runtime/memory/buffers.js';
import { countsToStarts, dropRepeats, sortRows } from '../../../runtime/arrays/sort.js';
import { ABSENT, type TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { GroupedQuads } from '../quad-list.js';

/** Subject, object and graph columns. */
export type Rows = Uint32Array[];

/**
 * What all edits add to, or remove from, the predicates of one portion. Most of many predicates have a
 * row or two in each edit, so the rows are copied together, with no object made for each piece.
 */
export class PortionRows {
  readonly columns: Rows;
  /** The rows of predicate number `i` are `[starts[i], starts[i + 1])`. */
  private readonly starts: Uint32Array;

  constructor(sources: GroupedQuads[], predicates: TupleIndex) {
    const numbers = sources.map(({ predicates: own }) => predicates.findAll([own], own.length));
    // Counted one place to the right, each start ends up in its place as the rows are distributed.
    this.starts = scratchIds(predicates.size + 2);
    const next = this.starts.subarray(1);
    sources.forEach(({ starts }, i) => countRows(starts, numbers[i], next));
    countsToStarts(next);
    this.columns = [0, 1, 2].map(() => scratchIds(next[predicates.size]));
    sources.forEach((source, i) => distribute(source, numbers[i], next, this.columns));
  }

  has(number: number): boolean {
    return this.starts[number] < this.starts[number + 1];
  }

  /** Sorted and distinct. */
  of(number: number): Rows {
    const [start, end] = [this.starts[number], this.starts[number + 1]];
    return inOrder(this.columns.map((column) => column.subarray(start, end)));
  }
}

/** Adds each predicate's rows to the count of its number. */
export function countRows(starts: Uint32Array, numbers: Uint32Array, counts: Uint32Array): void {
  for (let i = 0; i < numbers.length; i++)
    if (numbers[i] !== ABSENT) counts[numbers[i]] += starts[i + 1] - starts[i];
}

function distribute(
  { starts, columns }: GroupedQuads,
  numbers: Uint32Array,
  next: Uint32Array,
  to: Rows,
) {
  checkBudget();
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] === ABSENT) continue;
    for (let c = 0; c < 3; c++)
      copyWords(columns[c], starts[i], to[c], next[numbers[i]], starts[i + 1] - starts[i]);
    next[numbers[i]] += starts[i + 1] - starts[i];
  }
}

/** Sorts the rows in place, and drops repeats. */
export function inOrder(rows: Rows): Rows {
  if (isIncreasing(rows)) return rows;
  sortRows(rows);
  return dropRepeats(rows);
}

/** Whether the rows are sorted and distinct, as they often come. */
function isIncreasing([subjects, objects]: Rows): boolean {
  for (let row = 1; row < subjects.length; row++) {
    if (subjects[row - 1] < subjects[row]) continue;
    if (subjects[row - 1] > subjects[row] || objects[row - 1] >= objects[row]) return false;
  }
  return true;
}
