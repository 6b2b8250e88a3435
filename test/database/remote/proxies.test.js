// The names under .invalid are only ever handed to a mock proxy, and never looked up.
import { proxiesOf, proxyFor } from '#dist/engine/remote/proxies.js';
import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerOf } from '../../support/library.js';
import { mockServer } from '../../support/loopback.js';

for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];

const askAt = (url) => `ASK { SERVICE <${url}> { ?s ?p ?o } }`;

function answer({ url }, response) {
  if (url.includes('/away')) response.writeHead(302, { location: 'http://other.invalid/' });
  response.end(url.endsWith('.ttl') ? '<#s> <urn:p> 1 .' : '{"results":{"bindings":[{}]}}');
}

test('requests go through the proxy that the environment names', async (t) => {
  const [proxy, near] = [await mockServer(t, answer), await mockServer(t, answer)];
  const tunnels = [];
  proxy.server.on('connect', ({ url, headers }, socket) => {
    tunnels.push([url, headers['proxy-authorization'], headers.authorization]);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  process.env.HTTP_PROXY = process.env.HTTPS_PROXY = `http://ann:s3cret@${proxy.host}`;
  const asAnn = `Basic ${btoa('ann:s3cret')}`;
  const database = await openDatabase({
    workers: 1,
    allowRemote: ['data.invalid', near.host],
    remoteCredentials: { 'data.invalid': { token: 'only-over-tls' } },
  });
  t.after(() => database.close());
  const dataset = database.dataset();

  await t.test('HTTP as a request for the whole URL', async () => {
    assert.equal(await answerOf(dataset, askAt('http://data.invalid/sparql')), true);
    await dataset.update('LOAD <http://data.invalid/a.ttl>');
    assert.equal(await answerOf(dataset, 'ASK { <http://data.invalid/a.ttl#s> ?p 1 }'), true);
    assert.deepEqual(
      proxy.requests
        .splice(0)
        .map(({ url, headers }) => [
          url.split('?')[0],
          headers.host,
          headers['proxy-authorization'],
          headers.authorization,
        ]),
      ['sparql', 'a.ttl'].map((path) => [
        `http://data.invalid/${path}`,
        'data.invalid',
        asAnn,
        undefined,
      ]),
    );
  });

  await t.test("HTTPS as a tunnel, whose proxy sees none of the host's credentials", async () => {
    const { message } = await answerOf(dataset, askAt('https://data.invalid/')).catch((e) => e);
    assert.match(message, /through the proxy 127\.0\.0\.1:\d+: .*403/);
    assert.doesNotMatch(message, /s3cret/);
    assert.deepEqual(tunnels, [['data.invalid:443', asAnn, undefined]]);
  });

  await t.test('loopback is reached directly', async () => {
    assert.equal(await answerOf(dataset, askAt(near.url)), true);
    assert.deepEqual([near.requests.length, proxy.requests.length], [1, 0]);
  });

  await t.test('the list of hosts decides by the target', async () => {
    for (const url of ['http://other.invalid/', proxy.url, 'http://data.invalid/away'])
      await assert.rejects(answerOf(dataset, askAt(url)), { code: 'forbidden' });
    assert.equal(proxy.requests.length, 1);
  });
});

test('NO_PROXY names domains, addresses, ranges and ports', () => {
  const isDirect = (url, no_proxy) =>
    !proxyFor(new URL(url), proxiesOf({ http_proxy: 'proxy.invalid:3128', no_proxy }));
  for (const [url, direct, proxied] of [
    [
      'http://a.b.invalid',
      ['*', 'b.invalid', '.B.invalid', '*.b.invalid', 'x, a.b.invalid:80'],
      ['', '.id', 'x.b.invalid', 'b.invalid:81'],
    ],
    [
      'http://192.0.2.7:81',
      ['192.0.2.7', '192.0.2.0/24', '192.0.2.7:81'],
      ['2.7', '192.0.2.0/30', '192.0.2.0/99', '::1'],
    ],
    ['http://[2001:db8::1]', ['2001:db8::1', '[2001:db8::1]:80', '2001:db8::/32'], ['::1']],
  ]) {
    for (const entry of direct) assert.ok(isDirect(url, entry), `${url} ${entry}`);
    for (const entry of proxied) assert.ok(!isDirect(url, entry), `${url} ${entry}`);
  }
  assert.ok(isDirect('https://a.invalid', ''));
  const socks = proxiesOf({ HTTPS_PROXY: 'socks5://ann:s3cret@proxy.invalid' });
  assert.throws(() => proxyFor(new URL('https://a.invalid'), socks), {
    message: 'HTTPS_PROXY is not the http or https URL of a proxy.',
  });
});
