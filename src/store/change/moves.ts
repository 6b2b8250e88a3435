import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, scratchIds } from '../../runtime/memory/buffers.js';
import type { Leading, Slice } from '../quads/slice.js';
import { dropRepeats, groupRows, sortDistinct, sortRows } from '../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { NOWHERE, type Edit } from './fragment.js';
import { SubjectMoves } from './subject-moves.js';

/** Where the edits of a commit send each subject's quads, and then each graph's. */
export class Moves {
  private readonly sources = new TupleIndex();
  private readonly starts: Uint32Array;
  private readonly targets: Uint32Array;
  private readonly ofSubjects: SubjectMoves | undefined;

  constructor(edits: Edit[]) {
    const lists = edits.flatMap(({ subjectMoves }) => subjectMoves ?? []);
    if (lists.length > 0) this.ofSubjects = new SubjectMoves(lists);
    const pairs = [new IdList(), new IdList()];
    for (const { moves } of edits) moves.forEach((graph, i) => pairs[i % 2].push(graph));
    const columns = pairs.map((list) => list.view());
    sortRows(columns);
    const [sources, targets] = dropRepeats(columns);
    const { starts, rows } = groupRows(
      this.sources.addAll([sources], sources.length),
      this.sources.size,
    );
    this.starts = starts;
    this.targets = gather(targets, rows);
  }

  get isEmpty(): boolean {
    return this.sources.size === 0;
  }

  touch(slice: Slice): boolean {
    if (this.ofSubjects?.touch(slice)) return true;
    if (this.isEmpty) return false;
    if (slice.onlyGraph !== undefined) return this.sources.has(slice.onlyGraph);
    return slice.bySubject.some((run) => run.keys[2].some((graph) => this.sources.has(graph)));
  }

  /** See `SubjectMoves.spread`. */
  spread(slice: Slice, shared: boolean, inPlace = false): Uint32Array | undefined {
    return this.isEmpty ? this.ofSubjects?.spread(slice, shared, inPlace) : undefined;
  }

  /** Sorted, distinct rows whose last column is the graph, each in the graphs it ends up in. */
  apply(rows: Uint32Array[], leading: Leading = 'subject'): Uint32Array[] {
    const moved = this.ofSubjects?.apply(rows, rows[leading === 'subject' ? 0 : 1]) ?? rows;
    return this.isEmpty ? moved : this.moveGraphs(moved);
  }

  private moveGraphs([first, second, graphs]: Uint32Array[]): Uint32Array[] {
    const { sources, starts, targets } = this;
    const room = this.roomFor(graphs);
    const moved = [scratchIds(room), scratchIds(room), scratchIds(room)];
    const [toFirst, toSecond, toGraphs] = moved;
    let source = ABSENT;
    let done = 0;
    let end = 0;
    for (let row = 0; row < graphs.length; row++) {
      if ((row & 0xffff) === 0) checkBudget();
      if (row === 0 || graphs[row] !== graphs[row - 1]) source = sources.find(graphs[row]);
      if (source === ABSENT) toGraphs[end++] = graphs[row];
      else {
        for (let i = starts[source]; i < starts[source + 1]; i++) {
          if (targets[i] !== NOWHERE) toGraphs[end++] = targets[i];
        }
      }
      const next = row + 1;
      if (next < graphs.length && first[next] === first[row] && second[next] === second[row])
        continue;
      // The graphs of one triple are complete.
      if (end - done > 1) end = sortDistinct(toGraphs, done, end);
      for (; done < end; done++) {
        toFirst[done] = first[row];
        toSecond[done] = second[row];
      }
    }
    return moved.map((column) => column.subarray(0, end));
  }

  /** At least as many rows as those of these graphs become. */
  private roomFor(graphs: Uint32Array): number {
    const { sources, starts } = this;
    if (this.targets.length === sources.size) return graphs.length;
    return graphs.reduce((room, graph) => {
      const source = sources.find(graph);
      return room + (source === ABSENT ? 1 : starts[source + 1] - starts[source]);
    }, 0);
  }
}
