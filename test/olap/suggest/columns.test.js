import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'yaml';
import { datasetWith, testDatabase } from '../../support/library.js';
import { csvFiles, rowsOf, suggested } from '../../support/suggestions.js';

const database = await testDatabase();
const suggest = (...rows) => suggested(database, csvFiles({ facts: rowsOf(...rows) }));
const levelsOf = ({ dimensions }) =>
  Object.values(dimensions).map(({ levels }) => Object.values(levels).join(' < '));

test('ids, codes, years, clock times, postcodes and coordinates are no measures', async () => {
  const header = ['n', 'userId', 'built', 'dep_time', 'zip', 'lat', 'revenue', 'unit_price', 'foo'];
  const { measures } = await suggest(header, 60, (i) => [
    i,
    100 + (i % 40) * 7,
    1990 + (i % 30),
    500 + (i % 9) * 100 + (i % 60),
    10001 + i * 3,
    40 + i / 8,
    i * 3,
    i / 4,
    i * 1.5,
  ]);
  assert.deepEqual(
    Object.values(measures).map((measure) => `${measure.function} ${measure.of ?? ''}`),
    ['count ', 'sum revenue', 'avg unit_price', 'sum foo', 'avg foo'],
  );
});

test('the words of a name are weighed against each other', async () => {
  const header = ['total_price', 'tax_rate', 'day_count', 'order', 'orders'];
  const { measures } = await suggest(header, 20, (i) => header.map((_, c) => ((i + c) * 7) % 19));
  assert.deepEqual(Object.keys(measures), [
    'count',
    'sum_total_price',
    'avg_tax_rate',
    'sum_day_count',
    'sum_orders',
  ]);
});

test('a column that determines another is the level below it, and its code is no further level', async () => {
  const found = await suggest(['kind_code', 'kind', 'family', 'colour'], 120, (i) => [
    `K${i % 12}`,
    `kind ${i % 12}`,
    `family ${i % 3}`,
    `colour ${i % 5}`,
  ]);
  assert.deepEqual(levelsOf(found), ['kind < family', 'colour']);
  assert.match(found.text, /"kind_code": one to one with "kind"/);
});

test('a few rows make no hierarchy by accident', async () => {
  const found = await suggest(['hat', 'shoe'], 4, (i) => [
    `h${Math.min(i, 2)}`,
    i ? 'left' : 'right',
  ]);
  assert.deepEqual(levelsOf(found), ['shoe', 'hat']);
});

test('a name that two states share does not keep cities from their states', async () => {
  const found = await suggest(['city', 'state'], 60, (i) => [
    `c${Math.min(i % 6, 4)}`,
    `s${i % 2}`,
  ]);
  assert.deepEqual(levelsOf(found), ['city < state']);
});

test('the levels of a date suit its grain', async () => {
  const finest = async (spell) =>
    (await suggest(['at', 'amount'], 4, (i) => [spell(i + 1), 1])).dimensions.time.levels[0];
  assert.equal(await finest((i) => `202${i}-01-01`), 'year');
  assert.equal(await finest((i) => `2021-Q${i}`), 'quarter');
  assert.equal(await finest((i) => `2021-0${i}-01`), 'month');
  assert.equal(await finest((i) => `2021-0${i}`), 'month');
  assert.equal(await finest((i) => `2021-0${i}-1${i}`), 'day');
  assert.equal(await finest((i) => `2021-01-01T0${i}:00:00`), 'hour');
});

test('a date that is written as a number gets its format', async () => {
  const { table } = await suggest(['date', 'amount'], 3, (i) => [20210130 + (i === 2 ? 71 : i), 5]);
  assert.deepEqual(await table(['time.month'], ['sum_amount']), ['2021-01 10', '2021-02 5']);
});

