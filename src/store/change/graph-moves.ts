/**
 * Where the edits of a commit send each graph's quads. Rows are three columns, sorted and distinct,
 * of which the graphs are the last. They keep their order, but for the graphs of one triple.
 */
import { dropRepeats, groupRows, sortDistinct, sortRows } from '../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, scratchIds } from '../../runtime/memory/buffers.js';
import type { Slice } from '../quads/slice.js';
import { NOWHERE, type Edit } from './fragment.js';

/** The fate of a graph that has more than one target. No graph's id is that high. */
const SEVERAL = NOWHERE - 1;
/** The rows that a loop takes at a time, and their fates. */
const BLOCK = 1 << 12;
const FATES = new Uint32Array(BLOCK);

/** How far a pass has come: the rows that it has read and made, and those of the first that are not among the second. */
interface Progress {
  row: number;
  size: number;
  lost: number;
}

export class GraphMoves {
  private readonly sources = new TupleIndex();
  private readonly starts: Uint32Array;
  private readonly targets: Uint32Array;
  /** By source: its one target, `NOWHERE` or `SEVERAL`. */
  private readonly fates: Uint32Array;
  private readonly ofTriple = new IdList();

  constructor(edits: Edit[]) {
    const pairs = [new IdList(), new IdList()];
    for (const { moves } of edits) moves.forEach((graph, i) => pairs[i % 2].push(graph));
    const columns = pairs.map((list) => list.view());
    sortRows(columns);
    const [sources, targets] = dropRepeats(columns);
    const numbers = this.sources.addAll([sources], sources.length);
    const { starts, rows } = groupRows(numbers, this.sources.size);
    this.starts = starts;
    this.targets = gather(targets, rows);
    this.fates = starts
      .subarray(0, -1)
      .map((start, i) => (starts[i + 1] - start > 1 ? SEVERAL : this.targets[start]));
  }

  get isEmpty(): boolean {
    return this.sources.size === 0;
  }

  touch(slice: Slice): boolean {
    if (this.isEmpty) return false;
    if (slice.onlyGraph !== undefined) return this.sources.has(slice.onlyGraph);
    return slice.bySubject.some((run) => run.keys[2].some((graph) => this.sources.has(graph)));
  }

  /** How many rows these become, and how many of these are not among those. */
  count(rows: Uint32Array[]): { size: number; lost: number } {
    return this.pass(rows, undefined);
  }

  /** `to` has room for as many rows as `count` says. */
  write(rows: Uint32Array[], to: Uint32Array[]): void {
    this.pass(rows, to);
  }

  apply(rows: Uint32Array[]): Uint32Array[] {
    const { size } = this.count(rows);
    const moved = rows.map(() => scratchIds(size));
    this.write(rows, moved);
    return moved;
  }

  private pass(rows: Uint32Array[], to: Uint32Array[] | undefined): Progress {
    const progress = { row: 0, size: 0, lost: 0 };
    while (progress.row < rows[2].length) {
      checkBudget();
      const start = progress.row;
      const end = Math.min(start + BLOCK, rows[2].length);
      this.findFates(rows[2], start, end);
      while (progress.row < end) {
        moveSingles(rows, start, end, to, progress);
        if (progress.row < end) this.moveTriple(rows, to, progress);
      }
    }
    return progress;
  }

  private findFates(graphs: Uint32Array, start: number, end: number): void {
    for (let row = start, fate = 0; row < end; row++) {
      if (row === start || graphs[row] !== graphs[row - 1]) {
        const source = this.sources.find(graphs[row]);
        fate = (source === ABSENT ? graphs[row] : this.fates[source]) | 0;
      }
      FATES[row - start] = fate;
    }
  }

  /** The general way, for all rows of the next triple. */
  private moveTriple(rows: Uint32Array[], to: Uint32Array[] | undefined, progress: Progress): void {
    const { sources, starts, targets, ofTriple } = this;
    const [first, second, graphs] = rows;
    const start = progress.row;
    let end = start;
    ofTriple.length = 0;
    for (; end < graphs.length && first[end] === first[start]; end++) {
      if (second[end] !== second[start]) break;
      const source = sources.find(graphs[end]);
      if (source === ABSENT) ofTriple.push(graphs[end]);
      else
        for (let i = starts[source]; i < starts[source + 1]; i++)
          if (targets[i] !== NOWHERE) ofTriple.push(targets[i]);
    }
    const { ids, length } = ofTriple;
    const count = length > 1 ? sortDistinct(ids, 0, length) : length;
    for (let row = start, i = 0; row < end; row++) {
      while (i < count && ids[i] < graphs[row]) i++;
      if (i === count || ids[i] !== graphs[row]) progress.lost++;
    }
    for (let i = 0; to && i < count; i++) {
      to[0][progress.size + i] = first[start];
      to[1][progress.size + i] = second[start];
      to[2][progress.size + i] = ids[i];
    }
    progress.row = end;
    progress.size += count;
  }
}

/** Goes on for as long as each triple is in one graph, which has at most one target. `FATES` begins with row `start`. */
function moveSingles(
  rows: Uint32Array[],
  start: number,
  end: number,
  to: Uint32Array[] | undefined,
  progress: Progress,
): void {
  const first = rows[0];
  const second = rows[1];
  const graphs = rows[2];
  let { row, size, lost } = progress;
  for (; row < end; row++) {
    const fate = FATES[row - start];
    const next = row + 1;
    if (next < graphs.length && first[next] === first[row] && second[next] === second[row]) break;
    if (fate === SEVERAL) break;
    if (fate !== graphs[row]) lost++;
    if (fate === NOWHERE) continue;
    if (to !== undefined) {
      to[0][size] = first[row];
      to[1][size] = second[row];
      to[2][size] = fate;
    }
    size++;
  }
  progress.row = row;
  progress.size = size;
  progress.lost = lost;
}
