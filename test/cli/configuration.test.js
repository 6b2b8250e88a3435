import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { configure } from '#dist/cli/configuration/configure.js';
import { flagOf, SETTINGS } from '#dist/cli/configuration/settings.js';
import { UsageError } from '#dist/cli/failure.js';
import { createProgram } from '#dist/cli/program.js';
import { settingsOf } from '#dist/engine/settings.js';
import { appSettingsOf } from '#dist/http/options.js';
import { folderWith, ROOT } from '../support/command-line.js';

function configured(args, environment = {}) {
  const serve = createProgram().commands.find((command) => command.name() === 'serve');
  assert.deepEqual(serve.parseOptions(args).unknown, []);
  return configure(serve.opts(), environment);
}

const fileOf = (t, content) => join(folderWith(t, { 'my.yaml': content }), 'my.yaml');

const refusal = (message) => (error) => {
  assert.ok(error instanceof UsageError, error.stack);
  assert.match(error.message, message);
  return true;
};

test('a flag beats a variable, which beats the file', async (t) => {
  const file = fileOf(t, 'port: 1\nworkers: 1\nshards: 1\nread-only: true\ncors: [http://a]');
  const environment = { QUADCUBE_CONFIG: file, QUADCUBE_PORT: '2', QUADCUBE_WORKERS: '2' };
  const flags = ['--port', '3', '--no-read-only', '--cors', 'http://b', '--cors', 'http://c'];
  assert.deepEqual(await configured(flags, environment), {
    port: 3,
    workers: 2,
    shards: 1,
    readOnly: false,
    cors: ['http://b', 'http://c'],
  });
});

test('an empty variable, and one that is no setting, count for nothing', async () => {
  assert.deepEqual(await configured([], { QUADCUBE_TOKEN: '', QUADCUBE_TEST_DATA: '/x' }), {});
});

test('values may have units', async () => {
  const environment = {
    QUADCUBE_MAX_BODY_SIZE: '1.5 MiB',
    QUADCUBE_MAX_UPLOAD_SIZE: '2g',
    QUADCUBE_TIMEOUT: '250ms',
    QUADCUBE_JOB_EXPIRY: '2h',
    QUADCUBE_MAX_QUERIES: '4.1M',
    QUADCUBE_ALLOW_REMOTE: 'a.example, b.example:81',
    QUADCUBE_LENIENT: 'Yes',
  };
  assert.deepEqual(await configured([], environment), {
    maxBodySize: 1_572_864,
    maxUploadSize: 2 ** 31,
    timeout: 0.25,
    jobExpiry: 7200,
    maxQueries: 4_100_000,
    allowRemote: ['a.example', 'b.example:81'],
    lenient: true,
  });
});

test('a wrong value is refused by the name under which it was given', async (t) => {
  for (const value of ['', '-1', '1.5', '65536', '0x50', '80 80', '1constructor']) {
    await assert.rejects(configured([`--port=${value}`]), refusal(/^--port must be a whole/));
  }
  await assert.rejects(
    configured([], { QUADCUBE_READ_ONLY: 'ture' }),
    refusal(/^QUADCUBE_READ_ONLY must be true or false, not "ture"\.$/),
  );
  await assert.rejects(
    configured(['--timeout', '1', '--config', fileOf(t, 'timeout: soon')]),
    refusal(/^timeout in .*my\.yaml must be a time/),
  );
});

test('a mistake in the file is named, and its content is not shown', async (t) => {
  const cases = {
    'readonly: true': /Unknown setting readonly\. Nearest: readOnly,/,
    'readOnly: true\nread-only: false': /sets readOnly twice/,
    'port: 1\nport: 2': /line 2, column 1/,
    'port: 1\ntoken: "secret': /^(?!.*secret).*line 2/s,
    'token: [secret]': /^token in .*my\.yaml must be some text\.$/,
    'token:': /^token in .*my\.yaml must be some text/,
    '- port': /must hold settings by name/,
  };
  for (const [content, message] of Object.entries(cases)) {
    await assert.rejects(configured(['--config', fileOf(t, content)]), refusal(message));
  }
});

test('a file may be JSON or UTF-16, keeps text as typed, and has paths of its own', async (t) => {
  const json = fileOf(t, '{\n\t"port": 8080,\n\t"lenient": true,\n\t"data": "store"\n}');
  assert.deepEqual(await configured(['--config', json]), {
    port: 8080,
    lenient: true,
    data: join(json, '../store'),
  });
  const utf16 = fileOf(t, Buffer.from('\ufefftoken: 0123\r\n', 'utf16le'));
  assert.deepEqual(await configured(['--config', utf16]), { token: '0123' });
  assert.deepEqual(await configured(['--config', fileOf(t, '# nothing yet\n')]), {});
});

test('the database and the server accept each example in config/', async () => {
  const names = readdirSync(join(ROOT, 'config'));
  assert.ok(names.length > 0);
  for (const name of names) {
    const configuration = await configured(['--config', join(ROOT, 'config', name)]);
    assert.ok(settingsOf(configuration).workers > 0);
    assert.equal(appSettingsOf(configuration).timeout, configuration.timeout);
  }
});

test('every setting is in docs/production.md', () => {
  const page = readFileSync(join(ROOT, 'docs/production.md'), 'utf8');
  const flags = Object.entries(SETTINGS).map(([name, { kind }]) =>
    kind.isMapping ? name : flagOf(name),
  );
  assert.deepEqual(
    flags.filter((flag) => !new RegExp(`\`${flag}[ \`]`).test(page)),
    [],
  );
});
