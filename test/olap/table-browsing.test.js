// What a pivot table asks of the server: totals on two axes, member search, pages, and what lies behind a number.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { generateCube } from '#dist/olap/generate/generate.js';
import { tableOfFlags } from '#dist/olap/table/planning/flags.js';
import { EXAMPLE } from '../support/command-line.js';
import {
  afterSteps,
  definedCube,
  refused,
  tableLines,
  tableWarnings,
} from '../support/defined-cubes.js';
import { assertExplained } from '../support/explained-tables.js';
import { EX, testDatabase } from '../support/library.js';

const database = await testDatabase();
const shop = await definedCube(
  database,
  {
    sales: `day,city,state,units
2020-01-31,Portland,Maine,1
2020-01-31,Portland,Oregon,2
2020-02-01,Portland,Oregon,4
2020-02-02,São Paulo,SP,8
`,
  },
  {
    dimensions: {
      time: { date: 'day', levels: ['day', 'month'] },
      place: { levels: { city: 'city', state: 'state' } },
    },
    measures: { units: { function: 'sum', of: 'units' } },
  },
);
const airports = database.dataset();
await airports.load(EXAMPLE);
const lines = (request) => tableLines(shop, request);

test("a cross table's totals are those of CUBE that keep a start of each axis", async () => {
  const by = ['time.month', 'time.day', 'place.state'];
  const { rows } = await assertExplained(shop, { by, totals: true, across: 1 });
  const all = (await assertExplained(shop, { by, totals: 'cube' })).rows;
  assert.deepEqual(
    rows,
    all.filter(([month, day]) => month !== null || day === null),
  );
  await refused(lines({ by, across: 1 }), /no effect unless "totals"/);
  await refused(lines({ by, totals: true, across: 4 }), /has only 3/);
});

test('members are found by a part of their key or label, in any case and without accents', async () => {
  const containing = (contains) => ({ where: { 'place.city': { contains } } });
  assert.deepEqual(await lines(containing('SAO')), ['8']);
  assert.deepEqual(await lines(containing('land, ore')), ['6']);
  assert.deepEqual(await tableWarnings(shop, containing('Linz')), ['empty-selection 1']);
  await assertExplained(shop, { by: ['time.month'], ...containing('port') });
  assert.deepEqual(tableOfFlags({ where: ['place.city~"a=b"', 'a~b=c'] }).where, {
    'place.city': { contains: 'a=b' },
    'a~b': 'c',
  });
});

test('all members except some are selected, and a mistyped one is refused', async () => {
  const without = (name, ...except) => ({ where: { [name]: { except } } });
  for (const [request, units] of [
    [without('place.city', 'Portland'), '8'],
    [without('place.city', { key: 'Portland', label: 'Portland, Maine' }), '14'],
    [without('time.day', '2020-02-01'), '11'],
    [without('units', 1, 8), '6'],
    [without('place.city'), '15'],
  ]) {
    assert.deepEqual(await lines(request), [units]);
    await assertExplained(shop, request);
  }
  const gaps = await definedCube(
    database,
    { sales: 'size,colour,n\n1,a,1\n2,b,1\n3,c,1\n4,d,1\n5,e,1\n6,f,1\n,,1\n' },
    { dimensions: { colour: { levels: { name: 'colour' } } } },
  );
  for (const request of [without('size', 1), without('colour.name', 'a')]) {
    const counted = { ...request, measures: [{ function: 'count' }] };
    assert.deepEqual(await tableLines(gaps, counted), ['6']);
    await assertExplained(gaps, counted);
  }
  await refused(lines(without('place.city', 'Portlnd')), /Portland/);
  assert.deepEqual(tableOfFlags({ where: ['a!=1,2', 'b != x', '"c!"=y'] }).where, {
    a: { except: ['1', '2'] },
    b: { except: ['x'] },
    'c!': 'y',
  });
});

test('a label picks one of the members that share a key', async () => {
  const labelled = (label) => ({ where: { 'place.city': [{ key: 'Portland', label }] } });
  assert.deepEqual(await lines(labelled('Portland, Oregon')), ['6']);
  await assertExplained(shop, labelled('Portland, Maine'));
  await refused(lines(labelled('Portland, Main')), /Portland, Maine/);
});

