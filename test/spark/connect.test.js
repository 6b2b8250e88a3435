// The client against a stand-in for the Connect server. The suites in short/ and long/ use a real one.
import { parseAddress } from '#dist/spark/connect/address.js';
import { encodeColumns } from '#dist/spark/connect/arrow.js';
import { Cluster, newName } from '#dist/spark/connect/cluster.js';
import { uriOfPath } from '#dist/spark/connect/paths.js';
import { createView, sqlOf, sqlRelation, statement } from '#dist/spark/connect/plans.js';
import { text } from '#dist/spark/sql/text.js';
import { parseManifest } from '#dist/spark/warehouse/manifest.js';
import { Warehouse } from '#dist/spark/warehouse/warehouse.js';
import { timeoutError } from '#dist/runtime/deadline.js';
import { Metadata, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { EXAMPLE, folderWith, MAIN, quadcube, ROOT } from '../support/command-line.js';
import { until } from '../support/http-server.js';

const PROTOCOL = loadSync(join(ROOT, 'dist/spark/connect/connect.proto'));
const rowsOf = (responseId) => ({
  responseId,
  arrowBatch: { data: encodeColumns({ v: [responseId] }) },
});
const complete = (call) => call.write({ resultComplete: {} }, () => call.end());
const cut = (call) => call.emit('error', { code: status.UNAVAILABLE });
const invalid = (call, what) =>
  call.emit('error', { code: status.INTERNAL, details: `[INVALID_HANDLE.${what}] Invalid.` });

/** `calls` has the `method`, `request` and `metadata` of each. The client's `pauses` take no time. */
async function mockSpark(t, streams = {}, credentials = ServerCredentials.createInsecure()) {
  const [server, calls] = [new Server(), []];
  const unary = ({ request }, reply) =>
    reply(null, { serverSideSessionId: 'server', interruptedIds: [request.operationId] });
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
  const [pauses, notices] = [[], []];
  const cluster = new Cluster(url, {
    pause: async (milliseconds) => pauses.push(milliseconds),
    notify: (message) => notices.push(message),
  });
  t.after(() => cluster.close().then(() => server.forceShutdown()));
  const requests = (name) =>
    calls.filter(({ method }) => method === name).map(({ request }) => request);
  return { url, server, cluster, calls, requests, pauses, notices };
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

test("a broken connection is tried for ten minutes, as by Spark's client, and its work is then interrupted", async (t) => {
  const streams = { ExecutePlan: cut, ReattachExecute: cut };
  const { cluster, requests, pauses, notices } = await mockSpark(t, streams);
  await assert.rejects(cluster.run(statement('INSERT')), /Cannot reach Spark/);
  const least = [50, 200, 800, 3200, 12_800, 51_200, ...Array(9).fill(60_000)];
  assert.equal(pauses.length, least.length);
  for (const [i, pause] of pauses.entries())
    assert.ok(pause >= least[i] && pause <= least[i] + (i < 3 ? 0 : 500), `${i}: ${pause}`);
  assert.equal(requests('ExecutePlan').length, 1);
  assert.match(
    notices.join(),
    /^Spark at 127\S+ does not answer\. Trying again for ten minutes\.$/,
  );
  const { operationId } = await until(() => requests('Interrupt')[0]);
  assert.equal(operationId, requests('ExecutePlan')[0].operationId);
});

test('a plan that never arrived is sent again, and one that arrives late is not run twice', async (t) => {
  for (const isLate of [false, true]) {
    const answer = (call) => call.write(rowsOf('a'), () => complete(call));
    const { cluster, requests } = await mockSpark(t, {
      ExecutePlan(call) {
        if (requests('ExecutePlan').length === 1) return cut(call);
        return isLate ? invalid(call, 'OPERATION_ALREADY_EXISTS') : answer(call);
      },
      ReattachExecute: (call) =>
        requests('ExecutePlan').length === 1 ? invalid(call, 'OPERATION_NOT_FOUND') : answer(call),
    });
    assert.deepEqual(await cluster.rows(statement('INSERT')), [{ v: 'a' }]);
    const [first, ...others] = requests('ExecutePlan');
    assert.deepEqual(others, [first]);
  }
});

test('a plan that has given rows is not sent again, though the server no longer knows it', async (t) => {
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: (call) => call.write(rowsOf('a'), () => call.end()),
    ReattachExecute: (call) => invalid(call, 'OPERATION_NOT_FOUND'),
  });
  await assert.rejects(cluster.rows(statement('SELECT')), /has dropped a result/);
  assert.equal(requests('ExecutePlan').length, 1);
});

