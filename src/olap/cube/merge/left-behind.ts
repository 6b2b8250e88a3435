import type { Warning } from '../../../rdf/warnings.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { allBut, cellsWith } from '../cells-at.js';
import type { Cube, Dimension } from '../cube.js';
import { reach } from '../links.js';
import type { Vector } from '../names/names.js';
import type { Targets } from './targets.js';

/**
 * The cells that a merge cannot move, because a member has no parent at the level. A cell that is more
 * general than the level in some dimension is meant to stay, so it is none of them.
 */
export function leftBehind(cube: Cube, levels: Vector, { moved }: Targets): Warning[] {
  let cells = allBut(moved, cube.cells.length);
  const orphans = new Map<Dimension, TupleIndex>();
  for (const [dimension, level] of cells.length > 0 ? levels : []) {
    const { reaching, lacking } = sortMembers(cube, dimension, level);
    orphans.set(dimension, TupleIndex.of(lacking));
    cells = cellsWith(cells, dimension, TupleIndex.of([...reaching, ...lacking]));
  }
  const culprits = [...orphans];
  const culpritOf = (cell: number) =>
    culprits.find(([{ coordinates }, members]) => members.has(coordinates[cell]))?.[0];
  cells = cells.filter(culpritOf);
  if (cells.length === 0) return [];

  // The least name, since the order of cells differs between back ends.
  let [cell, name] = [cells[0], cube.term(cube.cells[cells[0]])];
  for (const other of cells) {
    const own = cube.term(cube.cells[other]);
    if (own < name) [cell, name] = [other, own];
  }
  const dimension = culpritOf(cell)!;
  const [member, level] = [dimension.coordinates[cell], levels.get(dimension)!].map(cube.term);
  return [
    {
      code: 'cells-left-behind',
      message:
        'Cells stayed where they were, because a member of theirs has no parent at the level. The merged cells lack their triples.',
      count: cells.length,
      example: `${name}, whose ${member} rolls up to nothing at ${level}`,
    },
  ];
}

/** Of the members that cells have: those that roll up to the level, and those that neither do nor lie above it. */
function sortMembers({ hierarchy }: Cube, { used, members }: Dimension, level: number) {
  const there = members.filter((member) => hierarchy.isAt(member, level));
  const above = reach(there, hierarchy.parents);
  const below = TupleIndex.of(hierarchy.descendants(there));
  const general = TupleIndex.of(above);
  const generalLevels = new Set([...hierarchy.levelsOf(above), ...hierarchy.ancestors(level)]);
  const isGeneral = (member: number) =>
    general.has(member) || hierarchy.levels.from(member).some((own) => generalLevels.has(own));
  return {
    reaching: used.filter((member) => below.has(member)),
    lacking: used.filter((member) => !below.has(member) && !isGeneral(member)),
  };
}
