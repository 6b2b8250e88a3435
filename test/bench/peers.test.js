import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { Client } from '../../bench/harness/client.js';
import { faultsAmong, readAnswer } from '../../bench/peers/answers.js';
import { compare, meanRatio } from '../../bench/peers/comparison.js';
import { responseLength, throughput } from '../../bench/peers/load-generator.js';
import { timeFirstRuns } from '../../bench/peers/time-query.js';
import { lookups } from '../../bench/peers/workloads/lookups.js';
import { skewedGraph } from '../../bench/peers/workloads/skewed-graph.js';

const read = (text, expected) => readAnswer(Buffer.from(text), expected);

async function serving(t, handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, path: '/', client: new Client(url) };
}

test('an answer is checked against what is expected', () => {
  const expected = { rows: 2, values: [['1'], ['a,\n"b"']] };
  assert.equal(read('x\r\n"a,\n""b"""\r\n1\r\n', expected).fault, undefined);
  assert.match(read('x\n1\n', expected).fault, /1 rows instead of 2/);
  assert.match(read('x\n1\n"a b"\n', expected).fault, /other values/);
  assert.match(read('{"boolean": false}', { boolean: true }).fault, /not true/);
});

test('answers agree whatever their order, labels and precision, and no further', () => {
  const answer = read('a,b\r\n_:x,0.33333333333\r\nurn:s,\r\n');
  assert.equal(answer.rows, 2);
  assert.deepEqual(read('"b","a"\n,"<urn:s>"\n0.333333,"nodeID://b1"'), answer);
  assert.notDeepEqual(read('a,b\n_:x,\nurn:s,0.333333\n'), answer);
  assert.notDeepEqual(read('a,b\n_:x,0.3334\nurn:s,\n'), answer);
});

test('each program has one vote on an answer', () => {
  const labels = (...votes) =>
    faultsAmong(votes.map(([family, digest]) => ({ family, digest }))).map((fault) => fault?.label);
  assert.deepEqual(labels('Q1', 'A2', 'B2'), ['wrong', undefined, undefined]);
  assert.deepEqual(labels('Q1', 'Q1', 'A2'), ['disputed', 'disputed', 'disputed']);
});

test('a timeout counts as the time allowed, and an error not at all', () => {
  const took = (median) => ({ answer: { rows: 1, digest: '' }, median });
  const engine = (name, queries) => [name, { name, family: name, timeout: 1, queries }];
  const engines = Object.fromEntries([
    engine('Quadcube', { a: took(10), b: took(10), c: took(10) }),
    engine('Peer', { a: { timedOut: true }, b: { error: '500' }, c: took(2.5) }),
  ]);
  const { queries, hasFailed } = compare({ engines });
  assert.equal(meanRatio(queries, 'Peer').toFixed(6), '5.000000');
  assert.deepEqual(
    queries.filter(({ isLoss }) => isLoss).map(({ name }) => name),
    ['c'],
  );
  assert.equal(hasFailed, false);
});

test('a query that times out is asked once', async (t) => {
  let requests = 0;
  const server = await serving(t, (request, response) => response.write(`x${requests++}`));
  const result = await timeFirstRuns(server, { text: 'SELECT' }, { seconds: 0, timeout: 0.5 });
  assert.deepEqual(result, { timedOut: true });
  assert.ok(requests <= 1);
});

test('the load generator finds the end of a response, and of no part of one', () => {
  for (const rest of ['Content-Length: 3\r\n\r\nabc', 'A: b\r\n\r\n5\r\n0\r\n\r\n\r\n0\r\n\r\n']) {
    const whole = `HTTP/1.1 200 OK\r\n${rest}`;
    assert.equal(responseLength(whole), whole.length);
    for (let n = 0; n < whole.length; n++)
      assert.equal(responseLength(whole.slice(0, n)), undefined);
  }
});

test('the load generator counts no refusal as an answer', async (t) => {
  const server = await serving(t, (request, response) => response.writeHead(503).end());
  await assert.rejects(throughput(server, lookups(), { clients: 1, seconds: 5 }), /503/);
});

test('the command skips a missing peer, and writes tables and a chart', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'quadcube-'));
  t.after(() => rmSync(folder, { recursive: true }));
  // The start of the graph stands in for all of it.
  const subjects = skewedGraph();
  const start = Array.from({ length: 5000 }, () => subjects.next().value);
  mkdirSync(join(folder, 'quadcube-bench'));
  writeFileSync(join(folder, 'quadcube-bench/skewed.nt'), start.join(''));
  const flags =
    '--workloads skewed --engines quadcube,fuseki-tdb2 --queries all-predicates,lookups';
  const quick = '--warm-up 10 --seconds 0 --lookup-seconds 0.2 --timeout 60';
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [
      join(import.meta.dirname, '../../bench/peers.js'),
      ...`${flags} ${quick}`.split(' '),
      '--output',
      folder,
    ],
    { env: { ...process.env, QUADCUBE_BENCH_PEERS: folder, TMPDIR: folder } },
  );
  assert.match(stderr, /Fuseki on TDB2 is skipped. To install it: mvn /);
  assert.match(stdout, /^\| all-predicates \| 1 \| [\d.,]+ \|$/m);
  assert.match(readFileSync(join(folder, 'chart.svg'), 'utf8'), /short lookups/);
});
