import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  afterSteps,
  definedCube,
  refused,
  tableLines,
  tableWarnings,
  warningLines,
} from '../support/defined-cubes.js';
import { datasetWith, EX, linesOf, testDatabase } from '../support/library.js';

const database = await testDatabase();
const after = (dataset, ...steps) => afterSteps(database, dataset, ...steps);
const rollUp = (levels) => ({ operator: 'roll-up', levels });
const exported = async (view) => (await view.export({ format: 'nquads' })).text();
const reloaded = async (view) => {
  const dataset = await datasetWith(database);
  await dataset.load({ content: await exported(view), format: 'nquads' });
  return dataset;
};

const FUNCTIONS = ['count', 'sum', 'avg', 'min', 'max', 'stddev', 'median', 'count-distinct'];
const COMBINED = ['n', ...FUNCTIONS.slice(0, 6)];
const sales = await definedCube(
  database,
  `:a a :Sale ; :on "2020-01-01" ; :sold 5 ; :note [ :text "first" ] . :b a :Sale ; :on "2020-01-02" ; :sold 5 .
  :c a :Sale ; :on "2020-01-31", "2020-02-01" ; :sold 2 . :d a :Sale ; :on "2020-02-02" ; :sold 12 .
  :e a :Sale ; :on "2020-03-01" . :shop :name "Shop" .`,
  {
    dimensions: { time: { date: ':on', levels: ['day', 'month', 'year'] } },
    measures: {
      n: { function: 'count' },
      ...Object.fromEntries(FUNCTIONS.map((name) => [name, { function: name, of: ':sold' }])),
    },
  },
);
const monthly = await after(sales, rollUp({ time: 'month' }));
const YEAR = `2020 5 4 24 6.0 2 12 ${Math.sqrt(18)}`;
const year = async (view) =>
  (await tableLines(view, { by: ['time.year'], measures: COMBINED })).map((line) =>
    line.replace(/E0$/i, ''),
  );

test("a roll-up replaces each target's facts by a node with all measures, and shares those of several", async () => {
  const summaries = `SELECT ?facts ?sum (COUNT(*) AS ?cells) { GRAPH ?g {
    ?s a <urn:quadcube:Summary> ; <urn:quadcube:facts> ?facts OPTIONAL { ?s <${EX}cube/measure/sum> ?sum } } } GROUP BY ?s ?facts ?sum`;
  assert.deepEqual(await linesOf(monthly, summaries), ['1 1', '1 12 1', '1 2 2', '2 10 1']);
  assert.doesNotMatch(await exported(monthly), /"first"|"2020-01-31"\s+<urn|example.org\/Sale>/);
  assert.deepEqual(await linesOf(monthly, 'SELECT ?name { :shop :name ?name }'), ['"Shop"']);
  assert.deepEqual(warningLines(monthly), []);
});

test('a table of a rolled-up cube equals that of its facts', async () => {
  const request = { by: ['time.month'], measures: ['n', 'sum', 'avg', 'max'], totals: true };
  const expected = [
    '2020-01 3 12 4.0 5',
    '2020-02 2 14 7.0 12',
    '2020-03 1 - - -',
    '- 5 24 6.0 12',
  ];
  for (const view of [sales, monthly]) assert.deepEqual(await tableLines(view, request), expected);
});

test('two steps equal one, through export and reload too', async () => {
  const yearly = rollUp({ time: 'year' });
  for (const view of [sales, monthly, await reloaded(monthly)]) {
    assert.deepEqual(await year(view), [YEAR]);
    assert.deepEqual(await year(await after(view, yearly)), [YEAR]);
  }
  assert.deepEqual(
    await year(await after(monthly, { operator: 'merge', levels: { time: 'year' } })),
    [YEAR],
  );
});

test('a median or a distinct count holds of one summary, and a second roll-up drops it', async () => {
  const measures = ['median', 'count-distinct'];
  assert.deepEqual(await tableLines(await after(sales, rollUp({ time: 'year' })), { measures }), [
    '5 3',
  ]);
  await refused(tableLines(monthly, { measures }), /"median" cannot be combined/);
  const twice = await after(monthly, rollUp({ time: 'year' }));
  assert.deepEqual(warningLines(twice), ['measure-dropped 2']);
  for (const view of [twice, await reloaded(twice)]) {
    await refused(tableLines(view, { measures }), /second roll-up dropped "median"/);
    assert.deepEqual(await tableWarnings(view, {}), ['measure-left-out 2']);
  }
});

