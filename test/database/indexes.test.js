import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';
import { setClockRate, SLOW } from '../support/clock.js';
import { datasetWith, EX, linesOf, prefixes, testDatabase } from '../support/library.js';
import { BY_MONTH, SALES } from '../support/sales.js';
import { rowsOf } from '../support/same-table.js';
import { allIndexes, setThresholds } from '../support/thresholds.js';

const forced = { ...allIndexes('on'), 'object-kinds': 'off' };
setThresholds({ sharedIndexRows: 10, foldedChanges: 5, compactedRemovals: 5, indexes: forced });
const database = await testDatabase({ workers: 2 });
const { pool } = database.dataset().engine;

const triples = (predicate, count = 200, from = 0) =>
  Array.from({ length: count }, (_, i) => `:s${from + i} :${predicate} ${from + i} .`).join('\n');
const lookUp = (dataset, predicate, subject = 's7') =>
  linesOf(dataset, `SELECT ?o { :${subject} :${predicate} ?o }`);
const listed = (dataset) =>
  dataset.describe().indexes.map(({ name, predicate }) => predicate?.replace(EX, '') ?? name);
const write = (dataset, verb, text) => dataset.update(`${verb} DATA { ${text} }`, { prefixes });

/** How many indexes any thread builds for the work. */
async function buildsFor(work) {
  const before = pool.indexes.built;
  await work();
  return pool.indexes.built - before;
}

test('an index is built once for all threads, and is listed', async (t) => {
  setClockRate(t, SLOW);
  const dataset = await datasetWith(database, triples('a'));
  assert.deepEqual(dataset.describe().indexes, []);
  const many = () => Promise.all(Array.from({ length: 8 }, () => lookUp(dataset, 'a')));
  assert.equal(await buildsFor(many), 1);
  const [{ bytes, ...index }] = dataset.describe().indexes;
  assert.deepEqual(index, { name: 'key-directory', predicate: `${EX}a` });
  assert.ok(bytes > 0);
});

test('an index outlives a small write to its predicate and a fold of others, but not its own', async () => {
  const dataset = await datasetWith(database, triples('a') + triples('b'));
  await Promise.all([lookUp(dataset, 'a'), lookUp(dataset, 'b')]);
  const builds = await buildsFor(async () => {
    await write(dataset, 'INSERT', ':s7 :b "new"');
    assert.deepEqual(await lookUp(dataset, 'b'), ['"new"', '7']);
    assert.deepEqual(listed(dataset), ['a', 'b']);
    await dataset.folded();
    assert.deepEqual(listed(dataset), ['a']);
    assert.deepEqual(await lookUp(dataset, 'a'), ['7']);
  });
  assert.equal(builds, 0);
  assert.deepEqual(await lookUp(dataset, 'b'), ['"new"', '7']);
});

test('no index outlives the ids that it holds, or its dataset', async () => {
  const dataset = await datasetWith(database, triples('gone', 300, 1000) + triples('a'));
  const before = pool.indexes.cache.all.length;
  await lookUp(dataset, 'a');
  await write(dataset, 'DELETE', triples('gone', 300, 1000));
  await dataset.folded();
  assert.deepEqual(listed(dataset), []);
  assert.deepEqual(await lookUp(dataset, 'a'), ['7']);
  await database.dropDataset(dataset.name);
  assert.equal(pool.indexes.cache.all.length, before);
});

test('the budget holds, and what was used the longest ago goes first', async () => {
  const names = Array.from({ length: 21 }, (_, i) => `p${10 + i}`);
  const all = names.map((predicate) => triples(predicate)).join('\n');
  const sample = await datasetWith(database, all);
  await lookUp(sample, 'p10');
  const indexMemory = 20 * sample.describe().indexes[0].bytes;
  const dataset = await datasetWith(await testDatabase({ indexMemory }), all);
  for (const predicate of [...names.slice(0, 20), 'p10', 'p30']) {
    // Uses are timed in milliseconds.
    for (const now = Date.now(); Date.now() === now;);
    assert.deepEqual(await lookUp(dataset, predicate), ['7']);
  }
  assert.deepEqual(
    listed(dataset),
    names.filter((name) => name !== 'p11'),
  );
});

const [sales, shops, cube] = Object.entries(SALES).map(([name, content]) => ({ name, content }));
const MONTHS = { by: ['time.month'], totals: true };
const months = async (dataset) => (await rowsOf(dataset, MONTHS)).map((row) => row.join());
const EXPECTED = BY_MONTH.trim().split('\r\n').slice(1);
const columnsOf = (dataset) => listed(dataset).filter((name) => name.startsWith('cube-'));

test("a cube's columns outlive a write to other predicates, and follow one to their own", async () => {
  const dataset = await database.createDataset('sales');
  await dataset.load([sales, shops], { cube });
  assert.deepEqual(columnsOf(dataset), ['cube-facts', 'cube-members', 'cube-values']);
  await write(dataset, 'INSERT', ':x :note "new"');
  await dataset.folded();
  assert.deepEqual(columnsOf(dataset), ['cube-facts', 'cube-members', 'cube-values']);
  assert.deepEqual(await months(dataset), EXPECTED);

  const sold = (value) => `{ GRAPH ?g { ?s ?p ${value} } }`;
  await dataset.update(`DELETE ${sold(1200)} INSERT ${sold(7)} WHERE ${sold(1200)}`);
  await dataset.folded();
  assert.deepEqual(columnsOf(dataset), ['cube-facts', 'cube-members']);
  assert.deepEqual(await months(dataset), ['2024-01,3,12', '2024-02,1,7', ',4,19']);
});

test('a table needs no room in the budget', async () => {
  const dataset = (await testDatabase({ indexMemory: 0 })).dataset();
  await dataset.load([sales, shops], { cube });
  assert.deepEqual([await months(dataset), await months(dataset)], [EXPECTED, EXPECTED]);
  assert.deepEqual(dataset.describe().indexes, []);
  await assert.rejects(openDatabase({ indexMemory: -1 }), /indexMemory must be a whole number/);
});
