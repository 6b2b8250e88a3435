import assert from 'node:assert/strict';
import { test } from 'node:test';
import express from 'express';
import request from 'supertest';
import { createApp } from '#dist/index.js';
import { ENDLESS, EX, serve, testDatabase, until } from '../support/http-server.js';
import { basic, bearer, hashOf, tokensWith } from '../support/tokens.js';

const database = await testDatabase();
for (const name of ['sales', 'salaries']) await database.createDataset(name);

const tokens = tokensWith({
  ann: ['read:default', 'write:ann-*'],
  bob: ['write:default'],
  ops: ['admin:default', 'read:ann-*'],
  eve: ['admin:sales'],
});
const STEP = { predicate: `${EX}knows` };
const ASYNC = { prefer: 'respond-async' };
const INSERT = 'INSERT DATA { <a:s> <a:p> 1 }';
const names = ({ json }) => json.map(({ name }) => name);

test('into needs write on its target, and a refusal does not tell whether that exists', async (t) => {
  const { postJson, send } = await serve(t, database, { tokens });
  const into = (name, more) =>
    postJson(`/olap/reify?into=${name}`, STEP, { ...bearer('ann'), ...more });
  for (const name of ['salaries', 'nothing', 'default']) {
    for (const more of [{}, ASYNC, { 'if-none-match': '*' }, { 'if-match': '*' }]) {
      const { status, json } = await into(name, more);
      const detail = `The token "ann" may not write to the dataset "${name}". Its rights: read:default, write:ann-*.`;
      assert.deepEqual([status, json.detail], [403, detail]);
    }
  }
  assert.deepEqual([(await into('ann-1')).status, (await into('ann-1')).status], [201, 409]);
  assert.equal((await send('DELETE', '/datasets/ann-1', bearer('ann'))).status, 204);
});

test('a job is seen by the readers of its source and target, and deleted by its owner or an admin', async (t) => {
  const { postJson, send, get } = await serve(t, database, { tokens });
  t.after(() => database.dropDataset('ann-2'));
  const start = async (search = '') => {
    const { headers } = await postJson(`/olap/reify${search}`, STEP, {
      ...bearer('ann'),
      ...ASYNC,
    });
    await until(async () => (await get(headers.location, bearer('ann'))).json.expires);
    return headers.location;
  };
  const statuses = async (method, path, ...clients) => {
    const all = [];
    for (const name of clients) all.push((await send(method, path, bearer(name))).status);
    return all;
  };
  const [plain, kept] = [await start(), await start('?into=ann-2')];
  assert.deepEqual(await statuses('GET', `${plain}/result`, 'eve', 'bob'), [404, 200]);
  assert.deepEqual(await statuses('GET', kept, 'eve', 'bob', 'ops'), [404, 404, 200]);
  assert.deepEqual(
    (await get('/jobs', bearer('bob'))).json.map(({ client }) => client),
    ['ann'],
  );
  assert.match((await get('/metrics', bearer('bob'))).text, /^quadcube_jobs\S+ 1$/m);
  assert.deepEqual(await statuses('DELETE', plain, 'eve', 'bob', 'ann'), [404, 403, 204]);
  assert.deepEqual(await statuses('DELETE', kept, 'ops'), [204]);
});

test('a running query is seen by the readers of its dataset, and cancelled by its owner or an admin', async (t) => {
  const { query, send, get } = await serve(t, database, { tokens });
  for (const canceller of ['ann', 'ops']) {
    const answer = query(ENDLESS, '', bearer('ann'));
    const { id, client } = await until(async () => (await get('/queries', bearer('bob'))).json[0]);
    assert.equal(client, 'ann');
    assert.deepEqual((await get('/queries', bearer('eve'))).json, []);
    assert.match((await get('/metrics', bearer('eve'))).text, /^quadcube_running_queries 0$/m);
    const cancel = async (name) => (await send('DELETE', `/queries/${id}`, bearer(name))).status;
    assert.deepEqual(
      [await cancel('eve'), await cancel('bob'), await cancel(canceller)],
      [404, 403, 204],
    );
    assert.equal((await answer).status, 503);
  }
});

test('a pattern fits whole names, and only * in it is special', async (t) => {
  const rights = ['write:a.b', 'write:x*y*y', 'write:pp*pq'];
  const { send } = await serve(t, database, { tokens: tokensWith({ ann: rights }) });
  const put = async (name) => (await send('PUT', `/datasets/${name}`, bearer('ann'))).status;
  for (const name of ['a-b', 'A.b', 'a.bc', 'za.b', 'xy', 'xyyz', 'ppq'])
    assert.equal(await put(name), 403, name);
  for (const name of ['a.b', 'xyy', 'x1y2y', 'pppq']) {
    assert.equal(await put(name), 201, name);
    await database.dropDataset(name);
  }
});

