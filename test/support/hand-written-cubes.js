/** Small seeded cubes without a definition, with ragged hierarchies, and requests for their tables. */
import { EX } from './library.js';

const DIMENSIONS = ['x', 'y'];
const LEVELS = [0, 1, 2];
export const UNKNOWN = '(unknown)';
export const distinct = (items) => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];
const levelOf = (member) => Number(member[1]);

/** A member is named by its dimension, level and number. The first of each level are one chain. */
export function randomCube(dice) {
  const parents = {};
  const members = DIMENSIONS.map((name) =>
    LEVELS.flatMap((level) => [0, 1, 2].map((i) => `${name}${level}${i}`)),
  );
  for (const own of members) {
    for (const member of own) {
      const above = own.filter((other) => levelOf(other) > levelOf(member));
      parents[member] =
        above.length === 0
          ? []
          : distinct([...(member[2] === '0' ? [above[0]] : []), ...dice.some(above, 0, 2)]);
    }
  }
  const triples = (most) =>
    dice.several(0, most, () => {
      const subject = dice.pick([':a', ':b', ':c']);
      return dice.pick([
        [subject, ':sold', dice.pick([5, 5, 2, -3])],
        [subject, dice.pick([':sold', ':soldOnline']), dice.pick([5, 12])],
        [subject, 'a', dice.pick([':Runway', ':Strip'])],
        [subject, ':closedBy', dice.pick([':snow', ':works'])],
      ]);
    });
  const coordinates = distinct([
    ['x00', 'y00'],
    ...dice.several(2, 10, () => members.map((own) => dice.pick(own))),
  ]);
  const cells = coordinates.map((at, i) => ({
    at,
    triples: [...(i === 0 ? [[':a', ':sold', 5]] : []), ...triples(5)],
  }));
  return { parents, cells, global: triples(2), isInferred: dice.chance(50) };
}

export function trigOf({ parents, cells, global }) {
  const text = (triples) => triples.map((triple) => `${triple.join(' ')} .`).join(' ');
  return `PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#> PREFIX ckr: <http://dkm.fbk.eu/ckr/meta#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Strip rdfs:subClassOf :Runway . :soldOnline rdfs:subPropertyOf :sold . ${text(global)}
    ckr:global {
      ${text(DIMENSIONS.map((name) => [`:${name}`, 'rdfs:subPropertyOf olap:hasDimensionAttributeValue']))}
      ${text(Object.keys(parents).map((member) => [`:${member} olap:atLevel :${member.slice(0, 2)}`]))}
      ${text(Object.entries(parents).flatMap(([member, own]) => own.map((parent) => [`:${member} olap:directlyRollsUpTo :${parent}`])))}
      ${text(cells.map(({ at }, i) => [`:cell${i} a olap:Cell ; :x :${at[0]} ; :y :${at[1]}`]))}
    }
    ${cells.map(({ triples }, i) => `:cell${i}-mod { ${text(triples)} }`).join('\n')}`;
}

export const waysUp = (cube, member) =>
  cube.parents[member].length === 0
    ? [[member]]
    : cube.parents[member].flatMap((parent) => waysUp(cube, parent).map((way) => [member, ...way]));

export const having = (triples, predicate, object) =>
  triples.filter(([, p, o]) => p === predicate && (object === undefined || o === object));
const runways = (triples) => having(triples, 'a', ':Runway').map(([s]) => s);
const causes = (triples, runway) => having(triples, ':closedBy').filter(([s]) => s === runway);

/** Each gives its solutions, of which the last term is `?v`. */
export const PATTERNS = {
  '?v a :Runway ; :closedBy ?c': (known) =>
    runways(known).flatMap((r) => causes(known, r).map(([, , c]) => [c, r])),
  '?v a :Runway FILTER NOT EXISTS { ?v :closedBy ?c }': (known) =>
    runways(known)
      .filter((r) => causes(known, r).length === 0)
      .map((r) => [r]),
  '?s :sold ?v': (known) => having(known, ':sold'),
  '?s a :Runway ; :sold ?v': (known) =>
    having(known, ':sold').filter(([s]) => runways(known).includes(s)),
};

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
export const FUNCTIONS = {
  count: (values) => values.length,
  'count-distinct': (values) => distinct(values).length,
  sum,
  avg: mean,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  median: (values) =>
    mean(
      values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1),
    ),
  stddev: (values) =>
    Math.sqrt(sum(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1)),
};

export function randomRequest(dice, cube) {
  const reached = cube.cells.flatMap(({ at }) =>
    at.flatMap((member) => waysUp(cube, member).flat()),
  );
  const levels = DIMENSIONS.flatMap((name) => LEVELS.map((level) => name + level));
  const measures = dice.several(1, 3, (i) => {
    const pattern = dice.chance(60) ? dice.pick(Object.keys(PATTERNS)) : undefined;
    const own = {
      name: `m${i}`,
      function: dice.pick(Object.keys(FUNCTIONS).slice(0, pattern?.startsWith('?v') ? 2 : 8)),
    };
    return pattern
      ? { ...own, of: '?v', pattern, per: dice.pick(['solution', 'cell']) }
      : { ...own, of: ':sold' };
  });
  const where = dice
    .some(levels, 0, 2)
    .map((level) => [
      level,
      dice.some([UNKNOWN, ...reached.filter((member) => member.startsWith(level))], 1, 3),
    ]);
  return { by: dice.some(levels, 0, 3), where, measures, totals: dice.pick([false, true, 'cube']) };
}

export const keyOf = (member) => (member === UNKNOWN ? member : EX + member);

/** A `randomRequest` as the library takes it. */
export function requestOf(plain) {
  return {
    ...plain,
    by: plain.by.map((level) => ({ dimension: `:${level[0]}`, level: `:${level}` })),
    where: Object.fromEntries(
      plain.where.map(([level, keys]) => [`${level[0]}.${level}`, keys.map(keyOf)]),
    ),
  };
}
