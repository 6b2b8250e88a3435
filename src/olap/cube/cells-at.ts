/** Choosing cells by their members. */
import { checkBudget } from '../../runtime/budget.js';
import { gather, rowsPassing, sequence } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Cube, Dimension } from './cube.js';
import type { Vector } from './names/names.js';

/** Those of `cells` whose member in the dimension is one of `members`, in the same order. */
export function cellsWith(
  cells: Uint32Array,
  { coordinates }: Dimension,
  members: TupleIndex,
): Uint32Array {
  checkBudget();
  return gather(
    cells,
    rowsPassing(cells.length, (i) => members.has(coordinates[cells[i]])),
  );
}

/** The cells that are at just these levels, ascending. */
export function cellsAtLevels(cube: Cube, levels: Vector): Uint32Array {
  let cells = sequence(cube.cells.length);
  for (const [dimension, level] of levels) {
    const members = dimension.used.filter((member) => cube.hierarchy.isAt(member, level));
    cells = cellsWith(cells, dimension, TupleIndex.of(members));
  }
  return cells;
}

/** The numbers below `count` that are not among the ascending `cells`. */
export function allBut(cells: Uint32Array, count: number): Uint32Array {
  let next = 0;
  return rowsPassing(count, (cell) => {
    if (next === cells.length || cells[next] !== cell) return true;
    next++;
    return false;
  });
}