test('columns of years and months are one hierarchy', async () => {
  const { dimensions, table } = await suggest(['Year', 'Month', 'sales'], 24, (i) => [
    2020 + Math.floor(i / 12),
    1 + (i % 12),
    2,
  ]);
  assert.deepEqual(dimensions, { time: { levels: { month: 'Month', year: 'Year' } } });
  assert.deepEqual(await table(['time.year'], ['sum_sales']), ['2020 24', '2021 24']);
});

const instant = (i) => new Date(Date.UTC(2021, 0, 1, 2) + i * 131 * 3_600_000);

test('times in UTC get the zone in which other columns show them', async () => {
  const format = new Intl.DateTimeFormat('en', {
    timeZone: 'America/Chicago',
    hour: 'numeric',
    hourCycle: 'h23',
  });
  const { dimensions, loadCodes } = await suggest(['stamp', 'hour'], 60, (i) => [
    instant(i).toISOString(),
    Number(format.format(instant(i))),
  ]);
  assert.equal(dimensions.time.timezone, 'America/Chicago');
  assert.deepEqual(loadCodes, []);
});

test('with nothing to tell the zone, a comment says what decides the day', async () => {
  const { dimensions, text } = await suggest(['stamp'], 9, (i) => [instant(i).toISOString()]);
  assert.equal(dimensions.time.timezone, undefined);
  assert.match(text, /"timezone" decides their day/);
});

test('a member that is the total of the others warns, and one that only sounds so does not', async () => {
  const causes = (amount) =>
    suggest(['cause', 'deaths'], 12, (i) =>
      i % 3 ? [`c${i % 3}`, 10 + i] : ['All causes', amount],
    );
  assert.deepEqual((await causes(90)).codes, ['total-member']);
  assert.deepEqual((await causes(1)).codes, []);
});

test('a dimension that would give nearly every fact a cell of its own is left out', async () => {
  const content = `a,b,c\n${Array.from({ length: 160_000 }, (_, i) => `a${i % 7},b${i % 11},c${i % 2999}\n`).join('')}`;
  const dataset = await datasetWith(database);
  const { definition, text } = await dataset.suggestCube({ name: 'large.csv', content });
  assert.deepEqual(Object.keys(definition.dimensions), ['a', 'b']);
  assert.match(text, /"c": as one more dimension/);
});

test('any table gives a definition that runs, whatever its headers say', async () => {
  const headers = [
    ...[
      'all',
      'count',
      'null',
      '2020',
      'km/h',
      'a.b',
      'time.day',
      '__proto__',
      'constructor',
      '<x>',
      'rdf:type',
      '?',
      '温度',
      'µ²',
    ],
    ...[
      'x\nmeasures: {}',
      'x\rfacts: y',
      'x\u2028y\u0085z',
      '# }',
      '\'"',
      '&a *a',
      '!!js',
      'sum_x',
      'x',
      'X',
      'x_x',
    ],
  ];
  const cells = [
    (i) => `v${i % 2}`,
    (i) => i * 1.5,
    (i) => `2021-03-0${1 + i}`,
    (i) => `#${i}\n: `,
    () => '',
  ];
  for (let round = 0; round < 12; round++) {
    const header = headers.filter((_, i) =>
      round < 5 ? i === round : (i * round) % 7 < 2 || i % 7 === round - 5,
    );
    const rows = round === 2 ? 1 : 6;
    const found = await suggest(header, rows, (i) =>
      header.map((_, c) => cells[(c + round) % (c ? 5 : 4)](i)),
    );
    assert.deepEqual(Object.keys(parse(found.text)), ['tables', 'facts', 'dimensions', 'measures']);
    const by = Object.entries(found.dimensions).map(
      ([name, { date, number, levels }]) =>
        `${name}.${number ? 'bin' : date ? levels[0] : Object.keys(levels)[0]}`,
    );
    const measures = Object.keys(found.measures);
    assert.ok((await found.table(by, measures)).length > 0, found.text);
    assert.deepEqual(await found.table([], [measures[0]]), [String(rows)], found.text);
  }
});
