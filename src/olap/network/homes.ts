import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cubeOf } from '../cube/cube.js';
import type { TargetCells } from '../cube/merge/target-cells.js';
import type { Targets } from '../cube/merge/targets.js';
import type { IdSet } from '../rows/id-set.js';

/** The modules in which a graph's triples are once the pass is committed. None for a graph out of scope. */
export type Homes = (graph: number) => number[];

export const inPlace =
  (scope: IdSet): Homes =>
  (graph) =>
    scope.has(graph) ? [graph] : [];

/** In the pass of a merge. `scope` has the modules that are at its levels already. */
export function afterMerge(
  snapshot: Snapshot,
  scope: IdSet,
  { targets, cells }: { targets: Targets; cells: TargetCells },
): Homes {
  const cube = cubeOf(snapshot);
  const { starts, rows } = targets.ofCells;
  return (graph) => {
    if (scope.has(graph)) return [graph];
    const cell = cube.ownerOf(graph);
    if (cell === ABSENT || cube.asserted.graphs[cell] !== graph) return [];
    const homes = [];
    for (let i = starts[cell]; i < starts[cell + 1]; i++)
      homes.push(cells.module(rows[i], 'asserted'));
    return homes;
  };
}
