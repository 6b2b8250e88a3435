import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { openOracle } from '../support/duckdb-tables.js';
import { testDatabase } from '../support/library.js';
import { randomCube, randomTable, sourcesOf } from '../support/random-cubes.js';
import { levelsOf } from '../support/random-tables.js';
import { assertOrdered, assertSameRows, rowsOf } from '../support/same-table.js';

const CUBES = Number(process.env.QUADCUBE_RANDOM_CUBES ?? 2);
const FIRST = Number(process.env.QUADCUBE_FIRST_CUBE ?? 0);

const database = await testDatabase();
const oracle = await openOracle();
after(oracle.close);

let datasets = 0;
let cubes = 0;

async function loaded(sources, options, where = database) {
  const dataset = await where.createDataset(`cube${++datasets}`);
  await dataset.load(sources, options);
  return dataset;
}

/** Each test has cubes of its own, as RDF and as tables in turn. */
function onCubes(name, body, where = () => database) {
  const start = FIRST + 100_000 * cubes++;
  test(name, async () => {
    for (let seed = start; seed < start + CUBES; seed++) {
      const cube = randomCube(seed);
      cube.expected = await oracle.use(cube);
      const own = where(seed);
      try {
        await body(cube, await loaded(sourcesOf(cube), { cube: cube.definition }, own));
      } catch (error) {
        throw new Error(`Cube ${seed}: ${error.message}`, { cause: error });
      }
      for (const { name } of own.datasets()) if (name !== 'default') await own.dropDataset(name);
    }
  });
}

const measureOf = (cube, measure) => cube.definition.measures[measure] ?? measure;
const combines = (cube, measure) => !/median|distinct/.test(measureOf(cube, measure).function);
const run = (view, ...steps) =>
  view
    .transform({ steps }, { into: `cube${++datasets}` })
    .then(() => database.dataset(`cube${datasets}`));

/** `where` is what the view has already selected. */
async function check(cube, view, request, where = {}) {
  const context = JSON.stringify({ request, where });
  const whole = { ...request, where: { ...request.where, ...where } };
  const { by, measures, order = [], limit } = request;
  let rows;
  try {
    rows = await rowsOf(view, { ...request, limit: undefined });
  } catch (error) {
    const [, name] = /"where\.(.*)": Unknown key/.exec(error.message) ?? [];
    if (!name) throw error;
    const selected = await cube.expected({
      measures: ['n'],
      where: { ...where, [name]: request.where[name].except ?? request.where[name] },
    });
    return assert.deepEqual(selected, [['0']], `${context}\n${error.message}`);
  }
  const isExact = measures.map(
    (measure) => !/avg|median|stddev|weight/.test(JSON.stringify(measureOf(cube, measure))),
  );
  assertSameRows(rows, await cube.expected(whole), [...by.map(() => true), ...isExact], context);

  const columns = [
    ...by.map((name) => name.replace(/\W/g, '_')),
    ...measures.map((measure) => measure.name ?? measure),
  ];
  const keys = [...order, ...columns.slice(0, by.length)].map((entry) => ({
    column: columns.indexOf(entry.replace('-', '')),
    descending: entry.startsWith('-'),
    isLast: /place_|subject_/.test(entry),
  }));
  assertOrdered(rows, keys, context);
  if (limit !== undefined)
    assert.deepEqual(await rowsOf(view, request), rows.slice(0, limit), context);
}

async function checkSome(cube, view, count, options) {
  for (let i = 0; i < count; i++) await check(cube, view, randomTable(cube, options));
}

/** A level for some dimensions, and the levels that are left after a merge to those. */
function randomMerge({ dice }, before) {
  const [levels, left] = [{}, { ...before }];
  for (const name of dice.some(Object.keys(before), 1, 4)) {
    const level = (levels[name] = dice.pick([...before[name], 'all']));
    const above = level === 'all' ? [] : before[name].slice(before[name].indexOf(level));
    left[name] = level === 'week' ? [level] : above;
  }
  return { levels, left };
}

async function checkOutOfReach(cube, view, left) {
  for (const [name, levels] of Object.entries(levelsOf(cube))) {
    for (const level of levels.filter((own) => !left[name].includes(own))) {
      await assert.rejects(view.table({ by: [`${name}.${level}`], measures: ['n'] }), {
        code: 'invalid',
        message: /out of reach/,
      });
    }
  }
}

/** A median or a distinct count may be refused, but is never wrong. */
async function checkRolledUp(cube, view, levels) {
  for (let i = 0; i < 2; i++) {
    const request = randomTable(cube, { levels, definedOnly: true });
    await check(cube, view, request).catch((error) => {
      if (
        !/cannot be combined/.test(error.message) ||
        request.measures.every((name) => combines(cube, name))
      )
        throw error;
      const measures = Object.keys(cube.definition.measures).filter((name) => combines(cube, name));
      return check(cube, view, { ...request, measures, order: [] });
    });
  }
}

