import type { Cell } from '../api/shapes.js';
import { shortName, type Names } from '../terms/names.js';
import type { Hierarchy } from './hierarchy.js';

/** Its coordinates say more of a cell than its IRI, which may be generated. */
export function cellName(
  { iri, coordinates }: Pick<Cell, 'iri' | 'coordinates'>,
  names: Pick<Names, 'short'>,
): string {
  return (
    Object.values(coordinates)
      .map((member) => names.short(member))
      .join(' · ') || shortName(iri)
  );
}

export const sizeOf = ({ quads, inferredQuads }: Cell) => quads + inferredQuads;

/** The other cells whose knowledge `cell` inherits. */
export function cellsCovering(cell: Cell, cells: Cell[], hierarchies: Hierarchy[]): Cell[] {
  const above = hierarchies.map((each) => each.ancestors(cell.coordinates[each.iri]));
  return cells.filter(
    (other) =>
      other !== cell && hierarchies.every(({ iri }, i) => above[i].has(other.coordinates[iri])),
  );
}
