// A test that harms a cluster has one of its own.
import { Cluster } from '#dist/spark/connect/cluster.js';
import { sqlRelation, statement, writeFiles } from '#dist/spark/connect/plans.js';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { startSpark } from '../../../scripts/spark/cluster.js';
import { quadcube } from '../../support/command-line.js';
import { ENDLESS, until } from '../../support/http-server.js';
import { answerOf, datasetWith, testDatabase } from '../../support/library.js';
import { assertSameDataset } from '../../support/spark-layouts.js';
import { cuttableProxy } from '../../support/spark-proxy.js';
import { SPARK, sparkDatabase, sparkFolder } from '../../support/spark.js';

async function ownSpark(t, options) {
  const spark = await startSpark({ avro: false, hive: false, memory: 1024, ...options });
  t.after(() => spark.stop());
  return spark;
}

function executorsOf({ pid }) {
  const found = execFileSync('pgrep', ['-g', String(pid), '-f', 'CoarseGrainedExecutorBackend']);
  return found.toString().trim().split('\n').map(Number);
}

/** Tasks make the folder `_temporary/0/_temporary` when they begin to write a table. */
function isBeingWritten(warehouse) {
  const tables = join(warehouse, 'tables');
  return readdirSync(tables).some((name) =>
    existsSync(join(tables, name, '_temporary', '0', '_temporary')),
  );
}

test('a connection that is cut for 30 s during a job changes nothing in the result', async (t) => {
  const [proxy, warehouse, notices] = [await cuttableProxy(t, SPARK), sparkFolder(), []];
  const cube = join(sparkFolder(), 'cube.nq');
  await quadcube(['generate', '--quads', '20k', '-o', cube]);
  const onNotice = (notice) => notices.push(notice);
  const database = await sparkDatabase({ spark: proxy.url, warehouse, onNotice, timeout: 600 });
  const [actual, expected] = [database.dataset(), (await testDatabase()).dataset()];
  for (const dataset of [actual, expected]) await dataset.load(cube);

  const job = { steps: [{ operator: 'reify' }] };
  const running = await actual.startJob(job);
  await until(() => isBeingWritten(warehouse), 300);
  const outage = proxy.cut(30_000);
  // This request leaves while the server is away, so it never arrives and must be sent again.
  const asked = answerOf(actual, 'ASK { GRAPH ?g { ?s ?p ?o } }');
  await outage;
  await assertSameDataset(await running.result, await expected.transform(job));
  assert.equal(await asked, true);
  assert.match(notices.join(), /does not answer/);
  await database.close();
  await assertSameDataset((await sparkDatabase({ warehouse })).dataset(), expected);
});

test('work that is given up while the connection is cut is interrupted once it is back', async (t) => {
  const [proxy, folder] = [await cuttableProxy(t, SPARK), sparkFolder()];
  const cluster = new Cluster(proxy.url);
  const controller = new AbortController();
  // It writes a file every tenth of a second, for five minutes.
  const slow = `SELECT reflect('java.lang.Thread', 'sleep', 100 + id * 0) AS v FROM range(0, 3000, 1, 1)`;
  const files = { format: 'text', options: { maxRecordsPerFile: '1' } };
  const writing = cluster.run(writeFiles(sqlRelation(slow), files, folder), controller.signal);
  const isWriting = () => existsSync(join(folder, '_temporary', '0', '_temporary'));
  await until(isWriting, 120);

  const outage = proxy.cut(5000);
  controller.abort(new Error('enough'));
  await assert.rejects(writing, /enough/);
  await setTimeout(2000);
  assert.ok(isWriting());
  await outage;
  // Spark clears the folder before the task has ended, so some files may stay. None may be added.
  const listing = () => readdir(folder, { recursive: true }).then(String, () => NaN);
  await until(async () => (await listing()) === (await setTimeout(5000).then(listing)));
  assert.ok(!existsSync(join(folder, '_SUCCESS')));
  await cluster.close();
});

