import assert from 'node:assert/strict';
import { test } from 'node:test';
import request from 'supertest';
import { appOf } from '#dist/http/app.js';
import { Service } from '#dist/http/service.js';
import { answerTo, EX, serve, testDatabase } from '../support/http-server.js';

const database = await testDatabase();
const STEP = { predicate: `${EX}knows` };
const BEARER = { authorization: 'Bearer open:sesame' };
const basic = (password) => ({ authorization: `Basic ${btoa(`anyone:${password}`)}` });

/** The distinct statuses that every kind of write gets. */
async function writes({ send, update, postJson }, headers = {}) {
  const turtle = { ...headers, 'content-type': 'text/turtle' };
  const form = { ...headers, 'content-type': 'application/x-www-form-urlencoded' };
  const answers = [
    await update('INSERT DATA { <a:s> <a:p> 1 }', '', headers),
    await send('POST', '/sparql', form, 'update=DELETE DATA { <a:s> <a:p> 1 }'),
    await send('PUT', '/data?graph=a:g', turtle, '<a:s> <a:p> 1 .'),
    await send('POST', '/data?graph=a:g', turtle, '<a:s> <a:p> 2 .'),
    await send('DELETE', '/data?graph=a:g', headers),
    await send('PUT', '/data/g', turtle, '<a:s> <a:p> 1 .'),
    await send('DELETE', '/data/g', headers),
    await send('PUT', '/datasets/x', headers),
    await postJson('/olap/reify?into=x&replace=true', STEP, headers),
    await send('DELETE', '/datasets/x', headers),
  ];
  return [...new Set(answers.map(({ status }) => (status < 300 ? 'done' : status)))];
}

test('on loopback, writes are open', async (t) => {
  assert.deepEqual(await writes(await serve(t, database)), ['done']);
});

test('without a token, writes are refused through a proxy and on a public address', async (t) => {
  const server = await serve(t, database);
  assert.deepEqual(await writes(server, { 'x-forwarded-for': '192.0.2.1' }), [403]);
  const exposed = appOf(new Service(database, {}, { exposed: true }));
  const { body } = await request(exposed).put('/datasets/x').expect(403);
  assert.match(body.detail, /token/);
  await request(exposed).get('/queries').expect(403);
  await request(exposed).get('/datasets').set('Host', 'any.example').expect(200);
});

test('with a token, writes need it and reads do not', async (t) => {
  const server = await serve(t, database, { token: 'open:sesame' });
  for (const headers of [{}, { authorization: 'Bearer open' }, basic('sesame')])
    assert.deepEqual(await writes(server, headers), [401]);
  for (const headers of [BEARER, basic('open:sesame')])
    assert.deepEqual(await writes(server, headers), ['done']);
  assert.match((await server.get('/queries')).headers['www-authenticate'], /Basic.*Bearer/);
  assert.equal((await server.query('ASK {}')).status, 200);
  assert.equal((await server.postJson('/olap/reify', STEP)).status, 200);
});

test("only a writer may cancel a writer's job", async (t) => {
  const { postJson, send } = await serve(t, database, { token: 'open:sesame' });
  const start = async (headers) =>
    (await postJson('/olap/reify', STEP, { prefer: 'respond-async', ...headers })).headers.location;
  assert.equal((await send('DELETE', await start({}))).status, 204);
  assert.equal((await send('DELETE', await start(BEARER))).status, 401);
  assert.equal((await send('DELETE', await start(BEARER), BEARER)).status, 204);
});

test('protect-reads leaves only the health check open', async (t) => {
  const { get } = await serve(t, database, { token: 'open:sesame', protectReads: true });
  for (const path of ['/sparql', '/sparql?query=ASK{}', '/data', '/datasets', '/jobs', '/metrics'])
    assert.deepEqual([(await get(path)).status, (await get(path, BEARER)).status], [401, 200]);
  assert.equal((await get('/health')).status, 200);
});

test('read-only refuses writes even with the token', async (t) => {
  const server = await serve(t, database, { readOnly: true, token: 'open:sesame' });
  assert.deepEqual(await writes(server, BEARER), [403]);
  assert.equal((await server.get('/queries', BEARER)).status, 200);
});

test('on loopback an unknown Host is refused', async (t) => {
  const { get } = await serve(t, database, { allowHost: ['KG.example'] });
  for (const host of ['localhost:1', '[::1]:1', '127.0.0.1', 'kg.example:80'])
    assert.equal((await get('/datasets', { host })).status, 200, host);
  for (const host of ['other.example', 'localhost.other.example'])
    assert.match((await get('/datasets', { host })).json.detail, /allow-host/);
});

test('a page of another origin can neither read nor write', async (t) => {
  const server = await serve(t, database, { cors: ['https://named.example'] });
  for (const headers of [
    { origin: 'https://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' },
  ]) {
    assert.deepEqual(await writes(server, headers), [403]);
    const answer = await server.get('/data', headers);
    assert.deepEqual(
      [answer.status, answer.headers['access-control-allow-origin']],
      [403, undefined],
    );
  }
  assert.deepEqual(await writes(server, { origin: server.url }), ['done']);
});

test('a page that cors names gets its preflight without credentials, and may write', async (t) => {
  const origin = 'https://named.example';
  const server = await serve(t, database, {
    cors: [`${origin}/`],
    token: 'open:sesame',
    protectReads: true,
  });
  const { status, headers } = await server.send('OPTIONS', '/sparql', {
    origin,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization',
  });
  assert.deepEqual(
    [
      status,
      ...['origin', 'methods', 'headers'].map((name) => headers[`access-control-allow-${name}`]),
    ],
    [204, origin, 'GET, HEAD, POST', 'authorization'],
  );
  assert.equal(
    (await server.get('/data', { origin })).headers['access-control-allow-origin'],
    origin,
  );
  assert.deepEqual(await writes(server, { origin, ...BEARER }), ['done']);
});

test('cors * lets any page read, and write only with a Bearer token', async (t) => {
  const page = { origin: 'https://other.example' };
  const open = await serve(t, database, { cors: ['*'] });
  assert.equal((await open.get('/data', page)).headers['access-control-allow-origin'], '*');
  assert.deepEqual(await writes(open, page), [403]);
  const locked = await serve(t, database, { cors: ['*'], token: 'open:sesame' });
  assert.deepEqual(await writes(locked, { ...page, ...basic('open:sesame') }), [401]);
  assert.deepEqual(await writes(locked, { ...page, ...BEARER }), ['done']);
});

test('a connection that offered an upgrade is not kept after an early refusal', async (t) => {
  const { begin } = await serve(t, database, { token: 'open:sesame' });
  const headers = { 'content-type': 'text/turtle', 'content-length': 100 };
  const connectionAfter = async (more) => {
    const outgoing = begin('PUT', '/data?graph=a:g', { ...headers, ...more });
    outgoing.flushHeaders();
    const { status, headers: answered } = await answerTo(outgoing);
    outgoing.destroy();
    assert.equal(status, 401);
    return answered.connection;
  };
  assert.equal(await connectionAfter({ connection: 'keep-alive' }), 'keep-alive');
  assert.equal(await connectionAfter({ connection: 'Upgrade', upgrade: 'h2c' }), 'close');
});