test('pages add up to the whole list', async () => {
  for (const request of [{ facts: true }, { by: ['time.day'], totals: true }, { cells: true }]) {
    const pages = [0, 3, 6].map((offset) => lines({ ...request, offset, limit: 3 }));
    assert.deepEqual((await Promise.all(pages)).flat(), await lines(request));
  }
  await assertExplained(shop, { facts: true, offset: 1, limit: 2 });
  await assertExplained(shop, { by: ['time.day'], offset: 1 });
});

test('a page of a long list is that part of the whole', async () => {
  const rows = Array.from({ length: 600 }, (_, i) => `${(i * 7919) % 600},${i % 40}`);
  const dimensions = { shelf: { levels: { shelf: 'shelf' } } };
  const stock = await definedCube(
    database,
    { stock: `item,shelf\n${rows.join('\n')}` },
    { dimensions },
  );
  const whole = await tableLines(stock, { facts: true });
  // A short page is found from a sample, and its values are looked up one by one.
  for (const [offset, limit] of [
    [0, 0],
    [0, 1],
    [7, 5],
    [0, 25],
    [20, 10],
    [590, 25],
  ])
    assert.deepEqual(
      await tableLines(stock, { facts: true, offset, limit }),
      whole.slice(offset, offset + limit),
    );
});

test('a count by class is that of the same pattern as a query', async () => {
  const content = Buffer.concat([...generateCube({ quads: 3000 })]).toString();
  const traffic = await database.createDataset('traffic');
  await traffic.load({ content, format: 'nquads' });
  // The inferred modules repeat what the cells inherit.
  const inferred = await afterSteps(database, traffic, { operator: 'infer' });
  const by = ['hasLocation.Level_Location_Region', 'hasDate.Level_Date_Month'];
  for (const name of ['Runway', 'ManoeuvringAreaUsage', 'Absent']) {
    const pattern = `?x a <http://example.org/kgolap/object-model#${name}>`;
    const counted = (pattern) => {
      const measures = ['solution', 'cell'].map((per) => ({
        name: per,
        function: 'count',
        pattern,
        per,
      }));
      return tableLines(inferred, { by, totals: 'cube', measures });
    };
    const lines = await counted(pattern);
    assert.deepEqual(lines, await counted(`${pattern} FILTER (BOUND(?x))`));
    assert.equal(lines.length > 1, name !== 'Absent');
  }
});

test("the cells behind a number are listed, and so are a pattern's solutions", async () => {
  assert.equal((await lines({ cells: true, where: { units: [1, 2, 8] } })).length, 3);
  const where = { 'place.Region': 'north' };
  const hours = [{ function: 'sum', of: `${EX}hours` }];
  assert.deepEqual(await tableLines(airports, { cells: true, where, measures: hours }), [
    ':fjord-mon :fjord :monday',
    ':tundra-mon :tundra :monday',
  ]);
  const runways = { function: 'count', pattern: `?r a <${EX}Runway>` };
  const listed = (measure) => tableLines(airports, { facts: true, where, measures: [measure] });
  assert.deepEqual(await listed(runways), [':runway1', ':runway2']);
  assert.equal((await listed({ ...runways, per: 'cell' })).length, 6);
  await refused(lines({ cells: true, facts: true }), /either its facts or its cells/);
  await assert.rejects(shop.explainTable({ cells: true }), /it lists cells/);
});

test('one cell is described with those that cover it, and a level with those above it', async () => {
  const { cells, dimensions } = await airports.cube({ cell: `${EX}fjord-mon` });
  const [first, ...covering] = cells.map(({ iri }) => iri.slice(EX.length));
  assert.deepEqual([first, covering.sort()], ['fjord-mon', ['northern', 'root']]);
  assert.equal(dimensions[0].members.length, 3);
  assert.deepEqual(
    dimensions[0].levels.map(({ rollsUpTo }) => rollsUpTo),
    [[], [`${EX}AllPlaces`], [`${EX}Region`]],
  );
  await assert.rejects(airports.cube({ cell: `${EX}fjord-mo` }), /fjord-mon/);
});
