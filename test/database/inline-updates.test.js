/** INSERT DATA and DELETE DATA mean the same on the main thread as on a worker. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setClockRate } from '../support/clock.js';
import { datasetWith, linesOf, prefixes, testDatabase } from '../support/library.js';
import { Dice } from '../support/random-query-data.js';

const database = await testDatabase();
const ALL = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

/** Both ways in: the one that HTTP tries first, and the library's. */
function updater(t, dataset) {
  setClockRate(t, 0);
  const { mock } = t.mock.method(dataset.engine.pool, 'run');
  return {
    onWorkers: () => mock.calls.filter(({ arguments: [task] }) => task === 'update').length,
    update: (text, inline = true) =>
      (inline && dataset.updateInline(text, { prefixes })) || dataset.update(text, { prefixes }),
  };
}

test('random updates, across a fold, agree with a set of quads', async (t) => {
  const dataset = await datasetWith(database, ':s0 :p0 0, 1 . :g0 { :s1 :p1 1 }');
  const expected = new Set([':s0 :p0 0', ':s0 :p0 1', ':s1 :p1 1 :g0']);
  const { update, onWorkers } = updater(t, dataset);
  const dice = new Dice(5);
  const rounds = 3000;
  for (let round = 0; round < rounds; round++) {
    const counts = { added: 0, removed: 0 };
    const operations = dice.several(2, 2, () => {
      const triple = `:s${dice.between(0, 2)} :p${dice.between(0, 1)} ${dice.between(0, 1)}`;
      const graph = dice.chance(0.5) && `:g${dice.between(0, 1)}`;
      const quad = graph ? `${triple} ${graph}` : triple;
      const inserts = dice.chance(0.5);
      if (!inserts) counts.removed += Number(expected.delete(quad));
      else if (!expected.has(quad) && expected.add(quad)) counts.added++;
      const data = graph ? `GRAPH ${graph} { ${triple} }` : triple;
      return `${inserts ? 'INSERT' : 'DELETE'} DATA { ${data} }`;
    });
    const text = operations.join(' ; ');
    const { added, removed } = await update(text, dice.chance(0.5));
    assert.deepEqual({ added, removed }, counts, text);
    if (round % 100 === 99) assert.deepEqual(await linesOf(dataset, ALL), [...expected].sort());
  }
  assert.ok(onWorkers() < rounds);
});

test('each update has blank nodes of its own', async (t) => {
  const dataset = await datasetWith(database);
  const { update, onWorkers } = updater(t, dataset);
  for (let i = 0; i < 200; i++) await update('INSERT DATA { _:a :p _:b . _:b :q _:a, [] }');
  const query = 'SELECT (COUNT(DISTINCT ?c) AS ?n) { ?a :p ?b . ?b :q ?a, ?c }';
  assert.deepEqual(await linesOf(dataset, query), ['400']);
  assert.ok(onWorkers() < 200);
});

test('a created graph that gets a quad goes with it', async (t) => {
  const dataset = await datasetWith(database);
  const { update } = updater(t, dataset);
  for (let i = 0; i < 50; i++) {
    await update(`CREATE GRAPH :g${i}`);
    await update(`INSERT DATA { GRAPH :g${i} { :s :p :o } }`);
    await update(`DELETE DATA { GRAPH :g${i} { :s :p :o } }`);
  }
  assert.deepEqual(await linesOf(dataset, 'SELECT ?g { GRAPH ?g {} }'), []);
});
