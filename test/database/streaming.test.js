import assert from 'node:assert/strict';
import { test } from 'node:test';
import { holdTimers } from '../support/clock.js';
import {
  answerOf,
  collect,
  datasetWith,
  linesOf,
  prefixes,
  testDatabase,
} from '../support/library.js';

const SIZE = 30_000;
const ALL = 'SELECT * { ?s :p ?o }';
const ENDLESS = 'SELECT * { ?a :p ?x . ?b :p ?y . ?c :p ?z }';
const FRUITLESS = 'ASK { ?a :p ?x . ?b :p ?y . ?c :p ?z FILTER(CONCAT(?x, ?y, ?z) = "") }';

// One worker, so that any query that holds on to it stops all others.
const database = await testDatabase();
const data = Array.from({ length: SIZE }, (_, i) => `:s${i} :p "${i} ${'é'.repeat(50)}" .`).join(
  '\n',
);
const large = await datasetWith(database, data);
const assertAlive = async () => assert.equal(await answerOf(large, 'ASK { :s1 :p ?o }'), true);

async function begin(dataset, query, options) {
  const { solutions } = await dataset.query(query, { prefixes, ...options });
  await solutions.next();
  return solutions;
}

test('results larger than a chunk arrive whole', async () => {
  const output = await large.serializeQuery(ALL, { prefixes });
  output.close();
  assert.equal(output.whole, undefined);
  const rows = await answerOf(large, ALL);
  assert.equal(new Set(rows.map(({ s }) => s)).size, SIZE);
  assert.ok(rows.every(({ s, o }) => o === `"${/\d+/.exec(s)} ${'é'.repeat(50)}"`));
  assert.equal((await answerOf(large, 'CONSTRUCT WHERE { ?s ?p ?o }')).length, SIZE);
  assert.equal((await collect(large.match())).length, SIZE);
});

test('a reader may leave an endless result', async () => {
  await (await begin(large, ENDLESS)).return();
  await assertAlive();
});

test('a slow reader holds no worker, and keeps its snapshot', async () => {
  const dataset = await datasetWith(database, data);
  const solutions = await begin(dataset, ALL);
  await dataset.load({ content: '<x:new> <http://example.org/p> 1 .' });
  assert.deepEqual(await linesOf(dataset, 'SELECT (COUNT(*) AS ?n) { ?s :p ?o }'), [`${SIZE + 1}`]);
  await database.dropDataset(dataset.name);
  assert.equal((await collect(solutions)).length, SIZE - 1);
});

test('a signal stops a query before, while and after it starts to answer', async () => {
  const aborted = { name: 'AbortError' };
  await assert.rejects(answerOf(large, ALL, { signal: AbortSignal.abort() }), aborted);
  await assert.rejects(answerOf(large, FRUITLESS, { signal: AbortSignal.timeout(50) }), {
    name: 'TimeoutError',
  });
  const controller = new AbortController();
  const solutions = await begin(large, ENDLESS, { signal: controller.signal });
  controller.abort();
  await assert.rejects(solutions.next(), aborted);
  await assertAlive();
});

test('a timeout covers the work and the reading', async (t) => {
  await assert.rejects(answerOf(large, FRUITLESS, { timeout: 0.05 }), {
    code: 'limit',
    message: /timeout/,
  });
  const runOut = holdTimers(t, 7000);
  const output = await large.serializeQuery(ENDLESS, { prefixes, timeout: 7 });
  assert.equal(output.signal.aborted, false);
  runOut();
  assert.equal(output.signal.aborted, true);
  await assert.rejects(output.text(), { code: 'limit' });
  await assertAlive();
});

test('a worker that does not notice that it was stopped is replaced, and those who wait are served', async () => {
  const { pool } = database.engine;
  await assertAlive();
  const [lane] = pool.lanes;
  const thread = lane.piscina;
  // From here on, the flag that is set is not the one that the worker reads.
  lane.stopFlag = new Int32Array(1);
  const stuck = assert.rejects(answerOf(large, FRUITLESS, { timeout: 1 }), { code: 'limit' });
  await Promise.all([stuck, assertAlive()]);
  await pool.startWorkers();
  assert.notEqual(lane.piscina, thread);
});

test('a worker that dies fails its own request, and is replaced', async () => {
  const { lanes, running } = database.engine.pool;
  const work = answerOf(large, FRUITLESS, { timeout: 600 });
  const doomed = assert.rejects(work, { code: 'io', message: /died/ });
  const isDoomed = ({ runningOn, input }) => runningOn === lanes[0] && input?.query === FRUITLESS;
  while (![...running].some(isDoomed)) await new Promise((resolve) => setTimeout(resolve, 10));
  const waiting = assertAlive();
  await lanes[0].piscina.threads[0].terminate();
  await Promise.all([doomed, waiting]);
});

test('closing the database fails what runs and what is being read', async () => {
  const other = await testDatabase();
  const dataset = await datasetWith(other, data);
  const reader = await begin(dataset, ALL);
  const running = assert.rejects(answerOf(dataset, FRUITLESS), { code: 'cancelled' });
  await other.close();
  await running;
  await assert.rejects(collect(reader), { code: 'cancelled' });
});
