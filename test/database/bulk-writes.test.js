// Writes with far more of something than is usual: operations, graphs, documents, text or workers.
import { Deadline } from '#dist/runtime/deadline.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, EX, linesOf, prefixes, testDatabase } from '../support/library.js';

const database = await testDatabase();
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const count = async (dataset, group) =>
  Number(await linesOf(dataset, `SELECT (COUNT(*) AS ?count) { ${group} }`));

test('each of thousands of operations sees those before it', async () => {
  const dataset = await datasetWith(database, ':s :at 0 .');
  const steps = times(
    1500,
    (i) => `INSERT { GRAPH :g${i} { :s :was ?n } } WHERE { :s :at ?n };
    DELETE { :s :at ?n } INSERT { :s :at ?next } WHERE { :s :at ?n BIND(?n + 1 AS ?next) }`,
  );
  const update = `CREATE GRAPH :spare; ${steps.join(';')}`;
  const { added, removed } = await dataset.update(update, { prefixes });
  assert.deepEqual([added, removed], [3000, 1500]);
  assert.deepEqual(await linesOf(dataset, 'SELECT ?n { :s :at ?n }'), ['1500']);
  assert.deepEqual(await linesOf(dataset, 'SELECT ?n { GRAPH :g1234 { :s :was ?n } }'), ['1234']);
  assert.equal(await count(dataset, 'GRAPH ?g {}'), 1501);
});

test('20,000 cleared graphs exist, and can be filled again', async () => {
  const dataset = await datasetWith(database);
  const content = times(20_000, (i) => `<${EX}s> <${EX}p> "o" <${EX}g${i}> .\n`).join('');
  await dataset.load({ content, format: 'nquads' });
  await dataset.update('CLEAR ALL');
  const inserts = times(500, (i) => `INSERT DATA { GRAPH :g${i} { :s :p 1 } }`);
  await dataset.update(`${inserts.join(';')}; DROP GRAPH :g19999`, { prefixes });
  assert.equal(dataset.describe().namedGraphs, 19_999);
  assert.equal(await count(dataset, 'GRAPH ?g {}'), 19_999);
  assert.equal(await count(dataset, 'GRAPH ?g { ?s ?p ?o }'), 500);
  assert.equal(await count(dataset, 'GRAPH :g700 {}'), 1);
  assert.equal(await count(dataset, 'GRAPH :g19999 {}'), 0);
  assert.deepEqual(await linesOf(dataset, 'SELECT * FROM NAMED :g700 { GRAPH ?g {} }'), [':g700']);
});

for (const quads of [2, 30]) {
  test(`600 documents of ${quads} quads replace a graph, each with its own blank node`, async () => {
    const dataset = await datasetWith(database, ':g { :old :p 1 } :h { :other :p 1 }');
    const documents = times(600, (i) => ({
      format: 'ntriples',
      content: times(quads, (j) => `_:b <${EX}p${j}> "${i}" .\n`).join(''),
    }));
    const { added, removed } = await dataset.load(documents, { graph: `${EX}g`, replace: true });
    assert.deepEqual([added, removed], [600 * quads, 1]);
    assert.equal(await count(dataset, 'GRAPH :g { ?b :p0 ?i ; :p1 ?j }'), 600);
    assert.equal(await count(dataset, 'GRAPH :g { ?b :p0 ?i ; :p1 ?i }'), 600);
    assert.equal(await count(dataset, 'GRAPH :h { ?s ?p ?o }'), 1);
  });
}

test('a long literal given to thousands of subjects is not copied for each', async () => {
  const dataset = await datasetWith(database, times(9000, (i) => `:s${i} a :Thing .`).join(''));
  const update = `INSERT { ?s :text "${'x'.repeat(1 << 20)}" } WHERE { ?s a :Thing }`;
  assert.equal((await dataset.update(update, { prefixes })).added, 9000);
  assert.equal(await count(dataset, '?s :text ?text'), 9000);
});

test('a signal that every worker listens to draws no warning', (t) => {
  const warned = t.mock.method(process, 'emitWarning', () => {});
  const { signal } = new Deadline(undefined);
  for (let i = 0; i < 18; i++) signal.addEventListener('abort', () => {});
  assert.equal(warned.mock.callCount(), 0);
});
