import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { datasetWith, testDatabase } from '../../support/library.js';
import { csvFiles, rowsOf, suggested, turtle } from '../../support/suggestions.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const database = await testDatabase();
const suggest = (tables) => suggested(database, csvFiles(tables));
const day = (i) => new Date(Date.UTC(2021, 0, 1 + i)).toISOString().slice(0, 10);

const ports = rowsOf(['code', 'name', 'zone'], 8, (i) => [
  `P${i}X`,
  `Port ${i}`,
  i < 5 ? 'east' : 'west',
]);
const ships = rowsOf(['id', 'name'], 6, (i) => [i + 1, `Ship ${i}`]);
const trips = rowsOf(
  ['trip_id', 'date', 'origin', 'dest', 'ship_id', 'decks', 'distance', 'delay'],
  120,
  (i) => [i + 1, day(i), `P${i % 7}X`, `P${i % 9}X`, 1 + (i % 5), 1 + (i % 4), 10, i % 2],
);

test('the facts, keys, labels and links of several tables are found', async () => {
  const { tables, facts, dimensions, table, loadCodes } = await suggest({ ports, ships, trips });
  assert.equal(facts, 'trips');
  assert.deepEqual(tables.ports, { file: 'ports.csv', key: 'code', label: 'name' });
  // The numbers of decks are ids of ships too, and one destination has no row.
  assert.deepEqual(tables.trips.links, { origin: 'ports', dest: 'ports', ship_id: 'ships' });
  assert.deepEqual(loadCodes, ['links-without-target']);
  assert.deepEqual(dimensions.dest, { levels: { port: 'dest', zone: 'dest/zone' } });
  assert.deepEqual(await table(['time.quarter'], ['count', 'sum_distance', 'avg_delay']), [
    '2021-Q1 90 900 0.5',
    '2021-Q2 30 300 0.5',
  ]);
});

test('tables that a dataset holds get the same suggestion, which build-cube takes', async () => {
  const dataset = await datasetWith(database);
  const files = csvFiles({ ports, ships, trips });
  const ofFiles = await dataset.suggestCube(files);
  assert.equal(dataset.describe().quads, 0);
  await dataset.load(files);
  const { definition, text } = await dataset.suggestCube();
  assert.deepEqual(definition.dimensions, ofFiles.definition.dimensions);
  const result = await dataset.transform({
    steps: [{ operator: 'build-cube', definition: parse(text) }],
  });
  assert.equal((await result.cube()).dimensions.length, Object.keys(definition.dimensions).length);
  result.close();
});

test('a held table keeps a key and a link that would not have been guessed', async () => {
  const dataset = await datasetWith(database);
  const tables = {
    trips: { file: 'trips.csv', links: { decks: 'ships' } },
    ships: { file: 'ships.csv', key: 'id' },
  };
  const content = JSON.stringify({ tables, facts: 'trips' });
  await dataset.load(csvFiles({ ships, trips }), { cube: { name: 'cube.json', content } });
  const { definition } = await dataset.suggestCube();
  assert.deepEqual(definition.tables.trips.links, { ship_id: 'ships', decks: 'ships' });
});

test('order lines take their date and customer from the order, and count orders', async () => {
  const { facts, dimensions, table } = await suggest({
    customers: rowsOf(['id', 'name', 'country', 'fax'], 10, (i) => [
      i + 1,
      `C${i}`,
      i % 2 ? 'AT' : 'CH',
      i % 3,
    ]),
    orders: rowsOf(['id', 'customer_id', 'ordered'], 40, (i) => [i + 1, 1 + (i % 10), day(i)]),
    lines: rowsOf(['order_id', 'unit_price', 'quantity'], 80, (i) => [1 + (i >> 1), 2, 3]),
  });
  assert.equal(facts, 'lines');
  assert.deepEqual(Object.keys(dimensions), ['time', 'customer']);
  assert.deepEqual(await table(['customer.country'], ['gross_amount', 'distinct_order']), [
    'AT 240 20',
    'CH 240 20',
  ]);
});

