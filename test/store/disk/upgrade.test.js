import { DataFolder } from '#dist/store/disk/data-folder.js';
import { Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FIXTURES } from '../../support/format-story.js';
import { Dice } from '../../support/random-query-data.js';
import { SimulatedDisk, systemError } from '../../support/simulated-disk.js';
import { FOLDER } from '../../support/stored-history.js';
import { runTests, test } from '../../support/untracked-tests.js';

const RECORD = Buffer.from('{"quads":[]}');

async function formatOne() {
  const [disk, source] = [new SimulatedDisk(), join(FIXTURES, 'format-1/crashed')];
  await disk.makeFolder(FOLDER);
  for (const name of readdirSync(source))
    disk.tamper(`${FOLDER}/${name}`, readFileSync(join(source, name)));
  return disk;
}

const formatOf = (disk) => Number(/\d+/.exec(disk.contents().get(`${FOLDER}/quadcube.catalog`)));

/** Each dataset's terms, slices, fields and records as text, and whether `zoo` ends in `RECORD`. */
async function stateOf(files) {
  const { datasets } = await DataFolder.open(FOLDER, { files, readOnly: true });
  const isWritten = RECORD.equals(datasets.get('zoo').records.at(-1));
  if (isWritten) datasets.get('zoo').records.pop();
  const states = [...datasets].map(([name, { snapshot, sequence, records }]) => {
    const { dictionary } = new Snapshot(snapshot);
    const terms = Array.from({ length: dictionary.firstOverlayId - 1 }, (_, i) => {
      assert.equal(dictionary.find(dictionary.term(i + 1)), i + 1);
      return dictionary.term(i + 1);
    });
    const { tensor, emptyGraphs, prefixes, documents, origin } = snapshot;
    const arrays = [...tensor.buffers, tensor.places, tensor.components?.homes, ...records];
    return [name, sequence, terms, arrays.join(' '), emptyGraphs, prefixes, documents, origin];
  });
  return { isWritten, text: JSON.stringify(states) };
}

async function open(files, options) {
  const { folder, datasets } = await DataFolder.open(FOLDER, { files, ...options });
  const { sequence, records } = datasets.get('zoo');
  return { folder, write: () => folder.append('zoo', sequence + records.length + 1, RECORD) };
}

const { text: WHOLE } = await stateOf(await formatOne());

async function assertWhole(disk, when) {
  const { text, isWritten } = await stateOf(disk);
  assert.ok(text === WHOLE, when);
  assert.ok(!isWritten || formatOf(disk) > 1, when);
  return isWritten;
}

test('a kill or a power cut at any step of an upgrade leaves a folder that opens whole', async () => {
  const [disk, dice, moments] = [await formatOne(), new Dice(1), []];
  const { folder, write } = await open(disk, { longestWithoutLog: 2 });
  disk.intercept = (call, path, perform) => {
    moments.push([`before ${call} ${path}`, disk.afterKill()]);
    return perform();
  };
  await write();
  assert.ok(await assertWhole(disk.afterPowerCut(), 'acknowledged'));
  await folder.close();
  assert.deepEqual([...new Set(moments.map(([, killed]) => formatOf(killed)))], [1, 2]);
  for (const [when, killed] of moments) {
    await assertWhole(killed.afterPowerCut(), when);
    const cut = killed.afterPowerCut(() => dice.chance(0.6));
    await assertWhole(cut, when);
    if (await assertWhole(killed, when)) continue;
    await (await open(killed)).write();
    assert.ok(await assertWhole(killed.afterPowerCut(), `${when}, and again`));
  }
});

for (const [fault, isDone] of [
  ['fails', false],
  ['is done, yet fails', true],
]) {
  test(`an upgrade of which any step ${fault} loses nothing, and the next write makes it`, async () => {
    let failures = 0;
    for (let failing = 0, steps = 1; failing < steps; failing++) {
      const disk = await formatOne();
      const { folder, write } = await open(disk);
      steps = 0;
      disk.intercept = (_call, path, perform) => {
        if (steps++ !== failing) return perform();
        if (isDone) perform();
        throw systemError('ENOSPC', path);
      };
      const error = await write().catch((error) => error);
      disk.intercept = new SimulatedDisk().intercept;
      steps = Math.max(steps, error ? failing + 2 : 0);
      assert.equal(await assertWhole(disk.afterPowerCut(), `step ${failing}`), !error);
      if (error) {
        failures++;
        assert.match(error.message, /saved.*the disk is full/);
        await write();
      }
      await folder.close();
      assert.ok(await assertWhole(disk.afterPowerCut(), `step ${failing}, and again`));
      assert.equal(disk.openFiles, 0);
    }
    assert.ok(failures > 30);
  });
}

test('an upgrade writes each layer of terms anew and once, and keeps slices and logs', async () => {
  const disk = await formatOne();
  const named = (kind) => [...disk.contents().keys()].filter((path) => path.endsWith(kind));
  const [terms, slices, logs] = ['.terms', '.slices', '.log'].map(named);
  await (await open(disk)).write();
  assert.equal(named('.terms').length, terms.length);
  assert.ok(!named('.terms').some((path) => terms.includes(path)));
  assert.deepEqual([named('.slices'), named('.log')], [slices, logs]);
});

test('a backup that an upgrade overtakes is whole', async () => {
  const disk = await formatOne();
  const { folder, write } = await open(disk);
  let written;
  disk.intercept = async (_call, path, perform) => {
    if (path.startsWith('/backup/')) await (written ??= write());
    return perform();
  };
  await folder.backup('/backup');
  const restored = new SimulatedDisk();
  await restored.makeFolder(FOLDER);
  for (const [path, bytes] of disk.contents())
    if (path.startsWith('/backup/')) restored.tamper(path.replace('/backup', FOLDER), bytes);
  assert.deepEqual([formatOf(restored), await assertWhole(restored)], [1, false]);
});

await runTests();
