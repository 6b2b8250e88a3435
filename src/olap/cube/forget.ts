import { NOWHERE } from '../../store/change/fragment.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Work } from '../operator.js';
import { IdSet } from '../rows/id-set.js';
import { batchesOf } from '../rows/quad-batches.js';
import type { Cube, Modules } from './cube.js';
import { metaGraphs } from './meta-graphs.js';

/** Removes the meta statements that mention these cells, their modules or these members. */
export function forget(cube: Cube, cells: Uint32Array, members: Uint32Array, work: Work): void {
  if (cells.length + members.length === 0) return;
  const { snapshot, builder } = work;
  const meta = metaGraphs(snapshot);
  const gone = new IdSet(snapshot, members);
  for (const terms of [cube.cells, cube.asserted.graphs, cube.inferred.graphs]) {
    for (let i = 0; i < cells.length; i++) gone.add(terms[cells[i]]);
  }
  for (const slice of snapshot.tensor.slices()) {
    if (!meta.some((graph) => slice.mayHaveGraph(graph))) continue;
    for (const { predicate, subjects, objects, graphs } of batchesOf(slice, work)) {
      const rows = gone.findRows(subjects, objects);
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        if (!meta.includes(graphs[row])) continue;
        builder.removed.push(subjects[row], predicate, objects[row], graphs[row]);
      }
    }
  }
}

/** Tells the graphs that hold quads. */
export function filledGraphs(snapshot: Snapshot): (graph: number) => boolean {
  const filled = new IdSet(snapshot, snapshot.tensor.namedGraphs);
  return (graph) => graph !== ABSENT && filled.has(graph);
}

/** Empties these cells' modules of one kind. */
export function dropModules({ graphs }: Modules, cells: Uint32Array, work: Work): void {
  const isFilled = filledGraphs(work.snapshot);
  for (let i = 0; i < cells.length; i++) {
    if (isFilled(graphs[cells[i]])) work.builder.move(graphs[cells[i]], NOWHERE);
  }
}