test('tokens have the rights of anonymous clients too, but a wrong one has none', async (t) => {
  const { get } = await serve(t, database, { tokens, anonymous: ['read:sales'] });
  assert.deepEqual(names(await get('/datasets')), ['sales']);
  assert.deepEqual(names(await get('/datasets', basic('bob'))), ['default', 'sales']);
  assert.deepEqual((await get('/rights', basic('bob'))).json, {
    client: 'bob',
    rights: ['write:default', 'read:sales'],
    readOnly: false,
  });
  assert.match((await get('/datasets', bearer('typo'))).json.detail, /The token is wrong/);
  assert.equal(
    (await get('/datasets', { authorization: `Bearer ${tokens.bob.hash}` })).status,
    401,
  );
  for (const path of ['/datasets/salaries', '/datasets/nothing', '/jobs/none'])
    assert.equal((await get(path)).status, 401, path);
});

test('anonymous holds on loopback without any token, and lets no strange page write', async (t) => {
  const anonymous = ['read:sales', 'write:default'];
  const { get, send, update } = await serve(t, database, { anonymous, cors: ['*'] });
  assert.equal((await get('/datasets/salaries')).status, 404);
  assert.match(
    (await send('DELETE', '/datasets/sales')).json.detail,
    /An anonymous client may not/,
  );
  assert.equal((await update(INSERT, '', { via: 'proxy' })).status, 200);
  assert.equal((await update(INSERT, '', { origin: 'https://other.example' })).status, 403);
});

test('the challenge offers only Basic, since Jena sends no password if offered Bearer', async (t) => {
  const { get } = await serve(t, database, { tokens });
  const offer = async (headers) => (await get('/sparql', headers)).headers['www-authenticate'];
  assert.equal(await offer(), 'Basic realm="Quadcube"');
  assert.equal(await offer({ 'x-requested-with': 'fetch' }), 'Bearer realm="Quadcube"');
});

test('a server whose last token was deleted stays locked', async (t) => {
  assert.equal((await (await serve(t, database, { tokens: {} })).get('/data')).status, 401);
});

test('the log names who wrote, and holds no token', async (t) => {
  const { log, update, query, postJson } = await serve(t, database, { tokens });
  t.after(() => database.dropDataset('ann-3'));
  await query('ASK {}', '', bearer('bob'));
  await update(INSERT, '', bearer('ann'));
  await update(INSERT, '', basic('bob'));
  await postJson('/olap/reify?into=ann-3', STEP, { ...bearer('ann'), ...ASYNC });
  await until(() => log.length >= 3);
  assert.deepEqual(
    log
      .map(
        ({ msg, client, dataset, status, outcome }) =>
          `${msg} ${client} ${dataset} ${status ?? outcome}`,
      )
      .sort(),
    ['write ann ann-3 202', 'write ann ann-3 succeeded', 'write bob default 200'],
  );
  assert.doesNotMatch(JSON.stringify(log), /secret-of/);
});

test("rights hold in an app that is mounted, whatever its host's path is called", async () => {
  const app = express().use('/:name', createApp(database, { tokens, logLevel: 'silent' }));
  await request(app).get('/sales/data').expect(401);
  await request(app).get('/sales/data').set(bearer('eve')).expect(404);
  await request(app).get('/sales/data').set(bearer('ann')).expect(200);
});

test('wrong settings are refused by their place, and no secret is quoted', () => {
  const ann = { hash: hashOf('a'), rights: ['read'] };
  for (const [options, message] of [
    [{ tokens: [ann] }, /tokens must give each name/],
    [{ tokens: null }, /tokens must give each name/],
    [{ tokens: { ann: 'sesame' } }, /tokens\.ann must have the keys hash and rights/],
    [{ tokens: { ann: { ...ann, expires: 1 } } }, /and no others/],
    [{ tokens: { ann: { ...ann, hash: 'sesame' } } }, /tokens\.ann\.hash must be "sha256:"/],
    [{ tokens: { ann: { ...ann, hash: hashOf('') } } }, /empty token/],
    [{ tokens: { ann: { ...ann, rights: ['raed'] } } }, /tokens\.ann\.rights: "raed" is no right/],
    [{ tokens: { ann: { ...ann, rights: ['write:'] } } }, /"write:" is no right/],
    [{ tokens: { ann: { ...ann, rights: { read: 'a' } } } }, /must be a list/],
    [{ tokens: { ann, bob: ann } }, /tokens\.bob has the same hash as tokens\.ann/],
    [{ tokens: { anonymous: ann } }, /cannot name a token/],
    [{ tokens: { ann }, token: 'a' }, /is tokens\.ann too/],
    [{ anonymous: ['none'] }, /nobody could do anything/],
    [{ anonymous: ['none', 'read'] }, /"none" is no right/],
    [{ anonymous: ['read'], token: 'a', protectReads: true }, /protect-reads leaves/],
  ]) {
    const fits = (error) => message.test(error.message) && !error.message.includes('sesame');
    assert.throws(() => createApp(database, options), fits, `${message}`);
  }
});