test('links to a calendar give dimensions of time, and no others', async () => {
  const { dimensions } = await suggest({
    dim_date: rowsOf(['date_key', 'date', 'weekday'], 60, (i) => [i + 1, day(i), `w${i % 7}`]),
    sales: rowsOf(['order_date_key', 'ship_date_key', 'amount'], 150, (i) => [
      1 + (i % 50),
      1 + (i % 59),
      1,
    ]),
  });
  assert.deepEqual(dimensions, {
    time: { date: 'order_date_key/date', levels: ['day', 'month', 'quarter', 'year'] },
    ship_date: { date: 'ship_date_key/date', levels: ['month', 'quarter', 'year'] },
  });
});

test('a table that names the parents of its own rows is a tree, unless they run in a circle', async () => {
  const sales = rowsOf(['employee_id', 'amount'], 12, (i) => [2 + (i % 3), 5]);
  const staff = (top) => [
    ['id', 'manager_id'],
    [1, top],
    [2, 1],
    [3, 1],
    [4, 3],
  ];
  const tree = await suggest({ sales, employees: staff('') });
  assert.deepEqual(await tree.table(['employee.level2'], ['sum_amount']), ['2 20', '3 40']);
  const circle = await suggest({ sales, employees: staff(4) });
  assert.ok(circle.dimensions.employee.levels);
});

test('a table that no link leads to is reported, and so is a file that is no table', async () => {
  const { codes } = await suggested(database, [
    ...csvFiles({ trips, notes: [['topic'], ['a']] }),
    turtle('ex:a ex:b 1 .'),
  ]);
  assert.deepEqual(codes, ['unused-source', 'unlinked-table']);
});

test('a word that is missing in other columns is listed as missing, unless it is a key', async () => {
  const birds = rowsOf(['sex', 'mass'], 9, (i) =>
    i ? [i % 2 ? 'f' : 'm', i * 1.5] : ['NA', 'NA'],
  );
  const kept = await suggest({ birds });
  assert.deepEqual(kept.tables.birds.missing, ['NA']);
  assert.deepEqual(await kept.table(['sex.sex'], ['count']), ['f 4', 'm 4', '(unknown) 1']);

  const { table } = await suggest({
    countries: [
      ['code', 'name'],
      ['NA', 'Namibia'],
      ['AT', 'Austria'],
    ],
    visits: rowsOf(['country', 'nights'], 6, (i) => [i % 2 ? 'NA' : 'AT', i ? 1 : 'NA']),
  });
  assert.deepEqual(await table(['country.country'], ['sum_nights']), ['AT 2', 'NA 3']);
});

test('NA among codes of two capitals is not made missing in silence', async () => {
  const warningsFor = async (other) => {
    const content = `country,nights\nNA,1\nNA,2\n${other},NA\n${other},4\n`;
    const dataset = await datasetWith(database);
    const { warnings } = await dataset.load({ name: 'visits.csv', content }, { cube: 'auto' });
    return warnings.map(({ code, count }) => [code, count]);
  };
  assert.deepEqual(await warningsFor('AT'), [['code-read-as-missing', 2]]);
  assert.deepEqual(await warningsFor('Austria'), []);
});

test('paths are written relative to the folder that is asked for', async (t) => {
  const folder = temporaryFolder(t);
  mkdirSync(join(folder, 'cubes'));
  writeFileSync(join(folder, 'trips.csv'), csvFiles({ trips })[0].content);
  const dataset = await datasetWith(database);
  const options = { relativeTo: join(folder, 'cubes'), base: 'http://example.org/' };
  const { text, definition } = await dataset.suggestCube(join(folder, 'trips.csv'), options);
  assert.equal(definition.tables.trips.file, '../trips.csv');
  assert.equal(definition.base, options.base);
  writeFileSync(join(folder, 'cubes/cube.yaml'), text);
  assert.ok((await dataset.load([], { cube: join(folder, 'cubes/cube.yaml') })).added > 120);
});

test('where nothing tells the facts, the refusal says so', async () => {
  const dataset = await datasetWith(database);
  await assert.rejects(dataset.suggestCube(), {
    code: 'invalid',
    message: /no node with an rdf:type/,
  });
});
