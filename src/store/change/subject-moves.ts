import { checkBudget } from '../budget.js';
import { gather, IdList, newIds, scratchIds } from '../buffers.js';
import type { Slice } from '../slice.js';
import { greatestKey, groupRows, sortDistinct } from '../sort.js';
import { TupleIndex } from '../tuple-index.js';
import { NOWHERE, type SubjectMoveList } from './fragment.js';

const STAYS = 0;
/** Neither is the id of a graph, plus one. */
const [DROPPED, SEVERAL] = [0xffffffff, 0xfffffffe];

/** Where the edits of a commit send each subject's quads. Rows keep their order, so nothing is sorted. */
export class SubjectMoves {
  /** By subject: its one target plus one, or `STAYS`, `DROPPED` or `SEVERAL`. */
  private readonly fates: Uint32Array;
  private readonly spared: TupleIndex;
  /** The targets of the subjects that have several. */
  private readonly numbers = new TupleIndex();
  private readonly starts: Uint32Array;
  private readonly targets: Uint32Array;

  constructor(lists: SubjectMoveList[]) {
    this.spared = TupleIndex.of(lists.flatMap(({ spared }) => [...spared]));
    const fates = newIds(Math.max(...lists.map(({ subjects }) => greatestKey(subjects))) + 1);
    for (const { subjects, targets } of lists) {
      for (let i = 0; i < subjects.length; i++) {
        const only = targets[i] === NOWHERE ? DROPPED : targets[i] + 1;
        fates[subjects[i]] = fates[subjects[i]] === STAYS ? only : SEVERAL;
      }
    }
    const [owners, several] = [new IdList(), new IdList()];
    for (const { subjects, targets } of lists) {
      for (let i = 0; i < subjects.length; i++) {
        if (fates[subjects[i]] !== SEVERAL) continue;
        const owner = this.numbers.add(subjects[i]);
        if (targets[i] === NOWHERE) continue;
        owners.push(owner);
        several.push(targets[i]);
      }
    }
    const { starts, rows } = groupRows(owners.view(), this.numbers.size);
    [this.fates, this.starts, this.targets] = [fates, starts, gather(several.view(), rows)];
  }

  touch({ bySubject }: Slice): boolean {
    const { fates } = this;
    return bySubject.some(({ subjects }) =>
      subjects.some((id) => id < fates.length && fates[id] !== STAYS),
    );
  }

  /** As `Moves.apply`. `subjects` is one of the first two columns. */
  apply(rows: Uint32Array[], subjects: Uint32Array): Uint32Array[] {
    checkBudget();
    const replaced = this.replaceGraphs(rows, subjects);
    return replaced ? [rows[0], rows[1], replaced] : this.rewrite(rows, subjects);
  }

  /** The usual case, in which each triple is in one graph before and after. */
  private replaceGraphs([first, second, graphs]: Uint32Array[], subjects: Uint32Array) {
    const { fates, spared } = this;
    const moved = scratchIds(graphs.length);
    let isSpared = false;
    for (let row = 0; row < graphs.length; row++) {
      const fate = subjects[row] < fates.length ? fates[subjects[row]] : STAYS;
      const isRepeat = row > 0 && first[row] === first[row - 1] && second[row] === second[row - 1];
      if (fate >= SEVERAL || (isRepeat && fate !== STAYS)) return undefined;
      if (row === 0 || graphs[row] !== graphs[row - 1]) isSpared = spared.has(graphs[row]);
      moved[row] = fate === STAYS || isSpared ? graphs[row] : fate - 1;
    }
    return moved;
  }

  private rewrite([first, second, graphs]: Uint32Array[], subjects: Uint32Array): Uint32Array[] {
    const { fates, spared, starts, targets } = this;
    const moved = [new IdList(), new IdList(), new IdList()];
    const [toFirst, toSecond, toGraphs] = moved;
    let hasLeft = false;
    for (let row = 0; row < graphs.length; row++) {
      if ((row & 0xffff) === 0) checkBudget();
      const fate = subjects[row] < fates.length ? fates[subjects[row]] : STAYS;
      if (fate === STAYS || spared.has(graphs[row])) toGraphs.push(graphs[row]);
      else hasLeft = true;
      const next = row + 1;
      if (next < graphs.length && first[next] === first[row] && second[next] === second[row])
        continue;
      // The graphs of one triple are complete.
      if (hasLeft && fate === SEVERAL) {
        const number = this.numbers.find(subjects[row]);
        for (let i = starts[number]; i < starts[number + 1]; i++) toGraphs.push(targets[i]);
      } else if (hasLeft && fate !== DROPPED) toGraphs.push(fate - 1);
      hasLeft = false;
      if (toGraphs.length - toFirst.length > 1) {
        toGraphs.length = sortDistinct(toGraphs.ids, toFirst.length, toGraphs.length);
      }
      while (toFirst.length < toGraphs.length) {
        toFirst.push(first[row]);
        toSecond.push(second[row]);
      }
    }
    return moved.map((list) => list.view());
  }
}
