import { allowedUrl } from '#dist/engine/remote/access.js';
import { allowedFetch } from '#dist/engine/remote/allowed-fetch.js';
import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { mockServer } from '../../support/loopback.js';

const FORBIDDEN = { code: 'forbidden', message: /--allow-remote/ };
const greet = (_, response) => response.end('hello');
const redirect = (status, location) => (_, response) =>
  response.writeHead(status, { location }).end();

test('a host allows all its ports, and host:port only that one', () => {
  const allowed = ['A.example', 'b.example:443', '[::1]:81'];
  for (const url of ['http://a.example:9/', 'https://B.example/x', 'http://[0::1]:81'])
    assert.equal(allowedUrl(url, allowed).href, new URL(url).href);
  const others = [
    'http://b.example/',
    'http://x.a.example',
    'http://a.example@c.example',
    'ftp://a.example',
    'file:///x',
    'x',
  ];
  for (const url of others) assert.throws(() => allowedUrl(url, allowed), FORBIDDEN, url);
});

test('a busy server is left alone while it asks to be, and the signal ends the wait', async (t) => {
  const controller = new AbortController();
  const { host, url, requests } = await mockServer(t, (_, response) =>
    response.writeHead(429, { 'retry-after': 50 }).end(() => setTimeout(stop, 50)),
  );
  const stop = () => controller.abort(new Error('stopped'));
  await assert.rejects(
    allowedFetch({ hosts: [host] })(url, { signal: controller.signal }),
    /stopped/,
  );
  assert.equal(requests.length, 1);
});

test('an entry that is not a host is refused', async () => {
  for (const entry of ['http://a.example', 'a.example/sparql', '*', '', 'a.example:99999'])
    await assert.rejects(openDatabase({ allowRemote: [entry] }), { code: 'invalid' }, entry);
});

test('a host that is not listed gets no request, not even by a redirect', async (t) => {
  const other = await mockServer(t, greet);
  const listed = await mockServer(t, redirect(302, other.url));
  await assert.rejects(allowedFetch({ hosts: [] })(other.url), FORBIDDEN);
  await assert.rejects(allowedFetch({ hosts: [listed.host] })(listed.url), FORBIDDEN);
  assert.deepEqual([listed.requests.length, other.requests.length], [1, 0]);
});

test('a redirect keeps the body but for 303, and leaves credentials behind', async (t) => {
  const target = await mockServer(t, greet);
  for (const status of [301, 307, 303]) {
    const { url } = await mockServer(t, redirect(status, `${target.url}/new`));
    const init = { method: 'POST', body: 'query' };
    const headers = new Map([[url, { authorization: 'Bearer x' }]]);
    const response = await allowedFetch({ hosts: ['127.0.0.1'], headers })(url, init);
    assert.deepEqual([response.url, await response.text()], [`${target.url}/new`, 'hello']);
  }
  assert.deepEqual(
    target.requests.map(({ method, body, headers }) => [method, body, headers.authorization]),
    [
      ['POST', 'query', undefined],
      ['POST', 'query', undefined],
      ['GET', '', undefined],
    ],
  );
});

test('a loop of redirects ends', async (t) => {
  const { host, url } = await mockServer(t, redirect(302, '/'));
  await assert.rejects(allowedFetch({ hosts: [host] })(url), {
    code: 'remote',
    message: /redirects more/,
  });
});

test('the bound on a body holds after decompression', async (t) => {
  const { host, url } = await mockServer(t, (_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('x'.repeat(10_000))),
  );
  assert.equal((await (await allowedFetch({ hosts: [host] }, 10_000)(url)).text()).length, 10_000);
  await assert.rejects((await allowedFetch({ hosts: [host] }, 9999)(url)).text(), {
    code: 'too-large',
  });
});
