/** What a commit is given: fragments under their workers' own ids, and edits under the final ones. */
import { IdList, sharedCopy } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { TermTableData } from '../dictionary/term-table.js';
import { QuadList, type GroupedQuads } from './quad-list.js';

/** The target of a move that drops a graph's quads. */
export const NOWHERE = 0xffffffff;

/** The quads of `subjects[i]` leave every graph but those `spared` for `targets[i]`, or for each of several. */
export interface SubjectMoveList {
  subjects: Uint32Array;
  targets: Uint32Array;
  spared: Uint32Array;
}

/**
 * A change to quads. The moves apply first, to the quads that were there; then come the removals,
 * then the additions. The edits of one commit apply together, each phase for all of them at once.
 */
export interface Edit {
  /** Pairs of graphs. The first's quads leave it for the second, or for each of several. */
  moves: Uint32Array;
  /** They come before the moves of graphs. */
  subjectMoves?: SubjectMoveList;
  removed: GroupedQuads;
  added: GroupedQuads;
  /** Says that the next commit moves the added quads' subjects. See `TensorData.roomy`. */
  willMove?: boolean;
}

/** One worker's portion of a change. Ids from `terms.firstId` on mean its own terms, until it is staged. */
export interface Fragment extends Edit {
  terms: TermTableData;
}

/** Collects a fragment. Its new terms are the overlay of `dictionary`. */
export class FragmentBuilder {
  readonly added: QuadList;
  readonly removed = new QuadList();
  private readonly moves = new IdList();
  private subjectMoves: SubjectMoveList | undefined;

  /** The added quads start out in `room`, which is free again after `finish`. */
  constructor(
    readonly dictionary: Dictionary,
    room?: Uint32Array,
  ) {
    this.added = new QuadList(room);
  }

  move(graph: number, target: number): void {
    this.moves.push(graph);
    this.moves.push(target);
  }

  /** Once at most. `subjects` and `spared` are stored terms. */
  moveSubjects(subjects: Uint32Array, targets: Uint32Array, spared: Uint32Array): void {
    if (subjects.length === 0) return;
    this.subjectMoves = { subjects: sharedCopy(subjects), targets: sharedCopy(targets), spared };
  }

  finish(): Fragment {
    return {
      terms: this.dictionary.overlay.data,
      moves: this.moves.view().slice(),
      subjectMoves: this.subjectMoves,
      removed: this.removed.group(),
      added: this.added.group(),
    };
  }
}

/** The buffers that a thread may give away with the fragment. */
export function ownBuffers({ terms }: Fragment): ArrayBuffer[] {
  return [...terms.arenas, terms.slots, terms.hashes]
    .map((array) => array?.buffer)
    .filter((buffer) => buffer instanceof ArrayBuffer);
}
