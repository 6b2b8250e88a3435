/** A year of New York's flights gives the tables that DuckDB gave, whatever way the cube has taken. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { refused, warningLines } from '../support/defined-cubes.js';
import { assertExplained } from '../support/explained-tables.js';
import { assertLinks, CONNECT, duckdbLinks, rollUpTo, ZONES } from '../support/flight-networks.js';
import { testDatabase } from '../support/library.js';
import { outsideData } from '../support/outside-data.js';
import { assertSameRows, rowsOf } from '../support/same-table.js';

const { path, skip } = outsideData('flights');
const database = await testDatabase({ workers: 2 });
const flights = database.dataset();
const expected = skip ? [] : JSON.parse(readFileSync(join(path, 'expected.json'), 'utf8'));
if (!skip) await flights.load([], { cube: join(path, 'cube.yaml') });

async function check(view, { name, table, columns, rows }) {
  const texts = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
  const isExact = columns.map((_, i) => rows.every((row) => !(row[i] % 1)));
  const actual = await rowsOf(view, table);
  assertSameRows(actual, texts, isExact, name);
  if (table.order) assert.deepEqual(actual, texts, name);
}

/** The same table with only its measures that are not `planes`, the distinct count. */
function withoutPlanes({ name, table, columns, rows }) {
  const kept = (_, i) => columns[i] !== 'planes';
  const measures = table.measures.filter((measure) => measure !== 'planes');
  return {
    name,
    table: { ...table, measures },
    columns: columns.filter(kept),
    rows: rows.map((row) => row.filter(kept)),
  };
}

async function reloaded(t, view) {
  const dataset = await database.createDataset('reloaded');
  t.after(() => database.dropDataset('reloaded'));
  await dataset.load({ content: await view.export({ format: 'nquads' }), format: 'nquads' });
  return dataset;
}

test('the flights give the expected tables', { skip }, async () => {
  for (const one of expected) await check(flights, one);
});

test('and so does the SPARQL of each', { skip }, async () => {
  for (const { table } of expected) await assertExplained(flights, table);
});

test('and after a merge, but for the one that needs days', { skip }, async () => {
  const merged = await flights.transform({
    steps: [{ operator: 'merge', levels: { time: 'month' } }],
  });
  for (const one of expected) {
    if (one.table.where?.['time.day']) await refused(merged.table(one.table), /out of reach/);
    else await check(merged, one);
  }
  merged.close();
});

test(
  'and after rolling up in two steps, where they need only what is left',
  { skip },
  async (t) => {
    const steps = [{ time: 'month' }, { destination: 'zone' }].map((levels) => ({
      operator: 'roll-up',
      levels,
    }));
    const rolled = await flights.transform({ steps });
    assert.deepEqual(rolled.steps.map(warningLines), [[], ['measure-dropped 1']]);
    for (const view of [rolled, await reloaded(t, rolled)]) {
      for (const one of expected) {
        const { measures } = one.table;
        const isDefined = measures.every((measure) => typeof measure === 'string');
        if (isDefined) await check(view, withoutPlanes(one));
        if (!isDefined || measures.includes('planes')) await refused(view.table(one.table), /roll/);
      }
    }
    rolled.close();
  },
);

test('and after export and reload', { skip }, async (t) => {
  const dataset = await reloaded(t, flights);
  for (const one of expected) await check(dataset, one);
});

test("the networks of airports and of time zones have DuckDB's figures", { skip }, async () => {
  const links = (byZone) =>
    duckdbLinks(join(path, 'flights.csv.gz'), join(path, 'airports.csv'), byZone);
  await assertLinks(flights, [rollUpTo('all', CONNECT)], await links(false));
  await assertLinks(
    flights,
    [rollUpTo('month', CONNECT), rollUpTo('all', ZONES)],
    await links(true),
  );
});
