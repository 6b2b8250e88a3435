/** The cells and members that `slice-dice` drops. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds, rowsPassing, sequence } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { cellsWith } from './cells-at.js';
import type { Cube, Dimension } from './cube.js';
import { definedCube } from './defined.js';
import { Links, reach } from './links.js';
import type { Members } from './names/names.js';

/** What rolls up to one of the members and, if `inherited`, what they roll up to. */
function related({ hierarchy }: Cube, members: Uint32Array, inherited: boolean): TupleIndex {
  const found = TupleIndex.of(hierarchy.descendants(members));
  if (inherited) for (const above of reach(members, hierarchy.parents)) found.add(above);
  return found;
}

/** Ascending. */
export function cellsThatGo(cube: Cube, vectors: Members[][], inherited: boolean): Uint32Array {
  const all = sequence(cube.cells.length);
  const stays = newIds(all.length);
  // A long list of vectors would read all cells for each, so they are listed by member once.
  const byMember = new Map<Dimension, Links>();
  const cellsOf = ({ dimension, members }: Members) => {
    if (!byMember.has(dimension))
      byMember.set(dimension, new Links(dimension.coordinates.slice(), all.slice()));
    const cells = new IdList();
    for (const member of related(cube, members, inherited).column())
      cells.append(byMember.get(dimension)!.from(member));
    return cells.view();
  };
  for (const vector of vectors) {
    const isListed = vectors.length > FEW_VECTORS && vector.length > 0;
    let cells = isListed ? cellsOf(vector[0]) : all;
    for (const { dimension, members } of vector.slice(isListed ? 1 : 0)) {
      cells = cellsWith(cells, dimension, related(cube, members, inherited));
    }
    for (let i = 0; i < cells.length; i++) stays[cells[i]] = 1;
  }
  return rowsPassing(all.length, (cell) => stays[cell] === 0);
}

const FEW_VECTORS = 8;

/** Where dimensions share a hierarchy, a member stays as long as one of them keeps it. */
export function membersThatGo(cube: Cube, vectors: Members[][]): Uint32Array {
  const kept = new TupleIndex();
  for (const dimension of cube.dimensions) {
    const entries = vectors.map((vector) => vector.filter((own) => own.dimension === dimension));
    if (entries.some(({ length }) => length === 0)) {
      for (const member of dimension.members) kept.add(member);
      continue;
    }
    for (const own of entries) {
      checkBudget();
      const [first, ...others] = own.map(({ members }) => related(cube, members, true));
      for (const member of first.column()) {
        if (others.every((other) => other.has(member))) kept.add(member);
      }
    }
  }
  if (definedCube(cube)) keepParallelParents(cube, kept);
  const gone = new IdList();
  for (const { members } of cube.dimensions) gone.append(members.filter((id) => !kept.has(id)));
  return gone.view();
}

/**
 * In a defined cube every member has a parent at each next level, and tables rely on that. So a member that
 * would be left with none at some level keeps all that it has there: the days of one month keep their weeks.
 */
function keepParallelParents({ hierarchy }: Cube, kept: TupleIndex): void {
  const { parents, levels } = hierarchy;
  const chosen = kept.size;
  const isChosen = (member: number) => kept.find(member) < chosen;
  const levelOf = (member: number) => levels.from(member).at(0);
  const queue = new IdList();
  queue.append(kept.column());
  for (let i = 0; i < queue.length; i++) {
    if ((i & 0xfff) === 0) checkBudget();
    const own = parents.from(queue.ids[i]);
    for (const parent of own) {
      if (kept.has(parent)) continue;
      if (own.some((other) => isChosen(other) && levelOf(other) === levelOf(parent))) continue;
      kept.add(parent);
      queue.push(parent);
    }
  }
}
