// Writes that wait behind an upload, and what becomes of their conditions and signals meanwhile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Writer } from '#dist/engine/write/writer.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { answerTo, serve, testDatabase, until } from '../support/http-server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { openDatabase } from '#dist/index.js';

const TURTLE = { 'content-type': 'text/turtle' };
const ASYNC = { prefer: 'respond-async' };
const TRIPLE = '<urn:a> <urn:p> 1 .';
const JOB = { steps: [{ operator: 'reify' }] };
const INTO = '/olap?into=target&replace=true';

const database = await testDatabase(undefined, { workers: 1 });

async function newTarget() {
  const target = await database.createDataset('target', { replace: true });
  await target.update('INSERT DATA { GRAPH <urn:g> { <urn:kept> <urn:p> 1 } }');
  return target;
}

/** Holds the target's turn until `end`. `waiting` resolves once so many writes stand behind it. */
async function slowUpload(t, server) {
  const { mock } = t.mock.method(Writer.prototype, 'write');
  const waiting = (count) => until(() => mock.callCount() > count);
  const upload = server.begin('POST', '/datasets/target/data?graph=urn:slow', TURTLE);
  const answer = answerTo(upload);
  upload.write(TRIPLE);
  await waiting(0);
  const end = async () => {
    upload.end();
    assert.ok((await answer).status < 300);
    // This one comes after all that waited.
    await database.dataset('target').update('DELETE DATA { <urn:no> <urn:such> 1 }');
  };
  return { waiting, end };
}

test('a job that is cancelled or times out while it waits to write leaves its target alone', async (t) => {
  const [server, target] = [await serve(t, database), await newTarget()];
  const upload = await slowUpload(t, server);
  const { id } = (await server.postJson(INTO, JOB, ASYNC)).json;
  await upload.waiting(1);
  const cancelling = server.send('DELETE', `/jobs/${id}`);
  // A cancellation that waited for the upload would otherwise wait for ever.
  const giveUp = setTimeout(upload.end, 20_000);
  assert.equal((await cancelling).status, 204);
  clearTimeout(giveUp);
  assert.equal((await server.get(`/jobs/${id}`)).json.status, 'cancelled');
  assert.equal((await server.postJson(`${INTO}&timeout=0.1`, JOB)).status, 503);
  await upload.end();
  assert.ok(target.hasGraph('urn:g'));
});

test('a write whose client has left does not happen', async (t) => {
  const [server, target] = [await serve(t, database, { logLevel: 'info' }), await newTarget()];
  let upload = await slowUpload(t, server);
  const leave = async (method, path, arrival) => {
    const logged = server.log.length;
    const request = server.begin(method, `/datasets/target${path}`).end();
    await arrival();
    request.on('error', () => {}).destroy();
    await until(() => server.log.length > logged);
  };
  await leave('DELETE', '/data?graph=urn:g', () => upload.waiting(1));
  await upload.end();
  assert.ok(target.hasGraph('urn:g'));

  upload = await slowUpload(t, server);
  const drops = t.mock.method(Writer.prototype, 'drop').mock;
  await leave('PUT', '?replace=true', () => upload.waiting(1));
  await leave('DELETE', '', () => until(() => drops.callCount()));
  await upload.end();
  assert.ok(target.hasGraph('urn:g'));
});

test('conditions hold for a dataset that is replaced or dropped', async (t) => {
  const [{ send, postJson }, target] = [await serve(t, database), await newTarget()];
  const { version } = target;
  const current = (await send('HEAD', '/datasets/target/data')).headers.etag;
  const failing = [
    { 'if-match': '"stale"' },
    { 'if-none-match': '*' },
    { 'if-none-match': current },
  ];
  for (const headers of failing) {
    assert.equal((await send('PUT', '/datasets/target?replace=true', headers)).status, 412);
    assert.equal((await send('DELETE', '/datasets/target', headers)).status, 412);
    assert.equal((await postJson(INTO, JOB, headers)).status, 412);
  }
  assert.equal((await send('DELETE', '/datasets/default', failing[0])).status, 412);
  await assert.rejects(database.dropDataset('target', { ifVersion: ['old'] }), { code: 'changed' });
  assert.equal((await postJson('/olap', JOB, failing[0])).status, 400);
  assert.equal(target.version, version);

  assert.equal((await send('DELETE', '/datasets/target', { 'if-match': current })).status, 204);
  assert.equal((await send('PUT', '/datasets/target', { 'if-match': '*' })).status, 412);
  assert.equal((await send('PUT', '/datasets/target', { 'if-none-match': '*' })).status, 201);
});

test('a condition on a graph is checked in the turn of its write', async (t) => {
  const [server] = [await serve(t, database), await newTarget()];
  const upload = await slowUpload(t, server);
  const put = (graph, header) =>
    server.send(
      'PUT',
      `/datasets/target/data?graph=${graph}`,
      { ...TURTLE, [header]: '*' },
      TRIPLE,
    );
  const answers = Promise.all([
    put('urn:new', 'if-none-match'),
    put('urn:new', 'if-none-match'),
    put('urn:g', 'if-match'),
    put('urn:slow', 'if-none-match'),
  ]);
  await upload.waiting(4);
  await upload.end();
  const [first, second, ...others] = (await answers).map(({ status }) => status);
  assert.deepEqual([...[first, second].sort(), ...others], [201, 412, 200, 412]);
});

test('a part of a body, or another method in disguise, is refused', async (t) => {
  const [{ send, update }, target] = [await serve(t, database), await newTarget()];
  const { version } = target;
  const path = '/datasets/target/data?graph=urn:g';
  for (const header of [
    { 'content-range': 'bytes 20-38/39' },
    { 'x-http-method-override': 'DELETE' },
  ]) {
    for (const method of ['PUT', 'POST'])
      assert.equal((await send(method, path, { ...TURTLE, ...header }, TRIPLE)).status, 400);
    assert.equal((await update('CLEAR ALL', '', header)).status, 400);
  }
  assert.equal(target.version, version);
});

test('cancelling a write that has begun to commit is refused', async (t) => {
  const durable = await openDatabase({ workers: 1, data: temporaryFolder(t) });
  const { send, get, postJson, log } = await serve(t, durable);
  const { checkpoint } = DataFolder.prototype;
  const held = [];
  t.mock.method(DataFolder.prototype, 'checkpoint', async function (...all) {
    await new Promise((release) => held.push(release));
    return checkpoint.apply(this, all);
  });
  const aborts = t.mock.method(AbortController.prototype, 'abort').mock;
  const cancel = async (path) => {
    await until(() => held.length);
    const answer = send('DELETE', await path());
    aborts.resetCalls();
    await until(() => aborts.calls.some((call) => call.arguments[0]?.code === 'cancelled'));
    held.pop()();
    assert.equal((await answer).status, 409);
  };
  try {
    const { id } = (await postJson('/olap?into=first', JOB, ASYNC)).json;
    await cancel(() => `/jobs/${id}`);
    const waited = postJson('/olap?into=second', JOB);
    await cancel(async () => `/queries/${(await get('/queries')).json[0].id}`);
    assert.equal((await waited).status, 201);
    assert.deepEqual([durable.datasets().length, log], [3, []]);
  } finally {
    await durable.close();
  }
});