async function reloaded(view, format) {
  return loaded({ content: await (await view.export({ format })).text(), format });
}

onCubes('tables agree with DuckDB', (cube, dataset) => checkSome(cube, dataset, 8));

onCubes(
  'a merge changes no table, and refuses the levels that it passed',
  async (cube, dataset) => {
    let [view, levels] = [dataset, levelsOf(cube)];
    for (let step = 0; step < 2; step++) {
      const merge = randomMerge(cube, levels);
      [view, levels] = [await run(view, { operator: 'merge', levels: merge.levels }), merge.left];
      await checkSome(cube, view, 2, { levels });
      await checkOutOfReach(cube, view, levels);
    }
  },
);

onCubes(
  'a table of a cube rolled up once or twice equals that of its facts',
  async (cube, dataset) => {
    let [view, levels] = [dataset, levelsOf(cube)];
    for (let step = 0; step < 2; step++) {
      const merge = randomMerge(cube, levels);
      [view, levels] = [await run(view, { operator: 'roll-up', levels: merge.levels }), merge.left];
      if (cube.dice.chance(40)) view = await reloaded(view, cube.dice.pick(['nquads', 'trig']));
      await checkRolledUp(cube, view, levels);
      await checkOutOfReach(cube, view, levels);
    }
  },
);

onCubes('slice-dice selects what "where" does', async (cube, dataset) => {
  const { dice } = cube;
  const levels = levelsOf(cube);
  const name = dice.pick(Object.keys(levels));
  const level = dice.pick(levels[name]);
  const field = `${name}.${level}`;
  const keys = dice.some(
    (await cube.expected({ by: [field], measures: ['n'] })).map(([key]) => key),
  );
  const view = await run(dataset, {
    operator: 'slice-dice',
    coordinates: keys.map((key) => ({ [field]: key })),
  });
  // A slice drops the members of a hierarchy that is parallel to its level.
  const isParallel = (other) =>
    [level, other].includes('week') && [level, other].some((own) => /month|quarter|year/.test(own));
  levels[name] = levels[name].filter((other) => !isParallel(other));
  for (let i = 0; i < 3; i++) {
    const request = randomTable(cube, { levels });
    delete request.where[field];
    // A property whose triples have all gone cannot be told from a mistyped one.
    await check(cube, view, request, { [field]: keys }).catch(async (error) => {
      const [, property] = /Unknown property (ex:\w+)/.exec(error.message) ?? [];
      if (!property) throw error;
      const measures = [{ function: 'count', of: property }];
      assert.deepEqual(await cube.expected({ measures, where: { [field]: keys } }), [['0']]);
    });
  }
});

onCubes('an export holds the whole cube', async (cube, dataset) => {
  for (const format of ['nquads', 'trig'])
    await checkSome(cube, await reloaded(dataset, format), 2);
});

onCubes('further files give the cube that all files at once do', async (cube, atOnce) => {
  const [first, further] = [{}, {}];
  for (const [name, rows] of Object.entries(cube.rows)) {
    // Halves could be one file twice, which adds nothing.
    const cut = 1 + cube.dice.below(rows.length);
    [first[name], further[name]] =
      cut * 2 === rows.length ? [rows, []] : [rows.slice(0, cut), rows.slice(cut)];
  }
  const dataset = await loaded(sourcesOf(cube, first), { cube: cube.definition });
  for (const source of sourcesOf(cube, further)) await dataset.load(source);
  const view = cube.form === 'rdf' ? await run(dataset, { operator: 'build-cube' }) : dataset;
  await checkSome(cube, view, 3);
  const structure = async (own) => {
    const output = await own.export({ format: 'nquads' });
    return (await output.text())
      .split('\n')
      .filter((line) => line.includes('olap-model#'))
      .sort();
  };
  assert.deepEqual(await structure(view), await structure(atOnce));
});

const layouts = await Promise.all(
  ['subject', 'component'].map((placement) => testDatabase({ workers: 2, shards: 3, placement })),
);

onCubes(
  'shards, workers and placements change no table',
  async (cube, dataset) => {
    await checkSome(cube, dataset, 2);
    const { levels, left } = randomMerge(cube, levelsOf(cube));
    const rolled = await dataset.transform({ steps: [{ operator: 'roll-up', levels }] });
    await checkRolledUp(cube, rolled, left);
    rolled.close();
  },
  (seed) => layouts[(seed >> 1) % 2],
);
