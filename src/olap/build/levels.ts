/** A dimension whose levels are paths from the fact, or the polygons that it lies in. */
import { iri, type Term } from '../../rdf/term.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { OnDemand } from '../../runtime/on-demand.js';
import { pathOf, type Route } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { wrongDefinition } from '../definition/refusal.js';
import { isPlaceLevel, type DimensionDefinition } from '../definition/schema.js';
import { iriParameter, parse } from '../parameters/schemas.js';
import { unknownName } from '../refusal.js';
import { listAt, numberIds, type Lists } from '../rows/lists.js';
import { Members, type Level, type Placed, type Placing } from './members.js';
import { Doubt, knownAmong, placeFacts, routeAt, type Alike } from './place-facts.js';

type Named = Exclude<Extract<DimensionDefinition, { levels: object }>, { date: string }>;
type Lookup = (node: number) => number[];

const places = new OnDemand(() => import('./places.js'));

export const MEMBER_OF = iri('http://purl.org/qb4olap/cubes#memberOf');

export function placeByLevels(placing: Placing, dimension: Named): Placed {
  const { facts, name } = placing;
  const { dictionary } = facts.snapshot;
  const levels = orderLevels(placing, dimension);
  const members = new Members(levels);
  const given = levels.map((level) => dimension.levels[level.name]);
  const routes = given.map((level, i) =>
    isPlaceLevel(level)
      ? places.get().valuesByPlace(placing, levels[i].name, level)
      : routeAt(
          placing,
          ['levels', levels[i].name],
          typeof level === 'string' ? level : level.path,
        ),
  );
  const admits = given.map((level, i) =>
    typeof level === 'string' || isPlaceLevel(level)
      ? () => true
      : memberTest(placing, routes[i] as Route, levels[i].name, level.memberOf),
  );
  // Where a level's path continues the one below it, the parents are the node's own.
  const ownParents = levels.map(({ parents }, i) =>
    parents.map((parent) => continuation(placing, routes[i], routes[parent])),
  );
  const fromFact = levels.flatMap((_, i) =>
    i === 0 ||
    levels.some(({ parents }, child) =>
      parents.some((parent, p) => parent === i && !ownParents[child][p]),
    )
      ? [i]
      : [],
  );

  const strays = new Doubt();
  const coordinates = placeFacts(
    placing,
    fromFact.map((level) => routes[level]),
    (alike) => {
      const seen = levels.map(() => new Set<number | undefined>());
      // `below` is a lower level with several values, and with only (unknown) from there to here.
      const membersAt = (level: number, values: number[], below?: number): number[] =>
        (values.length > 0 ? values : [undefined]).map((value) => {
          seen[level].add(value);
          const several = seen[level].size > 1 ? level : value === undefined ? below : undefined;
          const isStray = value !== undefined && !admits[level](value);
          if (isStray) strays.note(alike.count, () => dictionary.term(value));
          const parents = levels[level].parents.flatMap((parent, p) => {
            const own = ownParents[level][p];
            const all = own
              ? value === undefined
                ? []
                : own(value)
              : alike.values[fromFact.indexOf(parent)];
            const above = isStray ? [] : all.filter(admits[parent]);
            if (!own && above.length > 1 && several !== undefined)
              throw ambiguous(alike, several, parent);
            return membersAt(parent, above, several);
          });
          return members.at(level, value, parents);
        });
      return membersAt(0, alike.values[0]);
    },
  );
  strays.report(
    placing,
    'undeclared-member',
    `Facts have a value in the dimension "${name}" that belongs to no declared level, and are (unknown) above "${levels[0].name}". If it is a total of others, leave it out with "where".`,
  );
  return { members, coordinates };

  function ambiguous({ fact }: Alike, level: number, parent: number): Error {
    const both = `"${levels[level].name}" and "${levels[parent].name}"`;
    const problem = `The fact ${dictionary.term(fact)} has several values at both ${both}, and nothing says which go together. Let the upper path continue the lower one, or make them two dimensions.`;
    return wrongDefinition(
      facts.definition,
      ['dimensions', name, 'levels', levels[parent].name],
      problem,
    );
  }
}

/** The levels with their parents. Each hierarchy starts at the finest, and keeps the order of "levels". */
function orderLevels({ facts, name }: Placing, { levels, hierarchies }: Named): Level[] {
  const names = Object.keys(levels);
  const refusal = (key: PropertyKey[], problem: string) =>
    wrongDefinition(facts.definition, ['dimensions', name, 'hierarchies', ...key], problem);
  const parents = names.map(() => new Set<number>());
  for (const [h, chain] of (hierarchies ?? [names]).entries()) {
    chain.forEach((level, i) => {
      const [own, below] = [names.indexOf(level), names.indexOf(chain[i - 1])];
      if (own < 0) throw refusal([h, i], unknownName('level', JSON.stringify(level), names));
      if (i === 0 ? own !== 0 : own <= below) {
        throw refusal(
          [h, i],
          `A hierarchy starts at "${names[0]}", and keeps the order of "levels".`,
        );
      }
      if (i > 0) parents[below].add(own);
    });
  }
  const unused = names.find((level) => hierarchies?.every((chain) => !chain.includes(level)));
  if (unused) throw refusal([], `The level "${unused}" is in no hierarchy.`);
  return names.map((level, i) => ({ name: level, parents: [...parents[i]] }));
}

/** Follows `path` from all values along `route` at once, and then answers for each. */
function lookUp(placing: Placing, route: Route, path: Path): Lookup {
  const { snapshot } = placing.facts;
  const values = TupleIndex.of(
    numberIds(follow(snapshot, pathOf(route), placing.nodes).ids).distinct,
  );
  const found = follow(snapshot, path, values.column());
  const known = knownAmong(placing);
  return (node) => known(listAt(found, values.find(node)));
}

function continuation(
  placing: Placing,
  lower: Route | Lists,
  upper: Route | Lists,
): Lookup | undefined {
  if (!('steps' in lower && 'steps' in upper)) return undefined;
  const [start, rest] = [
    upper.steps.slice(0, lower.steps.length),
    upper.steps.slice(lower.steps.length),
  ];
  if (JSON.stringify(start) !== JSON.stringify(lower.steps)) return undefined;
  return lookUp(placing, lower, pathOf({ steps: rest }));
}

function memberTest(placing: Placing, route: Route, level: string, memberOf: string) {
  const { facts, name } = placing;
  const declared: Term = parse(iriParameter, memberOf, facts.prefixes, (_, problem) =>
    wrongDefinition(facts.definition, ['dimensions', name, 'levels', level, 'memberOf'], problem),
  );
  const wanted = facts.snapshot.dictionary.find(declared);
  const levelsOf = lookUp(placing, route, { type: 'link', predicate: MEMBER_OF });
  return (node: number) => levelsOf(node).includes(wanted);
}
