/** What a parameter means by a level's name or a member's key, in a defined cube. */
import { Kind } from '../../../rdf/kind.js';
import { indexOfSorted } from '../../../runtime/arrays/search.js';
import type { Name } from '../../parameters/schemas.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import type { Cube } from '../cube.js';
import type { DefinedCube, NamedDimension, NamedLevel } from '../defined.js';
import { textOf } from './keys.js';

const termOf = ({ iri }: Name) => ('term' in iri ? iri.term : undefined);

/** A level may also be written as in a table, `DIMENSION.LEVEL`, or by its IRI. */
export function levelByName(
  cube: Cube,
  { name, levels }: NamedDimension,
  given: Name,
  parameter: string,
): NamedLevel {
  const level =
    levels.find((own) => own.name === given.text) ??
    levels.find((own) => `${name}.${own.name}` === given.text) ??
    levels.find(({ id }) => cube.term(id) === termOf(given));
  if (level) return level;
  const names = levels.map((own) => own.name);
  const problem = unknownName('level', JSON.stringify(given.text), names);
  throw wrongParameter(parameter, `In dimension "${name}": ${problem}`);
}

/** The members that have the key, at `level` or else at the one level that has it; or the member of that IRI. */
export function membersByKey(
  defined: DefinedCube,
  named: NamedDimension,
  level: NamedLevel | undefined,
  given: Name,
  parameter: string,
): Uint32Array {
  const { hierarchy, snapshot } = defined.cube;
  const among = level ? defined.membersAt(named.dimension, level.id) : named.dimension.members;
  const term = termOf(given);
  const id = term === undefined ? 0 : snapshot.dictionary.find(term);
  const members =
    indexOfSorted(among, id) >= 0 ? Uint32Array.of(id) : defined.withKey(among, given.json, term);
  const shown = JSON.stringify(given.json);
  if (members.length === 0) {
    const place = level ? `At level "${named.name}.${level.name}"` : `In dimension "${named.name}"`;
    const problem = unknownName('key', shown, keysOf(defined, among), given.text);
    throw wrongParameter(parameter, `${place}: ${problem}`);
  }

  const keys = new Set(Array.from(members, (member) => defined.keys.from(member)[0]));
  const nodes = [...keys].filter((key) => key && snapshot.dictionary.kind(key) === Kind.Iri);
  if (nodes.length > 1) {
    const both = snapshot.dictionary.terms(nodes).sort().slice(0, 2).join(' or ');
    throw wrongParameter(parameter, `${shown} could be ${both}. Write the IRI.`);
  }

  const theirs = new Set(hierarchy.levelsOf(members));
  const levels = level ? [level] : named.levels.filter((own) => theirs.has(own.id));
  if (levels.length > 1) {
    const names = levels.map(({ name }) => `"${named.name}.${name}"`).join(' or ');
    const problem = `Several levels have the key ${shown}. Write ${names} in place of "${named.name}".`;
    throw wrongParameter(parameter, problem);
  }
  for (const own of levels) refuseOutOfReach(defined, named, own, parameter);
  return members;
}

export function refuseOutOfReach(
  defined: DefinedCube,
  { name, dimension, levels }: NamedDimension,
  level: NamedLevel,
  parameter: string,
): void {
  if (defined.isInReach(dimension, level.id)) return;
  const left = levels.filter(({ id }) => defined.isInReach(dimension, id)).map((own) => own.name);
  const problem = `A merge has put the level "${name}.${level.name}" out of reach.`;
  throw wrongParameter(parameter, `${problem} The cells still roll up to: ${left.join(', ')}.`);
}

function* keysOf({ cube, keys }: DefinedCube, members: Uint32Array): Generator<string> {
  for (const member of members) for (const key of keys.from(member)) yield textOf(cube.term(key));
}
