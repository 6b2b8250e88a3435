import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, newIds } from '../../runtime/memory/buffers.js';
import { HEADER_WORDS, type Slice } from '../quads/slice.js';
import { bounds, greatestKey, groupRows, sortDistinct } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { NOWHERE, type SubjectMoveList } from './fragment.js';

const STAYS = 0;
/** Marks in `fates`. No graph's id plus one is that high. */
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
    const repeats = lists.reduce((sum, list) => sum + noteFates(list, fates), 0);
    const [owners, several] = [new IdList(), new IdList()];
    for (const { subjects, targets } of repeats > 0 ? lists : []) {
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

  /**
   * The words of a slice that lies in one graph, once each of its quads has gone to one other graph:
   * its columns as they are, and a graph column for each order. Undefined for any other case.
   * This is what happens to a table's columns when a cube is built of them. With `inPlace`,
   * the slice has room for that, and is gone afterwards.
   */
  spread(slice: Slice, shared: boolean, inPlace: boolean): Uint32Array | undefined {
    const { onlyGraph, size, words } = slice;
    if (onlyGraph === undefined || this.spared.has(onlyGraph) || this.numbers.size > 0)
      return undefined;
    const first = HEADER_WORDS + slice.bySubject.length + 1;
    const column = (of: Uint32Array, c: number) =>
      of.subarray(first + c * size, first + (c + 1) * size);
    if (!allMove(column(words, 0), this.fates, onlyGraph)) return undefined;
    const subjects = column(words, 0);
    const fate = this.fates[subjects[0]];
    if (subjects.every((subject) => this.fates[subject] === fate)) return undefined;
    const length = first + 6 * size;
    const spread = inPlace
      ? new Uint32Array(words.buffer, words.byteOffset, length)
      : newIds(length, shared);
    if (inPlace) spread.copyWithin(first + 3 * size, first + 2 * size, first + 4 * size);
    else {
      spread.set(words.subarray(0, first + 2 * size));
      spread.set(words.subarray(first + 2 * size), first + 3 * size);
    }
    writeTargets(column(spread, 0), this.fates, column(spread, 2));
    writeTargets(column(spread, 4), this.fates, column(spread, 5));
    const { least, most } = bounds(column(spread, 2));
    spread.set([least, most], 1);
    return spread;
  }

  /** As `Moves.apply`. `subjects` is one of the first two columns. */
  apply([first, second, graphs]: Uint32Array[], subjects: Uint32Array): Uint32Array[] {
    const { fates, spared, starts, targets } = this;
    const moved = [new IdList(), new IdList(), new IdList()];
    const [toFirst, toSecond, toGraphs] = moved;
    for (const list of moved) list.reserve(graphs.length);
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

/** Says how many of the subjects had a target already. */
function noteFates({ subjects, targets }: SubjectMoveList, fates: Uint32Array): number {
  let repeats = 0;
  for (let i = 0; i < subjects.length; i++) {
    if (fates[subjects[i]] === STAYS)
      fates[subjects[i]] = targets[i] === NOWHERE ? DROPPED : targets[i] + 1;
    else {
      fates[subjects[i]] = SEVERAL;
      repeats++;
    }
  }
  return repeats;
}

function allMove(subjects: Uint32Array, fates: Uint32Array, from: number): boolean {
  for (let row = 0; row < subjects.length; row++) {
    const fate = subjects[row] < fates.length ? fates[subjects[row]] : STAYS;
    if (fate === STAYS || fate === DROPPED || fate === from + 1) return false;
  }
  return true;
}

function writeTargets(subjects: Uint32Array, fates: Uint32Array, graphs: Uint32Array): void {
  for (let row = 0; row < subjects.length; row++) graphs[row] = fates[subjects[row]] - 1;
}