test('a server that says when to try again is obeyed, up to ten minutes', async (t) => {
  const encode = (name, message) => PROTOCOL[`spark.connect.${name}`].serialize(message);
  const busy = (seconds) => (call) => {
    const value = encode('RetryInfo', { retryDelay: { seconds } });
    const details = [{ typeUrl: 'type.googleapis.com/google.rpc.RetryInfo', value }];
    const metadata = new Metadata();
    metadata.set('grpc-status-details-bin', encode('Status', { details }));
    call.emit('error', { code: status.RESOURCE_EXHAUSTED, metadata });
  };
  const replies = [busy(9000), complete];
  const { cluster, pauses } = await mockSpark(t, {
    ExecutePlan: busy(7),
    ReattachExecute: (call) => replies.shift()(call),
  });
  await cluster.run(statement('SELECT'));
  assert.deepEqual(
    pauses.map((pause) => Math.floor(pause / 1000)),
    [7, 600],
  );
});

test('an interruption is repeated until it arrives and finds its operation, and writes wait for it', async (t) => {
  const controller = new AbortController();
  const replies = [[{ code: status.UNAVAILABLE }], [null, {}], [null, { interruptedIds: ['it'] }]];
  const { cluster, calls } = await mockSpark(t, {
    ExecutePlan: (call) => (controller.signal.aborted ? complete(call) : controller.abort()),
    Interrupt: (_, reply) => reply(...replies.shift()),
  });
  await assert.rejects(cluster.run(statement('INSERT'), controller.signal));
  await cluster.run(statement('INSERT'));
  assert.equal(
    calls
      .slice(1, 7)
      .map(({ method }) => method)
      .join(' '),
    'ExecutePlan Interrupt Interrupt Interrupt ReleaseExecute ExecutePlan',
  );
});

test('a timeout during an outage names the outage, and closing does not wait for its end', async (t) => {
  const down = (_, reply) => reply({ code: status.UNAVAILABLE });
  const { url } = await mockSpark(t, { ExecutePlan: cut, ReattachExecute: cut, Interrupt: down });
  const controller = new AbortController();
  let longPauses = 0;
  const pause = async (milliseconds, signal) => {
    if (milliseconds < 1000) return;
    if (longPauses++ === 0) queueMicrotask(() => controller.abort(timeoutError(60)));
    await once(signal, 'abort');
  };
  const cluster = new Cluster(url, { pause });
  await assert.rejects(cluster.run(statement('SELECT'), controller.signal), /Cannot reach Spark/);
  await until(() => longPauses === 2);
  await cluster.close();
});

test('a write whose manifest gets no answer says that it may have been made', async (t) => {
  const { cluster } = await mockSpark(t, {
    ExecutePlan: (call) => (call.request.plan.command ? cut(call) : complete(call)),
    ReattachExecute: cut,
  });
  const committing = new Warehouse(cluster, 'hdfs://host/data').commit('a', undefined, () => {});
  await assert.rejects(committing, { code: 'remote', message: /may have been made.*Cannot reach/ });
});

test('a write that is stopped while the manifest is read ends at once, and sends nothing', async (t) => {
  const controller = new AbortController();
  const { cluster, requests } = await mockSpark(t, {
    ExecutePlan: () => controller.abort(new Error('enough')),
  });
  const warehouse = new Warehouse(cluster, 'hdfs://host/data');
  await assert.rejects(
    warehouse.commit('a', undefined, () => {}, controller),
    /enough/,
  );
  assert.equal(requests('ExecutePlan').length, 1);
});

test("the parameters of Spark's own client are not headers, and a session that is named stays", async (t) => {
  const { url, calls, requests } = await mockSpark(t);
  const id = '550e8400-e29b-41d4-a716-446655440000';
  const address = `${url}/;session_id=${id};user_agent=a%20b;grpc_keepalive_time_ms=90000;x=y`;
  const cluster = new Cluster(address);
  await cluster.run(statement('SELECT'));
  await cluster.close();
  const [{ sessionId, clientType }] = requests('ExecutePlan');
  assert.deepEqual([sessionId, clientType, requests('ReleaseSession')], [id, 'a b', []]);
  assert.deepEqual(Object.keys(calls[0].metadata).sort(), ['user-agent', 'x']);
  const settings = requests('Config')[0].operation.set.pairs;
  assert.equal(settings.find(({ key }) => key.endsWith('arrow.compression.codec')).value, 'none');

  assert.equal(parseAddress(address).keepalive.timeMs, 90_000);
  assert.equal(parseAddress('sc://h/;grpc_keepalive_enabled=False').keepalive, undefined);
  for (const name of ['session_id', 'grpc_keepalive_enabled', 'grpc_keepalive_timeout_ms'])
    assert.throws(() => parseAddress(`sc://h/;${name}=x`), new RegExp(name));
});

test("a Windows path becomes a URI in Hadoop's spelling", () => {
  assert.deepEqual(['C:\\my data\\old\\..\\w', 'd:/w', '\\\\server\\share\\w'].map(uriOfPath), [
    'file:/C:/my data/w',
    'file:/d:/w',
    'file:////server/share/w',
  ]);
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
