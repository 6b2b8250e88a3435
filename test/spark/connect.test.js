// The client against a stand-in for the Connect server. The suites in short/ and long/ use a real one.
import { parseAddress } from '#dist/spark/connect/address.js';
import { encodeColumns } from '#dist/spark/connect/arrow.js';
import { Cluster, newName } from '#dist/spark/connect/cluster.js';
import { createView, sqlOf, sqlRelation, statement } from '#dist/spark/connect/plans.js';
import { text } from '#dist/spark/sql/text.js';
import { parseManifest } from '#dist/spark/warehouse/manifest.js';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { EXAMPLE, folderWith, MAIN, quadcube, ROOT } from '../support/command-line.js';
import { until } from '../support/http-server.js';

const PROTOCOL = loadSync(join(ROOT, 'dist/spark/connect/connect.proto'));
const rowsOf = (responseId) => ({
  responseId,
  arrowBatch: { data: encodeColumns({ v: [responseId] }) },
});
const complete = (call) => call.write({ resultComplete: {} }, () => call.end());

/** `calls` has the `method`, `request` and `metadata` of each. */
async function mockSpark(t, streams = {}, credentials = ServerCredentials.createInsecure()) {
  const [server, calls] = [new Server(), []];
  const unary = (_, reply) => reply(null, { serverSideSessionId: 'server' });
  const service = PROTOCOL['spark.connect.SparkConnectService'];
  const handlers = Object.entries(service).map(([method, { responseStream }]) => [
    method,
    (call, reply) => {
      calls.push({ method, request: call.request, metadata: call.metadata.getMap() });
      (streams[method] ?? (responseStream ? complete : unary))(call, reply);
    },
  ]);
  server.addService(service, Object.fromEntries(handlers));
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', credentials);
  const url = `sc://127.0.0.1:${port}`;
  const cluster = new Cluster(url);
  t.after(() => cluster.close().then(() => server.forceShutdown()));
  const requests = (name) =>
    calls.filter(({ method }) => method === name).map(({ request }) => request);
  return { url, server, cluster, calls, requests };
}

test('text stays inside its literal, where Spark finds no variable to expand', () => {
  assert.equal(text("it's \\ ${env:X}\n"), String.raw`'it\'s \\ \u0024{env:X}\u000a'`);
});

test('a token goes over TLS unless the host is this machine, and no refusal repeats it', () => {
  const tlsOf = (url, environment = {}) => parseAddress(url, environment).tls;
  assert.equal(tlsOf('sc://spark.example/;token=a'), true);
  assert.equal(tlsOf('sc://spark.example', { SPARK_CONNECT_AUTHENTICATE_TOKEN: 'a' }), true);
  assert.equal(tlsOf('sc://spark.example/;token=a;use_ssl=false'), false);
  assert.equal(tlsOf('sc://[::1]:1/;token=a'), false);
  assert.equal(parseAddress('sc://spark.example', {}).host, 'spark.example:15002');
  for (const url of ['spark://host:7077/;token=SESAME', 'sc://h:99999', 'sc://h/;token=SESAME%0A'])
    assert.throws(
      () => parseAddress(url),
      ({ code, message }) => code === 'invalid' && !message.includes('SESAME'),
    );
});

test('a stream that ends or breaks early is taken up where it left off', async (t) => {
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) => call.write(rowsOf('a'), () => call.end()),
    ReattachExecute(call) {
      if (requests('ReattachExecute').length === 1)
        return call.emit('error', { code: status.UNAVAILABLE });
      call.write(rowsOf('b'), () => complete(call));
    },
  });
  assert.deepEqual(await cluster.rows(statement('SELECT')), [{ v: 'a' }, { v: 'b' }]);
  assert.deepEqual(
    requests('ReattachExecute').map((each) => each.lastResponseId),
    ['a', 'a'],
  );
  await until(() => requests('ReleaseExecute').length === 1);
  assert.deepEqual(requests('Interrupt'), []);
});

test('an abort interrupts the operation', async (t) => {
  const controller = new AbortController();
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: () => controller.abort(new Error('enough')),
  });
  await assert.rejects(cluster.rows(statement('SELECT'), controller.signal), /enough/);
  const { operationId } = await until(() => requests('Interrupt')[0]);
  assert.equal(operationId, requests('ExecutePlan')[0].operationId);
});

test('a session that the server has lost is replaced, with its settings and views', async (t) => {
  let lost;
  const details = '[INVALID_HANDLE.SESSION_CHANGED] The handle is invalid.';
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) =>
      call.request.sessionId === lost
        ? call.emit('error', { code: status.INTERNAL, details })
        : complete(call),
  });
  const name = newName();
  cluster.define(name, createView(name, sqlRelation('view')));
  await cluster.run(statement(name));
  lost = requests('Config')[0].sessionId;
  await cluster.run(statement(name));
  assert.deepEqual(
    requests('ExecutePlan').map(({ plan }) => sqlOf(plan)),
    ['view', name, name, 'view', name],
  );
  assert.equal(requests('Config').length, 2);
});

