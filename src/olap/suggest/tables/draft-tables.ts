/** A suggestion for tables: their keys, labels and links, which holds the facts, and the cube of those. */
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Draft } from '../draft.js';
import { guessCube, likenessToFacts } from '../guess/guess-cube.js';
import { counted } from '../names.js';
import type { Profile } from '../profile.js';
import { codesReadAsMissing, describeTable } from './describe-table.js';
import { findLinks, type NamedTable } from './links.js';
import { profileTable } from './profile-table.js';

export function draftFromTables(tables: NamedTable[]): Draft {
  if (tables.length === 0)
    throw new QuadcubeError('invalid', 'There is no table to suggest a cube for.');
  const links = findLinks(tables);
  const profiles = new Map<NamedTable, Profile>();
  for (const named of tables) profiles.set(named, profileTable(named, links, profiles));

  const reach = (start: NamedTable) => {
    const reached = new Set([start]);
    for (const table of reached)
      for (const { from, to } of links) if (from === table) reached.add(to);
    return reached;
  };
  const score = (table: NamedTable) =>
    likenessToFacts(profiles.get(table)!) +
    reach(table).size -
    (links.some(({ from, to }) => to === table && from !== table) ? 3 : 0);
  const facts = tables.reduce((best, table) => (score(table) > score(best) ? table : best));
  const reached = reach(facts);
  const apart = tables.filter((table) => !reached.has(table));
  const others =
    reached.size > 1 ? `, and its links lead to ${counted(reached.size - 1, 'other table')}` : '';
  const cube = guessCube(profiles.get(facts)!);
  const why = 'a table to which no link leads from the facts';
  const described = tables.map((table) => describeTable(table, links));
  return {
    tables: described,
    facts: { value: facts.name, why: [`It has ${counted(facts.table.rows, 'row')}${others}.`] },
    ...cube,
    profiles: () => [...profiles.values()],
    omitted: [...cube.omitted, ...apart.map(({ name }) => ({ name, why }))],
    warnings: cube.warnings.concat(
      tables.flatMap((table, i) => codesReadAsMissing(table, described[i].value)),
      apart.slice(0, 1).map(({ name }) => ({
        code: 'unlinked-table',
        message:
          'No link was found from the facts to a table, so no dimension or measure uses it. Add "key" and "links" to the definition, or list files of one kind under one table.',
        count: apart.length,
        example: name,
      })),
    ),
  };
}
