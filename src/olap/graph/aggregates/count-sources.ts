/** Writes the counts of `source-counts.ts`, while the source cells are still apart. */
import { IdList, newIds } from '../../../runtime/memory/buffers.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import { cubeOf, type Cube } from '../../cube/cube.js';
import type { TargetCells } from '../../cube/merge/target-cells.js';
import type { Targets } from '../../cube/merge/targets.js';
import type { Work } from '../../operator.js';
import { batchesOf, WHOLE, type Portion } from '../../rows/quad-batches.js';
import { Earlier } from './earlier.js';
import { factTest } from '../../cube/merge/facts-in-cells.js';
import { countedTwice } from './messages.js';
import { mindsRepeats, type Aggregate } from './resolve.js';
import { timesProperty } from './source-counts.js';
import { WarningCounts } from './warning-counts.js';

interface Merged {
  targets: Targets;
  cells: TargetCells;
  isIntersection: boolean;
}

interface Counting extends Merged {
  aggregate: Aggregate;
  earlier: Earlier;
  isFact(subject: number): boolean;
}

export function countSources(aggregates: Aggregate[], merged: Merged, work: Work): void {
  const read = aggregates.filter(({ property }) => property !== undefined);
  if (read.length === 0) return;
  const isFact = factTest(work.snapshot);
  for (const aggregate of read) {
    const counting = {
      ...merged,
      aggregate,
      earlier: new Earlier(work.snapshot, aggregate),
      isFact,
    };
    writeCounts(counting, work);
    if (work.part !== 0) continue;
    counting.earlier.checkCovered();
    warnOfSeveralTargets(counting, work);
  }
}

/** The graphs of one triple are neighbouring rows, so one pass counts them for all targets. */
function writeCounts(counting: Counting, work: Work): void {
  const { aggregate, earlier, targets, cells, isIntersection } = counting;
  const { added, dictionary } = work.builder;
  const cube = cubeOf(work.snapshot);
  const predicates: number[] = [];
  const write = (subject: number, value: number, graph: number, times: number) => {
    predicates[times] ??= dictionary.intern(timesProperty(aggregate, times));
    added.push(subject, predicates[times], value, graph);
  };
  const targetAt = newIds(cube.cells.length).fill(ABSENT);
  cells.known.forEach((cell, target) => void (cell !== ABSENT && (targetAt[cell] = target)));

  // For the triple at hand, by target: the sources where it counts, and whether it does in the target.
  const [gained, own, isMet] = [0, 1, 2].map(() => newIds(targets.count));
  const met = new IdList();
  const meet = (target: number) => {
    if (isMet[target]++ === 0) met.push(target);
    return target;
  };
  const { ofCells, sources } = targets;
  const meetAll = (subject: number, value: number, graph: number) => {
    const cell = assertingCell(cube, graph);
    if (cell === ABSENT) return;
    const counts = Number(!earlier.covers(subject, graph));
    const [first, end] = [ofCells.starts[cell], ofCells.starts[cell + 1]];
    for (let i = first; i < end; i++) gained[meet(ofCells.rows[i])] += counts;
    if (targetAt[cell] !== ABSENT) own[meet(targetAt[cell])] = counts;
    else if (first === end && counts === 0) write(subject, value, graph, 0);
  };

  for (const { subjects, objects, graphs } of valuesOf(aggregate, work, work)) {
    for (let start = 0, end = 1; start < graphs.length; start = end++) {
      const subject = subjects[start];
      const value = objects[start];
      while (end < graphs.length && subjects[end] === subject && objects[end] === value) end++;
      if (earlier.isEmpty && (end - start === 1 || counting.isFact(subject))) continue;
      for (let row = start; row < end; row++) meetAll(subject, value, graphs[row]);
      for (let i = 0; i < met.length; i++) {
        const target = met.ids[i];
        const times = gained[target] + own[target];
        const all = sources.starts[target + 1] - sources.starts[target];
        const isGained = !isIntersection || gained[target] === all;
        if (isGained && (times === 0 || (times > 1 && !counting.isFact(subject))))
          write(subject, value, cells.module(target, 'asserted'), times);
        gained[target] = own[target] = isMet[target] = 0;
      }
      met.length = 0;
    }
  }
}

function warnOfSeveralTargets(counting: Counting, work: Work): void {
  const { aggregate, earlier } = counting;
  const { ofCells, moved } = counting.targets;
  if (!mindsRepeats(aggregate) || ofCells.rows.length === moved.length) return;
  const cube = cubeOf(work.snapshot);
  const warnings = new WarningCounts(work, aggregate);
  const seen = newIds(cube.cells.length);
  for (const { subjects, graphs } of valuesOf(aggregate, work, WHOLE)) {
    graphs.forEach((graph, row) => {
      const cell = assertingCell(cube, graph);
      if (cell === ABSENT || seen[cell] || ofCells.starts[cell + 1] - ofCells.starts[cell] < 2)
        return;
      if (counting.isFact(subjects[row]) || earlier.covers(subjects[row], graph)) return;
      seen[cell] = 1;
      warnings.count(countedTwice, cube.cells[cell]);
    });
  }
  warnings.report();
}

function assertingCell(cube: Cube, graph: number): number {
  const cell = cube.ownerOf(graph);
  return cell !== ABSENT && cube.asserted.graphs[cell] === graph ? cell : ABSENT;
}

function valuesOf({ property }: Aggregate, { snapshot }: Work, portion: Portion) {
  return batchesOf(snapshot.tensor.slice(snapshot.dictionary.find(property!)), portion);
}
