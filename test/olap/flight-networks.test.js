import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import {
  assertLinks,
  CONNECT,
  duckdbLinks,
  mergeTo,
  rollUpTo,
  ZONES,
} from '../support/flight-networks.js';
import { testDatabase } from '../support/library.js';
import { rowsOf } from '../support/same-table.js';

const file = (name) => fileURLToPath(new URL(`../../examples/flights/${name}`, import.meta.url));
const database = await testDatabase({ workers: 1 });
const flights = database.dataset();
await flights.load([], { cube: file('cube.yaml') });
const links = (byZone) => duckdbLinks(file('flights.csv'), file('airports.csv'), byZone);
const prefixes = { ex: 'http://example.org/' };

test("the network of airports has DuckDB's figures, in one step or several", async () => {
  const expected = await links(false);
  for (const steps of [
    [rollUpTo('all', CONNECT)],
    [mergeTo('all'), CONNECT],
    [rollUpTo('month', CONNECT), rollUpTo('all', CONNECT)],
    [CONNECT, mergeTo('month'), rollUpTo('all', { ...CONNECT, aggregates: [] })],
  ])
    await assertLinks(flights, steps, expected);
});

test('and so has that of time zones', async () => {
  const expected = await links(true);
  for (const steps of [
    [rollUpTo('all', CONNECT), ZONES],
    [rollUpTo('month', CONNECT), mergeTo('all'), ZONES],
    [CONNECT, rollUpTo('quarter', ZONES), rollUpTo('all', ZONES)],
  ])
    await assertLinks(flights, steps, expected);
});

test('a table compares the hubs by month, and refuses what the flights have lost', async () => {
  const degrees = { operator: 'degrees', weight: 'urn:quadcube:count', per: 'cell' };
  const network = await flights.transform({
    prefixes,
    steps: [rollUpTo('month', CONNECT), degrees],
  });
  const pattern = '<http://example.org/nyc/airports/JFK> <urn:quadcube:degrees> ?n';
  const by = ['time.month'];
  assert.deepEqual(
    await rowsOf(network, { by, measures: [{ function: 'sum', of: '?n', pattern }] }),
    await rowsOf(flights, { by, measures: ['flights'], where: { 'origin.airport': 'JFK' } }),
  );
  await assert.rejects(network.table({ by, measures: ['delay'] }), /has rewritten the facts/);
  network.close();
});

test('a live network follows its source', async () => {
  const source = await database.createDataset('trips');
  const trip = (name, graph) =>
    `GRAPH <urn:${graph}> { <urn:${name}> <urn:from> <urn:a> ; <urn:to> <urn:b> }`;
  await source.update(`INSERT DATA { <urn:b> <urn:in> <urn:B> ${trip(1, 'g')} ${trip(2, 'h')} }`);
  const steps = [
    { operator: 'connect', from: 'urn:from', to: 'urn:to', predicate: 'urn:link' },
    { operator: 'replace-by-grouping', groupingProperty: 'urn:in', weights: true },
    { operator: 'degrees', weight: 'urn:quadcube:count', per: 'cell', properties: ['urn:link'] },
  ];
  (await source.transform({ steps }, { into: 'network', live: true })).close();
  const has = async (graph, degree) => {
    const query = `ASK { GRAPH <urn:${graph}> { <urn:B> <urn:quadcube:degrees> ${degree} } }`;
    assert.equal((await database.dataset('network').query(query)).answer, true, query);
  };
  await has('g', 1);
  await source.update(`INSERT DATA { ${trip(3, 'g')} }`);
  await has('g', 2);
  await has('h', 1);
});
