import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, quadcube } from '../../support/command-line.js';
import { answerOf } from '../../support/library.js';
import { mockServer, ownServer } from '../../support/loopback.js';

const SECRET = 's3cret/+word';
const answer = ({ url }, response) =>
  response.end(url.endsWith('.ttl') ? '<urn:s> <urn:p> 1 .' : '{"results":{"bindings":[{}]}}');
const askAt = (url) => `ASK { SERVICE <${url}> { ?s ?p ?o } }`;

async function datasetFor(t, remoteCredentials) {
  const database = await openDatabase({
    workers: 1,
    allowRemote: ['127.0.0.1'],
    remoteCredentials,
  });
  t.after(() => database.close());
  return database.dataset();
}

test('each host gets its own credentials from SERVICE and LOAD, and a redirect carries none', async (t) => {
  const [basic, bare] = [await mockServer(t, answer), await mockServer(t, answer)];
  const redirecting = (target) =>
    mockServer(t, ({ url }, response) =>
      response.writeHead(307, { location: target.url + url }).end(),
    );
  const [keyed, bearer] = [await redirecting(bare), await redirecting(basic)];
  const dataset = await datasetFor(t, {
    [keyed.host]: { headers: { 'X-Api-Key': SECRET } },
    [bearer.url]: { token: SECRET },
    [basic.host]: { user: 'änn', password: 'a:b' },
    [`https://${bare.host}`]: { token: 'only over TLS' },
  });
  for (const { url } of [keyed, bearer]) {
    assert.equal(await answerOf(dataset, askAt(url)), true);
    await dataset.update(`LOAD <${url}/a.ttl>`);
  }
  const seen = ({ requests }) =>
    requests.map(({ headers }) => [headers.authorization, headers['x-api-key']]);
  assert.deepEqual(seen(keyed), Array(2).fill([undefined, SECRET]));
  assert.deepEqual(seen(bare), Array(2).fill([undefined, undefined]));
  assert.deepEqual(seen(bearer), Array(2).fill([`Bearer ${SECRET}`, undefined]));
  assert.deepEqual(seen(basic), Array(2).fill(['Basic w6RubjphOmI=', undefined]));
});

test('no error shows a secret, even if the other server repeats it', async (t) => {
  const { host, url } = await mockServer(t, ({ url, headers }, response) => {
    const status = url.endsWith('.ttl') ? 200 : 401;
    const padding = url.startsWith('/long') ? '.'.repeat(487) : '';
    response.writeHead(status).end(`${padding}<${headers.authorization}> <urn:p> 1 .`);
  });
  const dataset = await datasetFor(t, { [host]: { token: SECRET } });
  for (const [attempt, expected] of [
    [() => answerOf(dataset, askAt(url)), /status 401.*remoteCredentials.*Bearer …/],
    [() => answerOf(dataset, askAt(`${url}/long`)), /status 401/],
    [() => answerOf(dataset, askAt(`http://ann:s3cret@${host}`)), /may not hold a user name/],
    [() => dataset.update(`LOAD <${url}/a.ttl>`), /Syntax error/],
  ]) {
    const { message } = await attempt().catch((error) => error);
    assert.match(message, expected);
    assert.doesNotMatch(message, /s3c/);
  }
});

test('credentials that cannot be used are refused, without being shown', async () => {
  for (const [remoteCredentials, expected] of [
    [{ 'b.example': { token: SECRET } }, /b\.example, which --allow-remote does not allow/],
    [{ 'a.example/sparql': { token: SECRET } }, /without a path/],
    [{ 'https://ann:s3cret@a.example': { token: SECRET } }, /without a path or user/],
    [{ 'a.example': SECRET }, /must hold a token/],
    [{ 'a.example': { password: SECRET } }, /must hold a token/],
    [{ 'a.example': { token: SECRET, user: 'ann' } }, /must hold a token/],
    [{ 'a.example': { token: `${SECRET}\nx: y` } }, /header cannot/],
    [{ 'a.example': { token: 'a' }, 'https://A.example:443': { token: 'b' } }, /twice/],
  ]) {
    const options = { allowRemote: ['a.example'], remoteCredentials };
    const { code, message } = await openDatabase(options).catch((error) => error);
    assert.equal(code, 'invalid');
    assert.match(message, expected);
    assert.doesNotMatch(message, /s3c/);
  }
});

test('a configuration file opens a protected server', async (t) => {
  const peer = await ownServer(t, { token: SECRET, protectReads: true });
  const endpoint = peer.endpointOf(peer.database.dataset());
  const { host } = new URL(endpoint);
  const cwd = folderWith(t, {
    'a.nt': '',
    'a.yaml': `allowRemote: ${host}\nremoteCredentials:\n  ${host}:\n    token: ${SECRET}\n`,
  });
  const query = `SELECT ?n { SERVICE <${endpoint}> { BIND(7 AS ?n) } }`;
  const args = ['query', 'a.nt', '--config', 'a.yaml', '--format', 'csv', '-e', query];
  const { stdout, stderr } = await quadcube(args, { cwd });
  assert.equal(stdout, 'n\r\n7\r\n', stderr);
});
