import { newIds } from '../../../runtime/memory/buffers.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import type { Work } from '../../operator.js';
import { allBatches } from '../../rows/quad-batches.js';
import type { Cube } from '../cube.js';
import type { ModuleKind } from '../module-ids.js';
import type { TargetCells } from './target-cells.js';
import type { Targets } from './targets.js';

/**
 * Adds to each target of several sources the triples that all their modules of one kind have. The graphs
 * of one triple are neighbouring rows, so one pass that counts them by target does it for all at once.
 */
export function intersectGraphs(
  cube: Cube,
  kind: ModuleKind,
  { count, sources, ofCells }: Targets,
  cells: TargetCells,
  work: Work,
): void {
  const modules = cube[kind].graphs;
  // `counts[t]` sources of target `t` have the triple numbered `counted[t]`.
  const counts = newIds(count);
  const counted = newIds(count);
  let triple = 0;
  for (const { predicate, subjects, objects, graphs } of allBatches(work.snapshot.tensor, work)) {
    for (let row = 0; row < graphs.length; row++) {
      const next = row + 1;
      const isLast =
        next === graphs.length ||
        subjects[next] !== subjects[row] ||
        objects[next] !== objects[row];
      const isFirst =
        row === 0 || subjects[row] !== subjects[row - 1] || objects[row] !== objects[row - 1];
      if (isFirst) triple++;
      if (isFirst && isLast) continue;
      const cell = cube.ownerOf(graphs[row]);
      if (cell === ABSENT || modules[cell] !== graphs[row]) continue;
      for (let i = ofCells.starts[cell]; i < ofCells.starts[cell + 1]; i++) {
        const target = ofCells.rows[i];
        const seen = (counts[target] = counted[target] === triple ? counts[target] + 1 : 1);
        counted[target] = triple;
        if (seen === 1 || seen < sources.starts[target + 1] - sources.starts[target]) continue;
        work.builder.added.push(subjects[row], predicate, objects[row], cells.module(target, kind));
      }
    }
  }
}
