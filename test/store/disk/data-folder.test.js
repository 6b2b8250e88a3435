import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { snapshotOf } from '../../support/in-process.js';
import { SimulatedDisk, systemError } from '../../support/simulated-disk.js';
import { FOLDER, History, statesOn, withChange } from '../../support/stored-history.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const ONE = withChange(EMPTY_SNAPSHOT, 'one');
const bytes = (text) => Buffer.from(text);

async function simulated() {
  const files = new SimulatedDisk();
  const history = await new History().open(files);
  return { files, history, folder: history.folder };
}

/** Holds up the next call of this kind until `resume()`. */
function holdUp(files, kind, suffix) {
  return new Promise((reached) => {
    const before = files.intercept;
    files.intercept = async (call, path, perform) => {
      if (call !== kind || !path.endsWith(suffix)) return perform();
      files.intercept = before;
      await new Promise((resume) => reached({ resume }));
      return perform();
    };
  });
}

test('a snapshot comes back with the same terms, slices and other fields, in shared memory', async (t) => {
  const path = join(temporaryFolder(t), 'not', 'there');
  const object = (i) =>
    i % 2 ? `"${i}"^^<http://www.w3.org/2001/XMLSchema#integer>` : `"é😀${i}"`;
  const line = (_, i) => `<urn:s${i}> <urn:p${i % 7}> ${object(i)} ${i % 3 ? '<urn:g>' : ''} .\n`;
  const loaded = snapshotOf(Array.from({ length: 50_000 }, line).join(''), 3).data;
  const fields = { prefixes: { '': 'urn:é' }, documents: 4, unforeseen: [1, { a: null }] };
  const given = { ...withChange(loaded, 'more'), ...fields };
  const { folder } = await DataFolder.open(path);
  await folder.checkpoint('a', 2 ** 40, given);
  await folder.checkpoint('empty', 0, EMPTY_SNAPSHOT);
  await folder.append('a', 2 ** 40 + 1, bytes('x'));
  await folder.close();

  const { datasets, notices } = await DataFolder.open(path, { readOnly: true });
  const { snapshot, sequence, records } = datasets.get('a');
  assert.deepEqual([sequence, records, notices], [2 ** 40, [Uint8Array.of(120)], []]);
  // Stamps and roots hold in one process only.
  delete given.tensor.stamps;
  delete given.tensor.roots;
  assert.deepEqual({ ...snapshot, layers: [] }, { ...given, layers: [] });
  assert.deepEqual(datasets.get('empty').snapshot, EMPTY_SNAPSHOT);
  const [before, after] = [given, snapshot].map((data) => new Snapshot(data).dictionary);
  const termsOf = (dictionary) =>
    Array.from({ length: before.firstOverlayId - 1 }, (_, i) => {
      const id = dictionary.find(before.term(i + 1));
      return `${id} ${dictionary.term(id)} ${dictionary.kind(id)} ${dictionary.number(id)}`;
    }).join();
  assert.ok(termsOf(after) === termsOf(before));
  for (const array of [
    snapshot.tensor.buffers[0],
    snapshot.layers[0].slots,
    snapshot.tensor.places,
  ]) {
    assert.ok(array.buffer instanceof SharedArrayBuffer);
  }
});

test('a layer of several arenas comes back, and can be merged with later ones', async () => {
  const { files, folder } = await simulated();
  const dictionary = new Dictionary();
  const terms = Array.from({ length: 5 }, (_, i) => `"${String(i).repeat(900 * 2 ** i)}"`);
  for (const term of terms) dictionary.intern(term);
  assert.ok(dictionary.overlay.arenas.length > 2);
  await folder.checkpoint('a', 0, { ...EMPTY_SNAPSHOT, layers: [dictionary.overlay.data] });
  const { datasets } = await DataFolder.open(FOLDER, { files: files.afterPowerCut() });
  const grown = new Snapshot(withChange(datasets.get('a').snapshot, 'more'));
  assert.equal(grown.data.layers.length, 1);
  assert.deepEqual(
    terms.map((term) => grown.dictionary.find(term)),
    [1, 2, 3, 4, 5],
  );
});

