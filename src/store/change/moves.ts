import type { Leading, Slice } from '../quads/slice.js';
import type { Edit } from './fragment.js';
import { GraphMoves } from './graph-moves.js';
import { SubjectMoves } from './subject-moves.js';

/** Where the edits of a commit send each subject's quads, and then each graph's. */
export class Moves {
  readonly ofGraphs: GraphMoves;
  readonly ofSubjects: SubjectMoves | undefined;

  constructor(edits: Edit[]) {
    const lists = edits.flatMap(({ subjectMoves }) => subjectMoves ?? []);
    if (lists.length > 0) this.ofSubjects = new SubjectMoves(lists);
    this.ofGraphs = new GraphMoves(edits);
  }

  touch(slice: Slice): boolean {
    return !!this.ofSubjects?.touch(slice) || this.ofGraphs.touch(slice);
  }

  /** See `SubjectMoves.spread`. */
  spread(slice: Slice, shared: boolean, inPlace = false): Uint32Array | undefined {
    return this.ofGraphs.isEmpty ? this.ofSubjects?.spread(slice, shared, inPlace) : undefined;
  }

  /** Sorted, distinct rows whose last column is the graph, each in the graphs it ends up in. */
  apply(rows: Uint32Array[], leading: Leading = 'subject'): Uint32Array[] {
    const moved = this.ofSubjects?.apply(rows, rows[leading === 'subject' ? 0 : 1]) ?? rows;
    return this.ofGraphs.isEmpty ? moved : this.ofGraphs.apply(moved);
  }
}
