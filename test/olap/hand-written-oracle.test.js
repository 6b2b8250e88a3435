/** Tables of random cubes without a definition, against an oracle that lists every chain and solution. */
import { test } from 'node:test';
import { datasetWith, EX, testDatabase } from '../support/library.js';
import { Dice } from '../support/naive-olap/random-cube.js';
import { assertSameRows, rowsOf } from '../support/same-table.js';

const CUBES = Number(process.env.QUADCUBE_RANDOM_CUBES ?? 8);
const database = await testDatabase();

const DIMENSIONS = ['x', 'y'];
const LEVELS = [0, 1, 2];
const UNKNOWN = '(unknown)';
const distinct = (items) => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];
const levelOf = (member) => Number(member[1]);

/** A member is named by its dimension, level and number. The first of each level are one chain. */
function randomCube(dice) {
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

function trigOf({ parents, cells, global }) {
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

const waysUp = (cube, member) =>
  cube.parents[member].length === 0
    ? [[member]]
    : cube.parents[member].flatMap((parent) => waysUp(cube, parent).map((way) => [member, ...way]));

/** What a cell knows, and what its own two modules state. */
function readCell(cube, cell) {
  const covering = cube.cells.filter(({ at }) =>
    at.every((member, i) => waysUp(cube, cell.at[i]).flat().includes(member)),
  );
  const consequence = ([s, p, o]) => [
    s,
    p === ':soldOnline' ? ':sold' : p,
    o === ':Strip' ? ':Runway' : o,
  ];
  const closed = (triples) =>
    distinct(cube.isInferred ? [...triples, ...triples.map(consequence)] : triples);
  const inherited = closed(
    [
      cube.global,
      ...covering.filter((other) => other !== cell).map(({ triples }) => triples),
    ].flat(),
  );
  const isNew = (triple) => !inherited.some((other) => other.join() === triple.join());
  const stated = distinct([...cell.triples, ...closed(cell.triples).filter(isNew)]);
  return { ...cell, stated, knowledge: distinct([...inherited, ...stated]) };
}

const having = (triples, predicate, object) =>
  triples.filter(([, p, o]) => p === predicate && (object === undefined || o === object));
const runways = (triples) => having(triples, 'a', ':Runway').map(([s]) => s);
const causes = (triples, runway) => having(triples, ':closedBy').filter(([s]) => s === runway);

/** Each gives its solutions, of which the last term is `?v`. */
const PATTERNS = {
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
const FUNCTIONS = {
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

function randomRequest(dice, cube) {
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

/** A cell's members at the levels, along each way up that does not say less than another. */
function placesOf(cube, cell, levels) {
  const [xs, ys] = cell.at.map((member) => {
    const own = levels.filter((level) => level[0] === member[0]);
    const all = distinct(
      waysUp(cube, member).map((way) =>
        own.map((level) => way.find((other) => other.startsWith(level)) ?? UNKNOWN),
      ),
    );
    return all
      .filter(
        (a) => !all.some((b) => a !== b && a.every((key, i) => key === UNKNOWN || key === b[i])),
      )
      .map((keys) => Object.fromEntries(own.map((level, i) => [level, keys[i]])));
  });
  return xs.flatMap((x) => ys.map((y) => ({ ...x, ...y })));
}

const keyOf = (member) => (member === UNKNOWN ? member : EX + member);

function expectedRows(cube, { by, where, measures, totals }) {
  const masks = Array.from({ length: 2 ** by.length }, (_, mask) => mask).filter(
    (mask) =>
      totals === 'cube' || (totals ? (mask & (mask + 1)) === 0 : mask === 2 ** by.length - 1),
  );
  const rows = new Map(masks.includes(0) ? [[JSON.stringify(by.map(() => null)), new Set()]] : []);
  for (const cell of cube.cells.map((own) => readCell(cube, own))) {
    for (const place of placesOf(cube, cell, [...by, ...where.map(([level]) => level)])) {
      if (!where.every(([level, keys]) => keys.includes(place[level]))) continue;
      for (const mask of masks) {
        const keys = JSON.stringify(
          by.map((level, i) => (mask & (1 << i) ? keyOf(place[level]) : null)),
        );
        rows.set(keys, (rows.get(keys) ?? new Set()).add(cell));
      }
    }
  }
  return [...rows].flatMap(([text, cells]) => {
    const keys = JSON.parse(text);
    const values = measures.map(({ pattern, per }) => {
      const found = [...cells].flatMap((cell) =>
        pattern ? PATTERNS[pattern](cell.knowledge) : having(cell.stated, ':sold'),
      );
      return (per === 'solution' ? distinct(found) : found).map((solution) => solution.at(-1));
    });
    const results = measures.map(({ function: name }, i) => {
      const least = name === 'stddev' ? 2 : name.startsWith('count') ? 0 : 1;
      return values[i].length < least ? null : String(FUNCTIONS[name](values[i]));
    });
    return values.flat().length > 0 || keys.every((key) => key === null)
      ? [[...keys, ...results]]
      : [];
  });
}

test('tables of hand-written cubes agree with a naive oracle', async () => {
  for (let seed = 0; seed < CUBES; seed++) {
    const dice = new Dice(seed);
    const cube = randomCube(dice);
    const dataset = await datasetWith(database, trigOf(cube));
    const view = cube.isInferred
      ? await dataset.transform({ steps: [{ operator: 'infer' }] })
      : dataset;
    for (let i = 0; i < 10; i++) {
      const plain = randomRequest(dice, cube);
      const request = {
        ...plain,
        by: plain.by.map((level) => ({ dimension: `:${level[0]}`, level: `:${level}` })),
        where: Object.fromEntries(
          plain.where.map(([level, keys]) => [`${level[0]}.${level}`, keys.map(keyOf)]),
        ),
      };
      const context = `Cube ${seed}: ${JSON.stringify(request)}`;
      assertSameRows(await rowsOf(view, request), expectedRows(cube, plain), [], context);
    }
    if (cube.isInferred) view.close();
  }
});