test('arrays are written once, shared again on opening, and removed with their last checkpoint', async (t) => {
  const path = temporaryFolder(t);
  const count = (kind) => readdirSync(path).filter((name) => name.endsWith(kind)).length;
  const first = (await DataFolder.open(path)).folder;
  await Promise.all([first.checkpoint('a', 0, ONE), first.checkpoint('A', 0, ONE)]);
  assert.deepEqual([count('.terms'), count('.slices')], [1, 1]);
  await first.close();

  const { folder, datasets } = await DataFolder.open(path);
  const [lower, upper] = ['a', 'A'].map((name) => datasets.get(name).snapshot);
  assert.equal(lower.layers[0], upper.layers[0]);
  assert.equal(lower.tensor.buffers[0], upper.tensor.buffers[0]);
  await folder.checkpoint('a', 1, withChange(lower, 'two'));
  assert.equal(count('.slices'), 2);
  await folder.drop('a');
  assert.deepEqual(['.terms', '.slices', '.checkpoint', '.log'].map(count), [1, 1, 1, 1]);
  await folder.drop('A');
  assert.deepEqual(['.terms', '.slices', '.checkpoint', '.log'].map(count), [0, 0, 0, 0]);

  await folder.checkpoint('again', 7, upper);
  await folder.close();
  assert.deepEqual(await statesOn(undefined, path), { again: '7: one' });
});

test('records of any size come back as they were', async (t) => {
  const path = temporaryFolder(t);
  const sizes = [0, 1, 2 ** 20 - 4, 2 ** 20, 3, 5 * 2 ** 20 + 1, 0, 700_000, 700_000];
  const records = sizes.map((size) => new Uint8Array(randomBytes(size)));
  const { folder } = await DataFolder.open(path);
  await folder.checkpoint('a', 0, ONE);
  await Promise.all(records.map((record, i) => folder.append('a', i + 1, record)));
  await folder.checkpoint('a', 1, ONE);
  await folder.close();
  const { datasets } = await DataFolder.open(path, { readOnly: true });
  assert.deepEqual(datasets.get('a').records, records.slice(1));
});

test('short reads and writes are continued', async () => {
  const { files, history, folder } = await simulated();
  files.mostBytes = 7;
  await history.bulk('a');
  await history.append('a', 2);
  await folder.backup('/backup');
  assert.deepEqual(await statesOn(files, '/backup'), { a: '3: c1,c2,c3' });
});

test('appends that arrive together share a write and a sync', async () => {
  const { files, history } = await simulated();
  await history.bulk('a');
  const calls = [];
  files.intercept = (call, _path, perform) => calls.push(call) && perform();
  await history.append('a', 16);
  assert.deepEqual(calls, ['write', 'sync']);
});

test('a full disk fails all waiting appends, and the log goes on once there is room', async () => {
  const { files, folder } = await simulated();
  await folder.checkpoint('a', 0, ONE);
  let second;
  files.intercept = (call, path, perform) => {
    if (call !== 'write') return perform();
    second = assert.rejects(folder.append('a', 2, bytes('y')), full);
    throw systemError('ENOSPC', path);
  };
  const full = { code: 'io', message: 'The change was not saved: the disk is full (ENOSPC).' };
  await assert.rejects(folder.append('a', 1, bytes('x')), full);
  await second;
  files.intercept = new SimulatedDisk().intercept;
  await assert.rejects(folder.append('a', 3, bytes('z')), { code: 'conflict' });
  await folder.append('a', 1, bytes('z'));
  assert.deepEqual(await statesOn(files.afterPowerCut()), { a: '1: one,z' });
});

test('a write that cannot be undone stops all writes, but not a backup', async () => {
  const { files, history, folder } = await simulated();
  await history.bulk('a');
  files.intercept = (call, path, perform) => {
    if (path.startsWith(FOLDER) && call !== 'write') throw systemError('EIO', path);
    return perform();
  };
  const refusal = { code: 'io', message: /can be read, but not changed/ };
  await assert.rejects(folder.append('a', 2, bytes('x')), refusal);
  files.intercept = new SimulatedDisk().intercept;
  await assert.rejects(folder.append('a', 2, bytes('x')), refusal);
  await assert.rejects(folder.checkpoint('b', 0, ONE), refusal);
  await assert.rejects(folder.drop('a'), refusal);
  await folder.backup('/backup');
  assert.deepEqual(await statesOn(files, '/backup'), { a: '1: c1' });
  assert.deepEqual(await statesOn(files.afterKill()), { a: '1: c1' });
});

