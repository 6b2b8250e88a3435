/** Tables of random cubes without a definition, against an oracle that lists every chain and solution. */
import { test } from 'node:test';
import {
  distinct,
  FUNCTIONS,
  having,
  keyOf,
  PATTERNS,
  randomCube,
  randomRequest,
  requestOf,
  trigOf,
  UNKNOWN,
  waysUp,
} from '../support/hand-written-cubes.js';
import { datasetWith, testDatabase } from '../support/library.js';
import { Dice } from '../support/naive-olap/random-cube.js';
import { assertSameRows, rowsOf } from '../support/same-table.js';

const CUBES = Number(process.env.QUADCUBE_RANDOM_CUBES ?? 8);
const database = await testDatabase();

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
      const request = requestOf(plain);
      const context = `Cube ${seed}: ${JSON.stringify(request)}`;
      assertSameRows(await rowsOf(view, request), expectedRows(cube, plain), [], context);
    }
    if (cube.isInferred) view.close();
  }
});