test('rows that have been passed on are never asked for again', async (t) => {
  const details = '[INVALID_HANDLE.SESSION_NOT_FOUND]';
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) =>
      sqlOf(call.request.plan) === 'first'
        ? complete(call)
        : call.write(rowsOf('a'), () => call.end()),
    ReattachExecute: (call) => call.emit('error', { code: status.INTERNAL, details }),
  });
  await cluster.run(statement('first'));
  await assert.rejects(cluster.rows(statement('second')), /restarted during the work/);
  assert.equal(requests('ExecutePlan').length, 2);
});

test('a broken connection fails all that runs with its cause, and repeats no write', async (t) => {
  const cut = (call) => call.emit('error', { code: status.UNAVAILABLE });
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) => (sqlOf(call.request.plan) === 'first' ? complete(call) : cut(call)),
    ReattachExecute: cut,
  });
  await cluster.run(statement('first'));
  const insert = () => assert.rejects(cluster.run(statement('INSERT')), { code: 'remote' });
  await Promise.all([insert(), setTimeout(500).then(insert)]);
  assert.equal(requests('ExecutePlan').length, 3);
});

test('an operation that the server has dropped does not cost the others their session', async (t) => {
  const details = '[INVALID_HANDLE.OPERATION_ABANDONED]';
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) => call.emit('error', { code: status.INTERNAL, details }),
  });
  for (const sql of ['one', 'two'])
    await assert.rejects(cluster.run(statement(sql)), /not read for too long/);
  assert.equal(requests('Config').length, 1);
});

const hasOpenssl = !spawnSync('openssl', ['version']).error;

test(
  'TLS needs a certificate that Node trusts, and carries the token',
  { skip: !hasOpenssl && 'needs openssl' },
  async (t) => {
    const folder = folderWith(t);
    const words =
      'req -x509 -newkey rsa:2048 -nodes -keyout key -out certificate -subj /CN=localhost';
    spawnSync('openssl', words.split(' '), { cwd: folder });
    const [key, certificate] = ['key', 'certificate'].map((name) =>
      readFileSync(join(folder, name)),
    );
    const credentials = ServerCredentials.createSsl(null, [
      { private_key: key, cert_chain: certificate },
    ]);
    const { url, calls } = await mockSpark(t, {}, credentials);
    const spark = `${url.replace('127.0.0.1', 'localhost')}/;use_ssl=true;token=sesame;x-team=a%20b`;
    const args = ['query', '-e', 'ASK {}', '--spark', spark, '--warehouse', folder];

    assert.match(
      (await quadcube(args)).stderr,
      /Cannot reach Spark .* a certificate that Node trusts/,
    );
    const env = {
      NODE_EXTRA_CA_CERTS: join(folder, 'certificate'),
      GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: '',
    };
    assert.match((await quadcube(args, { env })).stderr, /There is no warehouse/);
    assert.deepEqual(
      [calls[0].metadata.authorization, calls[0].metadata['x-team']],
      ['Bearer sesame', 'a b'],
    );
  },
);

test('an unreachable cluster, or flags that do not fit, get one sentence', async (t) => {
  const { url, server } = await mockSpark(t);
  server.forceShutdown();
  const place = ['--spark', url, '--warehouse', folderWith(t)];
  for (const [args, exit, sentence] of [
    [['spark', 'load', ...place, EXAMPLE], 1, /Cannot reach Spark at 127.* or correct --spark\./],
    [['serve', '--spark', url], 2, /--warehouse\./],
    [['serve', ...place, '--data', 'store'], 2, /--data or --spark/],
    [['spark', 'load', ...place, '--storage', 'xls', EXAMPLE], 2, /one of parquet, orc/],
  ]) {
    const { status, stderr } = await quadcube(args);
    assert.deepEqual([status, stderr.trim().split('\n').length], [exit, 1], stderr);
    assert.match(stderr, sentence);
  }
});

test('without --spark, gRPC is not loaded', async () => {
  const report =
    'data:text/javascript,import m from "module";process.on("exit",()=>console.log(Object.keys(m._cache)))';
  const program = [process.execPath, '--import', report, MAIN];
  const { stdout } = await quadcube(['query', EXAMPLE, '-e', 'ASK {}'], { program });
  assert.match(stdout, /node_modules/);
  assert.doesNotMatch(stdout, /grpc/);
});

test('a manifest that is damaged, or of a later format, is refused', () => {
  assert.throws(() => parseManifest('{"format":1,"seq', 'w'), /w\/manifest is damaged/);
  assert.throws(() => parseManifest('{"format":3}', 'w'), /later version/);
});
