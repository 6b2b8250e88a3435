import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { request } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { parse } from 'yaml';
import { configure } from '#dist/cli/configuration/configure.js';
import { readTlsFiles } from '#dist/http/tls.js';
import { folderWith, quadcube, ROOT, serve } from '../support/command-line.js';
import { answerTo, clientOf } from '../support/http-server.js';
import { hashOf } from '../support/tokens.js';

test('a token that the command makes opens the server, and the file keeps all else', async (t) => {
  const before = '# Ours.\ntoken: 0123 # as typed\n';
  const cwd = folderWith(t, { 'team.yaml': before });
  const path = join(cwd, 'team.yaml');
  chmodSync(path, 0o640);
  const make = (...args) => quadcube(['token', 'ann', ...args, '--config', 'team.yaml'], { cwd });
  const old = (await make('admin')).stdout.trim();
  const again = await make('read');
  assert.deepEqual([again.status, again.stdout], [2, '']);
  assert.match(again.stderr, /has a token "ann"\. --replace/);
  const token = (await make('write:ann-*', '--replace')).stdout.trim();
  assert.equal(
    readFileSync(path, 'utf8'),
    `${before}tokens:\n  ann:\n    hash: ${hashOf(token)}\n    rights: [write:ann-*]\n`,
  );
  assert.deepEqual([statSync(path).mode & 0o777, readdirSync(cwd)], [0o640, ['team.yaml']]);

  const { url, greeting } = await serve(t, ['--config', path]);
  assert.match(greeting, /knows 1 named token\. .* without a token: none/);
  const put = async (name, secret) =>
    (await clientOf(url).send('PUT', `/datasets/${name}`, { authorization: `Bearer ${secret}` }))
      .status;
  assert.deepEqual(
    [
      await put('ann-1', old),
      await put('ann-1', token),
      await put('b', token),
      await put('b', '0123'),
    ],
    [401, 201, 403, 201],
  );
});

test('a JSON file stays JSON, and without a file the lines to add are shown', async (t) => {
  const cwd = folderWith(t, { 'team.json': '{"port": 1}' });
  const made = await quadcube(['token', 'ann', 'read'], {
    cwd,
    env: { QUADCUBE_CONFIG: 'team.json' },
  });
  const tokensOf = ({ stdout }) => ({ ann: { hash: hashOf(stdout.trim()), rights: ['read:*'] } });
  assert.deepEqual(JSON.parse(readFileSync(join(cwd, 'team.json'))), {
    port: 1,
    tokens: tokensOf(made),
  });
  const shown = await quadcube(['token', 'ann', 'read']);
  assert.deepEqual(parse(shown.stderr.split('\n\n')[1]), { tokens: tokensOf(shown) });
});

test('tokens are JSON in a variable, and a key without entries is still set', async (t) => {
  const folder = folderWith(t, { 'empty.yaml': 'tokens:\n  # ann left\n' });
  assert.deepEqual(await configure({ config: join(folder, 'empty.yaml') }, {}), { tokens: {} });
  assert.deepEqual(await configure({}, { QUADCUBE_TOKENS: '{"a": {}}' }), { tokens: { a: {} } });
  await assert.rejects(
    configure({}, { QUADCUBE_TOKENS: 'sesame' }),
    /TOKENS must be a mapping[^:]*it\.$/,
  );
});

const keyOf = (more) =>
  generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
    ...more,
  });
const cwd = folderWith(
  { after },
  {
    'key.pem': keyOf(),
    'other.pem': keyOf(),
    'locked.pem': keyOf({ cipher: 'aes-128-cbc', passphrase: 'sesame' }),
  },
);
const CERTIFY =
  'req -x509 -key key.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -out cert.pem';
const skip = spawnSync('openssl', CERTIFY.split(' '), { cwd }).status !== 0 && 'needs openssl';

test(
  'with a certificate the server speaks HTTPS, says so in its URLs, and stops on time',
  { skip },
  async (t) => {
    const { url, stop } = await serve(t, ['--tls-cert', 'cert.pem', '--tls-key', 'key.pem'], {
      cwd,
    });
    assert.match(url, /^https:\/\/127/);
    const ca = readFileSync(join(cwd, 'cert.pem'));
    const send = (method, path) =>
      answerTo(request(url + path, { method, ca, agent: false }).end());
    assert.ok((await send('GET', '/sparql')).text.includes(`sd:endpoint <${url}/sparql>`));
    assert.equal(
      new URL((await send('PUT', '/datasets/a')).headers.location, url).href,
      `${url}/datasets/a`,
    );
    const { port } = new URL(url);
    const program = [process.execPath, join(ROOT, 'docker/health-check.js')];
    assert.equal((await quadcube([], { program, env: { QUADCUBE_PORT: port } })).status, 0);

    const silent = connect(port, '127.0.0.1').on('error', () => {});
    await once(silent, 'connect');
    assert.equal((await stop()).status, 0);
  },
);

test('a wrong certificate or key is named, with what is wrong', { skip }, () => {
  for (const [cert, key, message] of [
    ['cert.pem', undefined, /go together/],
    ['none.pem', 'key.pem', /Cannot read the tls-cert .*none\.pem: no such file/],
    ['key.pem', 'cert.pem', /key\.pem holds no certificate/],
    ['cert.pem', 'cert.pem', /cert\.pem holds no private key/],
    ['cert.pem', 'locked.pem', /has a passphrase/],
    ['cert.pem', 'other.pem', /other\.pem is not the key of/],
  ])
    assert.throws(
      () => readTlsFiles({ tlsCert: join(cwd, cert), tlsKey: key && join(cwd, key) }),
      message,
    );
});
