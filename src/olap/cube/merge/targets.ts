/** The coordinates to which `merge` moves cells. */
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList, newIds } from '../../../runtime/memory/buffers.js';
import { dropRepeats, groupRows, type Groups } from '../../../runtime/arrays/sort.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { allBut, cellsAtLevels } from '../cells-at.js';
import { orderCoordinates } from '../coordinate-order.js';
import type { Cube, Dimension } from '../cube.js';
import type { Vector } from '../names/names.js';

/** Targets are numbered from 0 in the order of their coordinates. */
export interface Targets {
  count: number;
  /** For each dimension, each target's member. */
  members: Uint32Array[];
  /** By target, the cells that move into it, ascending. */
  sources: Groups;
  /** By cell, the targets that it moves into. A cell that stays has none. */
  ofCells: Groups;
  /** The cells that move, ascending. */
  moved: Uint32Array;
}

/** In a non-strict hierarchy a cell may have several targets, and in a ragged one none. */
export function findTargets(cube: Cube, levels: Vector): Targets {
  // A row is a cell, and its member in each dimension that has been rolled up so far.
  let cells = allBut(cellsAtLevels(cube, levels), cube.cells.length);
  const rolled = new Map<Dimension, Uint32Array>();
  for (const [dimension, level] of levels) {
    const { rows, members } = rollUp(cube, dimension, level, cells);
    cells = gather(cells, rows);
    for (const [earlier, column] of rolled) rolled.set(earlier, gather(column, rows));
    rolled.set(dimension, members);
  }

  const columns = cube.dimensions.map((own) => rolled.get(own) ?? gather(own.coordinates, cells));
  const { rows, repeats } = orderCoordinates(columns, cells.length);
  const [starts, firsts] = [new IdList(), new IdList()];
  const targets = newIds(cells.length);
  for (let i = 0; i < rows.length; i++) {
    if (i === 0 || !repeats(i)) {
      starts.push(i);
      firsts.push(rows[i]);
    }
    targets[rows[i]] = firsts.length - 1;
  }
  starts.push(rows.length);
  return {
    count: firsts.length,
    members: columns.map((column) => gather(column, firsts.view())),
    sources: { starts: starts.view(), rows: gather(cells, rows) },
    ofCells: { starts: groupRows(cells, cube.cells.length).starts, rows: targets },
    moved: dropRepeats([cells.slice()])[0],
  };
}

/** A row of `cells` once for each member at the level that its cell rolls up to, with that member. */
function rollUp({ hierarchy }: Cube, dimension: Dimension, level: number, cells: Uint32Array) {
  const { used, coordinates } = dimension;
  const ranks = TupleIndex.of(used);
  const starts = newIds(used.length + 1);
  const reached = new IdList();
  used.forEach((member, rank) => {
    for (const above of hierarchy.ancestors(member)) {
      if (hierarchy.isAt(above, level)) reached.push(above);
    }
    starts[rank + 1] = reached.length;
  });

  const [rows, members] = [new IdList(), new IdList()];
  for (const list of [rows, members]) list.reserve(cells.length);
  for (let row = 0; row < cells.length; row++) {
    if ((row & 0xffff) === 0) checkBudget();
    const rank = ranks.find(coordinates[cells[row]]);
    for (let i = starts[rank]; i < starts[rank + 1]; i++) {
      rows.push(row);
      members.push(reached.ids[i]);
    }
  }
  return { rows: rows.view(), members: members.view() };
}
