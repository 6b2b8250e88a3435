import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { holdTimers } from '../support/clock.js';
import {
  BOUNDLESS,
  ENDLESS,
  answerTo,
  search,
  serve,
  testDatabase,
  until,
} from '../support/http-server.js';

const database = await testDatabase();
const QUERY = { 'content-type': 'application/sparql-query' };

const running = (server, count) =>
  until(async () => {
    const { json } = await server.get('/queries');
    return json.length === count && json;
  });

/** Resolves once the answer has begun, and reads none of it. */
async function neverRead(server) {
  const [response] = await once(server.begin('POST', '/sparql', QUERY).end(BOUNDLESS), 'response');
  return response;
}

test('a body that is too large is refused by its length, while it arrives, or once unpacked', async (t) => {
  const { query } = await serve(t, database, { maxBodySize: 1000 });
  const text = `ASK {} #${'x'.repeat(5000)}`;
  for (const { status, json } of [
    await query(text),
    await query(text, '', { 'transfer-encoding': 'chunked' }),
    await query(gzipSync(text), '', { 'content-encoding': 'gzip' }),
  ]) {
    assert.equal(status, 413);
    assert.match(json.detail, /1000 bytes.*max-body-size/);
  }
  assert.equal((await query(text.slice(0, 1000))).status, 200);
});

test('a client that reads only after it has sent all still learns why it was refused', async (t) => {
  const { url } = await serve(t, database);
  const body = 'oops\n'.repeat(8_000_000);
  const head = `Content-Type: text/turtle\r\nContent-Length: ${body.length}\r\nConnection: close`;
  const socket = connect(new URL(url).port, '127.0.0.1');
  await promisify(socket.write).call(socket, `POST /data HTTP/1.0\r\n${head}\r\n\r\n${body}`);
  assert.match((await socket.toArray()).join(''), /^HTTP.1.1 400.*line 1/s);
});

test('a URL that is too long is told to use POST', async (t) => {
  const { get } = await serve(t, database);
  const { status, json } = await get(`/sparql${search({ query: 'x'.repeat(2 ** 20) })}`);
  assert.equal(status, 431);
  assert.match(json.detail, /POST/);
});

test("a request may shorten the server's timeout, but not lengthen it", async (t) => {
  const { query } = await serve(t, database, { timeout: 0.2 });
  for (const [asked, applied] of [
    [0.05, 0.05],
    [100, 0.2],
    [0, 0.2],
  ]) {
    const { status, json } = await query(ENDLESS, `?timeout=${asked}`);
    assert.equal(status, 503);
    assert.ok(json.detail.includes(`timeout of ${applied} s`), json.detail);
  }
});

test('a running query is listed and can be cancelled, and overload is refused at once', async (t) => {
  const server = await serve(t, database, { maxQueries: 1 });
  const answer = server.query(ENDLESS);
  const [{ id, kind, dataset, text }] = await running(server, 1);
  assert.deepEqual([kind, dataset, text.slice(0, 50)], ['query', 'default', ENDLESS.slice(0, 50)]);

  const refused = await server.query('ASK {}');
  assert.deepEqual([refused.status, refused.headers['retry-after']], [503, '5']);
  assert.match(refused.json.detail, /max-queries/);
  assert.equal((await server.get('/health')).status, 200);

  assert.equal((await server.send('DELETE', `/queries/${id}`)).status, 204);
  assert.deepEqual([(await answer).json.code, (await answer).json.requestId], ['cancelled', id]);
  assert.equal((await server.send('DELETE', `/queries/${id}`)).status, 404);
  assert.equal((await server.query('ASK {}')).json.boolean, true);
});

test('closed connections free the workers', async (t) => {
  const server = await serve(t, database, { timeout: 0 });
  const requests = [ENDLESS, ENDLESS, BOUNDLESS].map((text) =>
    server
      .begin('POST', '/sparql', QUERY)
      .on('error', () => {})
      .on('response', () => {})
      .end(text),
  );
  await running(server, 3);
  for (const request of requests) request.destroy();
  await running(server, 0);
  assert.equal((await server.query('ASK {}')).json.boolean, true);
});

test('clients that never read hold no worker', async (t) => {
  const server = await serve(t, database, { timeout: 0 });
  const responses = await Promise.all(Array.from({ length: 4 }, () => neverRead(server)));
  assert.equal((await server.query('ASK {}')).json.boolean, true);
  for (const response of responses) response.destroy();
  await running(server, 0);
});

for (const options of [
  { timeout: 0, stallTimeout: 0.1 },
  { timeout: 2, stallTimeout: 0 },
]) {
  test(`a client that never reads is cut off, with ${JSON.stringify(options)}`, async (t) => {
    const server = await serve(t, database, options);
    const runOut = holdTimers(t, 2000);
    const response = await neverRead(server);
    runOut();
    await running(server, 0);
    await assert.rejects(response.toArray(), { code: 'ECONNRESET' });
    assert.match(server.log.find(({ msg }) => msg === 'answer cut short').detail, /timeout/);
  });
}

test('a client that stops sending is cut off', async (t) => {
  const server = await serve(t, database, { stallTimeout: 0.05 });
  const request = server.begin('POST', '/sparql', QUERY);
  request.write('ASK');
  const { status, json } = await answerTo(request);
  assert.equal(status, 408);
  assert.match(json.detail, /stall-timeout/);
});

test('an upload that waits for its client can be cancelled', async (t) => {
  const server = await serve(t, database);
  const request = server.begin('PUT', '/data', { 'content-type': 'text/turtle' });
  request.write('<a:s> ');
  const answer = answerTo(request);
  const [{ id }] = await running(server, 1);
  await server.send('DELETE', `/queries/${id}`);
  assert.equal((await answer).json.code, 'cancelled');
});

test('closing the server aborts what does not finish', async (t) => {
  const server = await serve(t, database, { timeout: 0 });
  const answer = assert.rejects(server.query(ENDLESS), { code: 'ECONNRESET' });
  await running(server, 1);
  await server.close();
  await answer;
});