test('a rolled-up cube refuses a level that is gone, a path, a measure of its own, and its facts', async () => {
  const cases = [
    [{ by: ['time.day'] }, /time.day out of reach/],
    [{ where: { 'time.day': '2020-01-01' } }, /time.day out of reach/],
    [{ by: [':sold'] }, /no facts to follow/],
    [{ where: { ':sold': 5 } }, /no facts to follow/],
    [{ measures: [{ function: 'sum', of: ':sold' }] }, /only the measures that it defines/],
    [{ measures: [{ function: 'sum', of: '?v', pattern: '?f :sold ?v' }] }, /rolled up/],
    [{ facts: true }, /rolled up, so it has none/],
  ];
  for (const [request, message] of cases)
    await refused(tableLines(monthly, { measures: ['n'], ...request }), message);
});

test('a rolled-up cube refuses further facts', async () => {
  await refused(after(monthly, { operator: 'build-cube' }), /rolled up/);
  const cube = await definedCube(
    database,
    { t: 'k,v\na,1\n' },
    { dimensions: { d: { levels: { k: 'k' } } } },
  );
  await refused(
    (await after(cube, rollUp({ d: 'all' }))).load({ name: 'more.csv', content: 'k,v\nb,2\n' }),
    /rolled up/,
  );
});

test('summaries loaded beside facts, or beside other summaries of their cells, are refused', async () => {
  const loadedWith = async (other) => {
    const dataset = await reloaded(monthly);
    await dataset.load({ content: await exported(other), format: 'nquads' });
    return tableLines(dataset, { measures: ['n'] });
  };
  await refused(loadedWith(sales), /rolled up, and yet a cell has the fact/);
  const part = await after(
    sales,
    { operator: 'slice-dice', coordinates: [{ time: '2020-01-01' }] },
    rollUp({ time: 'month' }),
  );
  await refused(loadedWith(part), /two rolled-up cubes/);
});

test('a roll-up refuses a sum of what is no number, and names the fact', async () => {
  const cube = await definedCube(database, ':a a :Sale ; :k 1 ; :sold "many" .', {
    dimensions: { d: { levels: { k: ':k' } } },
    measures: { sold: { function: 'sum', of: ':sold' } },
  });
  await refused(
    after(cube, rollUp({ d: 'all' })),
    /<http:\/\/example.org\/a> has the value "many"/,
  );
});

test('after an abstraction, what needs the rewritten triples is refused', async () => {
  const abstraction = { operator: 'aggregate', property: ':sold', function: 'count' };
  const abstracted = await after(sales, { ...rollUp({ time: 'month' }), abstraction });
  await refused(tableLines(abstracted, { measures: ['sum'] }), /abstraction has rewritten/);
});

test('roll-ups to different levels that were loaded together are refused, not counted twice', async () => {
  const both = await reloaded(monthly);
  await both.load({
    content: await exported(await after(sales, rollUp({ time: 'year' }))),
    format: 'nquads',
  });
  await assert.rejects(both.table({ measures: ['n'] }), /summaries at both/);
});

test('a cube that defines no measures counts its facts, after a roll-up too', async () => {
  const plain = await definedCube(
    database,
    ':a a :Sale ; :on "2020-01-01" . :b a :Sale ; :on "2020-02-01" .',
    {
      dimensions: { time: { date: ':on', levels: ['day', 'year'] } },
      measures: {},
    },
  );
  assert.deepEqual(await tableLines(await after(plain, rollUp({ time: 'year' })), {}), ['2']);
});

test('a range that runs backwards warns that it selects nothing', async () => {
  const where = { 'time.month': { from: '2020-03', to: '2020-01' } };
  const { warnings } = await sales.serializeTable({ measures: ['n'], where });
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['empty-selection'],
  );
});
