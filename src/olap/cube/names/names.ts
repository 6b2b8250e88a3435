/** Finding in the cube what a parameter names. An unknown name is refused with the nearest known. */
import type { Term } from '../../../rdf/term.js';
import { indexOfSorted } from '../../../runtime/arrays/search.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import type { Entry, Name } from '../../parameters/schemas.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import type { Cube, Dimension } from '../cube.js';
import { levelByName, membersByKey, refuseOutOfReach } from './defined-names.js';
import { definedCube } from '../defined.js';

/** For some dimensions, a level. */
export type Vector = Map<Dimension, number>;

/** What one entry of a vector of coordinates stands for. */
export interface Members {
  dimension: Dimension;
  members: Uint32Array;
}

export function findCell(cube: Cube, name: Term, parameter: string): number {
  const cell = cube.cellNamed(cube.snapshot.dictionary.find(name));
  if (cell !== ABSENT) return cell;
  throw wrongParameter(parameter, unknownName('cell', name, termsOf(cube, cube.cells)));
}

export function findDimension(cube: Cube, name: Name, parameter: string): Dimension {
  return dimensionOf(cube, name, parameter, parameter, []);
}

export function findLevels(cube: Cube, entries: Entry[], parameter: string): Vector {
  const defined = definedCube(cube);
  const vector: Vector = new Map();
  for (const entry of entries) {
    const dimension = dimensionOf(cube, entry.name, parameter, placeOf(parameter, entry), []);
    const named = defined?.named(dimension);
    if (!defined || !named) {
      vector.set(dimension, findByIri(cube, dimension, 'level', entry, parameter));
      continue;
    }
    if (vector.has(dimension)) {
      throw wrongParameter(parameter, `The dimension "${named.name}" is given twice.`);
    }
    const level = levelByName(cube, named, entry.value, parameter);
    refuseOutOfReach(defined, named, level, parameter);
    vector.set(dimension, level.id);
  }
  return vector;
}

/** In a defined cube a dimension may have several entries, each for one of its levels. */
export function findMembers(cube: Cube, entries: Entry[], parameter: string): Members[] {
  const defined = definedCube(cube);
  const qualified = (defined?.dimensions ?? []).flatMap(({ name, levels }) =>
    levels.map((level) => `${name}.${level.name}`),
  );
  const found = new Map<Dimension | Entry, Members>();
  for (const entry of entries) {
    const { text } = entry.name;
    const isDimension = defined?.dimensions.some(({ name }) => name === text);
    const at = isDimension ? undefined : defined?.findLevel(text);
    const dimension =
      at?.named.dimension ??
      dimensionOf(cube, entry.name, parameter, placeOf(parameter, entry), qualified);
    const named = defined?.named(dimension);
    if (defined && named) {
      const members = membersByKey(defined, named, at?.level, entry.value, parameter);
      found.set(entry, { dimension, members });
    } else {
      const members = Uint32Array.of(findByIri(cube, dimension, 'member', entry, parameter));
      found.set(dimension, { dimension, members });
    }
  }
  return [...found.values()];
}

/** `place` is blamed for what is no IRI. `others` are further names to suggest. */
function dimensionOf(
  cube: Cube,
  { text, iri }: Name,
  parameter: string,
  place: string,
  others: string[],
): Dimension {
  const named = definedCube(cube)?.dimensions ?? [];
  const properties = cube.dimensions.map(({ property }) => cube.term(property));
  const found =
    named.find(({ name }) => name === text)?.dimension ??
    cube.dimensions.find((_, i) => 'term' in iri && properties[i] === iri.term);
  if (found) return found;
  if ('term' in iri)
    throw wrongParameter(parameter, unknownName('dimension', iri.term, properties));
  if (named.length === 0) throw wrongParameter(place, iri.problem);
  const names = [...named.map(({ name }) => name), ...others];
  throw wrongParameter(parameter, unknownName('dimension', JSON.stringify(text), names));
}

function findByIri(
  cube: Cube,
  dimension: Dimension,
  kind: 'member' | 'level',
  entry: Entry,
  parameter: string,
): number {
  const { iri } = entry.value;
  if ('problem' in iri) throw wrongParameter(placeOf(parameter, entry), iri.problem);
  const known = kind === 'member' ? dimension.members : dimension.levels;
  const id = cube.snapshot.dictionary.find(iri.term);
  if (indexOfSorted(known, id) >= 0) return id;
  const problem = unknownName(kind, iri.term, termsOf(cube, known));
  throw wrongParameter(parameter, `In dimension ${cube.term(dimension.property)}: ${problem}`);
}

/** As zod writes the path of a record's entry. */
function placeOf(parameter: string, { name: { text } }: Entry): string {
  return /[^\w$]/.test(text) ? `${parameter}[${JSON.stringify(text)}]` : `${parameter}.${text}`;
}

/** In the order of their ids, which is that of their text in memory. */
function* termsOf(cube: Cube, ids: Uint32Array): Generator<Term> {
  for (const id of ids.toSorted()) yield cube.term(id);
}
