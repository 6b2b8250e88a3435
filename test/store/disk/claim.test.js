import { DataFolder } from '#dist/store/disk/data-folder.js';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { temporaryFolder } from '../../support/temporary-folder.js';

const IN_USE = { code: 'conflict', message: /in use by another Quadcube/ };

async function openAndClose(path) {
  await (await DataFolder.open(path)).folder.close();
}

async function assertRefusedUntouched(path, expected) {
  const look = () => [statSync(path).mtimeMs, readdirSync(path)];
  const before = look();
  for (const readOnly of [false, true]) {
    await assert.rejects(DataFolder.open(path, { readOnly }), expected);
  }
  assert.deepEqual(look(), before);
}

async function openInChild(t, path) {
  const script = `
    const { DataFolder } = await import(process.argv[1]);
    await DataFolder.open(process.argv[2]);
    process.stdin.resume();
    console.log('open');`;
  const module = import.meta.resolve('#dist/store/disk/data-folder.js');
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, module, path], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  t.after(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

test('a folder with only lost+found becomes a data folder', async (t) => {
  const path = temporaryFolder(t);
  mkdirSync(join(path, 'lost+found'));
  await openAndClose(path);
  assert.deepEqual(readdirSync(path), ['lost+found', 'quadcube.catalog']);
});

test('what file managers leave in a folder does not count, and stays', async (t) => {
  const path = temporaryFolder(t);
  const names = ['.DS_Store', '._.DS_Store', '.directory', 'Desktop.ini', 'Thumbs.db'];
  for (const name of names) writeFileSync(join(path, name), '');
  await openAndClose(path);
  await openAndClose(path);
  assert.deepEqual(readdirSync(path).sort(), [...names, 'quadcube.catalog'].sort());
});

test('a folder that is not ours is refused untouched', async (t) => {
  const path = temporaryFolder(t);
  writeFileSync(join(path, '00000001.log'), 'mine');
  writeFileSync(join(path, 'thesis.tex'), 'mine');
  await assertRefusedUntouched(path, { code: 'invalid', message: /not a Quadcube data folder/ });
});

test('a folder of a newer format is refused untouched', async (t) => {
  const path = temporaryFolder(t);
  writeFileSync(join(path, 'quadcube.catalog'), 'Quadcube data folder, format 3\nanything');
  await assertRefusedUntouched(path, { code: 'unsupported', message: /format 3.*newer Quadcube/ });
});

test('files of others in a data folder are left alone', async (t) => {
  const path = temporaryFolder(t);
  await openAndClose(path);
  for (const name of ['server.log', 'lock-notes']) writeFileSync(join(path, name), 'mine');
  await openAndClose(path);
  assert.deepEqual(readdirSync(path), ['lock-notes', 'quadcube.catalog', 'server.log']);
});

test('a path that is no folder is refused', async (t) => {
  const file = join(temporaryFolder(t), 'data.ttl');
  await assert.rejects(DataFolder.open(file, { readOnly: true }), { code: 'not-found' });
  assert.equal(existsSync(file), false);
  writeFileSync(file, 'mine');
  await assert.rejects(
    DataFolder.open(file),
    /data\.ttl cannot be opened: .* not that of a folder/,
  );
  assert.equal(readFileSync(file, 'utf8'), 'mine');
  await assert.rejects(DataFolder.open(''), { code: 'invalid' });
});

test('a second opening is refused until the first is closed, under any name', async (t) => {
  const parent = temporaryFolder(t);
  const [path, alias] = [join(parent, 'data'), join(parent, 'alias')];
  const { folder } = await DataFolder.open(path);
  symlinkSync(path, alias, 'junction');
  await assert.rejects(DataFolder.open(path), IN_USE);
  await assert.rejects(DataFolder.open(alias), IN_USE);
  await assert.rejects(DataFolder.open(path, { readOnly: true }), IN_USE);
  await folder.close();
  await openAndClose(alias);
});

for (const [kind, name] of [
  ['short', 'data'],
  ['long', 'é'.repeat(100)],
]) {
  test(`another process holds the lock until it is killed, with a ${kind} path`, async (t) => {
    const path = join(temporaryFolder(t), name);
    const child = await openInChild(t, path);
    await assert.rejects(DataFolder.open(path), IN_USE);
    if (process.platform !== 'win32') child.kill('SIGSTOP');
    await assert.rejects(DataFolder.open(path), IN_USE);
    child.kill('SIGKILL');
    await once(child, 'exit');
    await openAndClose(path);
    assert.deepEqual(readdirSync(path), ['quadcube.catalog']);
  });
}

test('of openings that race for a new folder, never two succeed', async (t) => {
  let wins = 0;
  for (let round = 0; round < 10; round++) {
    const path = temporaryFolder(t);
    const results = await Promise.allSettled([1, 2, 3, 4].map(() => DataFolder.open(path)));
    const winners = results.filter(({ value }) => value);
    assert.ok(winners.length <= 1);
    for (const { reason } of results) if (reason) assert.match(reason.message, IN_USE.message);
    await winners[0]?.value.folder.close();
    wins += winners.length;
  }
  assert.ok(wins > 0);
});