test('a checkpoint in the background keeps the records after it, and no others', async () => {
  const { files, history, folder } = await simulated();
  await history.bulk('a');
  await history.append('a', 20);
  const [held, background] = [holdUp(files, 'sync', '.checkpoint'), history.background('a')];
  const { resume } = await held;
  const before = folder.logBytes('a');
  await history.append('a');
  const added = folder.logBytes('a') - before;
  resume();
  await background;
  assert.equal(folder.logBytes('a'), added);
  const { datasets } = await DataFolder.open(FOLDER, { files: files.afterPowerCut() });
  assert.deepEqual([datasets.get('a').sequence, datasets.get('a').records.length], [21, 1]);
});

for (const [overtaker, overtake, expected] of [
  ['a later one', (history) => history.bulk('a'), { a: '4: c1,c2,c3,c4' }],
  ['a drop', (history) => history.drop('a'), {}],
  ['a drop and a new start', (h) => h.drop('a').then(() => h.bulk('a')), { a: '1: c4' }],
]) {
  test(`a checkpoint that is overtaken by ${overtaker} has no effect`, async () => {
    const { files, history } = await simulated();
    await history.bulk('a');
    await history.append('a', 2);
    const [held, background] = [holdUp(files, 'sync', '.checkpoint'), history.background('a')];
    const { resume } = await held;
    await overtake(history);
    resume();
    await background;
    const reopened = files.afterKill();
    assert.deepEqual([await statesOn(reopened), history.errors], [expected, []]);
    assert.deepEqual(reopened.contents(), files.contents(), 'no waste was left');
  });
}

test('a backup holds the moment it began, whatever happens while it copies', async () => {
  const { files, history, folder } = await simulated();
  await history.bulk('a');
  await history.bulk('b');
  await history.append('a');
  const [held, backup] = [holdUp(files, 'create', '.terms'), folder.backup('/backup')];
  const { resume } = await held;
  await assert.rejects(folder.backup('/backup'), { code: 'conflict' });
  await history.append('a');
  await history.background('a');
  await history.drop('b');
  resume();
  await backup;
  assert.deepEqual(await statesOn(files, '/backup'), { a: '2: c1,c3', b: '1: c2' });
  assert.equal((await files.list(FOLDER)).filter((name) => name.endsWith('.log')).length, 1);
  await assert.rejects(folder.backup('/backup'), /needs an empty folder/);
  await assert.rejects(folder.backup(FOLDER), /needs an empty folder/);
});

test('closing waits for what is under way, and refuses what comes later', async () => {
  const { files, history, folder } = await simulated();
  await history.bulk('a');
  void history.append('a', 2);
  void history.bulk('b');
  await setImmediate();
  await Promise.all([folder.close(), folder.close()]);
  await assert.rejects(folder.drop('a'), /closed/);
  assert.deepEqual(await statesOn(files), { a: '3: c1,c2,c3', b: '1: c4' });
});

test('calls that make no sense are refused', async () => {
  const { files, folder } = await simulated();
  for (const name of ['', '..', '../a', 'a/b', '.a', 'a\n', 'é', 'a'.repeat(65)]) {
    await assert.rejects(folder.checkpoint(name, 0, ONE), { code: 'invalid' });
  }
  await assert.rejects(folder.append('a', 1, bytes('x')), { code: 'not-found' });
  await assert.rejects(folder.checkpoint('a', NaN, ONE), RangeError);
  await assert.rejects(folder.checkpoint('a', 0, { ...ONE, ids: new Uint32Array(1) }), /"ids"/);
  assert.deepEqual(await files.list(FOLDER), ['quadcube.catalog']);
});