test('an executor that is killed during a job changes nothing in the result', async (t) => {
  const [spark, warehouse] = [await ownSpark(t), sparkFolder()];
  const cube = join(sparkFolder(), 'cube.nq');
  await quadcube(['generate', '--quads', '100k', '-o', cube]);
  const datasets = [await sparkDatabase({ spark: spark.url, warehouse }), await testDatabase()].map(
    (database) => database.dataset(),
  );
  for (const dataset of datasets) await dataset.load(cube);

  const job = { steps: [{ operator: 'reify' }] };
  const running = await datasets[0].startJob(job);
  await until(() => isBeingWritten(warehouse), 300);
  const executors = executorsOf(spark);
  assert.equal(executors.length, 2);
  for (const executor of executors) process.kill(executor, 'SIGKILL');

  await assertSameDataset(await running.result, await datasets[1].transform(job));
  assert.match(readFileSync(spark.log, 'utf8'), /Lost task .* ExecutorLostFailure/);
});

test('what a cluster lacks is said with the remedy, and after a restart the next request works', async (t) => {
  const settings = { 'spark.connect.authenticate.token': 'sesame', 'spark.master': 'local[2]' };
  const first = await ownSpark(t, { settings });
  const spark = `${first.url}/;token=sesame`;
  await assert.rejects(sparkDatabase({ spark: first.url }), /wants a valid token/);
  for (const [storage, remedy] of [
    ['avro', /--packages .*spark-avro/],
    ['hive', /catalogImplementation=hive/],
  ]) {
    const loading = datasetWith(await sparkDatabase({ spark, storage }), ':a :p 1 .');
    await assert.rejects(loading, { code: 'unsupported', message: remedy });
  }

  const databases = [await sparkDatabase({ spark }), await sparkDatabase({ spark })];
  const [asked, idle] = await Promise.all(
    databases.map((database) => datasetWith(database, ':a :p 1 .')),
  );
  const ask = (dataset, options) => answerOf(dataset, 'ASK { :a :p 1 }', options);
  await first.stop();
  await assert.rejects(ask(asked, { timeout: 2 }), /Cannot reach Spark at 127|timeout of 2 s/);
  const waiting = ask(asked, { timeout: 600 });
  await ownSpark(t, { settings, port: first.port });
  assert.deepEqual([await waiting, await ask(idle)], [true, true]);
  for (const database of databases) await database.close();
});

test('a statement outlasts the streams that carry it, and an abort ends its tasks', async (t) => {
  const settings = {
    'spark.connect.execute.reattachable.senderMaxStreamDuration': '1s',
    'spark.connect.execute.reattachable.senderMaxStreamSize': '1m',
    'spark.master': 'local[1]',
  };
  const cluster = new Cluster((await ownSpark(t, { settings })).url);
  const sleep = `reflect('java.lang.Thread', 'sleep', id + 3000)`;
  assert.equal((await cluster.rows(statement(`SELECT ${sleep} FROM range(1)`))).length, 1);
  const rows = await cluster.rows(statement('SELECT id FROM range(0, 600000, 1, 6)'));
  assert.ok(rows.length === 600_000 && rows.every(({ id }, i) => id === i));

  const endless = statement('SELECT max(hash(id)) FROM range(100000000000000)');
  await assert.rejects(cluster.rows(endless, AbortSignal.timeout(3000)), { name: 'TimeoutError' });
  // The only core would still be taken.
  const next = cluster.rows(
    statement('SELECT count(*) AS n FROM range(5)'),
    AbortSignal.timeout(60_000),
  );
  assert.deepEqual(await next, [{ n: 5 }]);
  await cluster.close();
});

test('a runaway query that passes its timeout does not keep the executors', async (t) => {
  const { url } = await ownSpark(t);
  const dataset = await datasetWith(await sparkDatabase({ spark: url }), ':a :p 1 .');
  await assert.rejects(answerOf(dataset, ENDLESS, { timeout: 15 }), { code: 'limit' });
  assert.equal(await answerOf(dataset, 'ASK { :a :p 1 }', { timeout: 90 }), true);
});
