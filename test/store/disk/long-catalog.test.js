import { DataFolder } from '#dist/store/disk/data-folder.js';
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { Dice } from '../../support/random-query-data.js';
import { SimulatedDisk, systemError } from '../../support/simulated-disk.js';
import { assertAllowed, FOLDER, History, statesOn } from '../../support/stored-history.js';
import { runTests, test } from '../../support/untracked-tests.js';

const open = (disk) => new History().open(disk, { longestWithoutLog: 1 });
const catalogLogs = (disk) => [...disk.contents()].filter(([path]) => path.endsWith('.entries'));

/** The catalog gets a log, is replaced with another, and ends without one. */
async function story(history) {
  for (const name of 'abc') await history.bulk(name);
  await Promise.all([history.drop('a'), history.append('c'), history.bulk('b')]);
  await history.background('c');
  await history.drop('b');
  await history.bulk('a');
  await history.folder.close();
}

test('a kill or a power cut at any step loses no change to a catalog with a log', async () => {
  const [disk, dice, moments] = [new SimulatedDisk(), new Dice(1), []];
  const history = await open(disk);
  disk.intercept = (call, path, perform) => {
    moments.push([`${call} ${path}`, disk.afterKill(), history.allowed()]);
    return perform();
  };
  await story(history);
  assert.deepEqual([history.errors, catalogLogs(disk)], [[], []]);
  assert.ok(moments.filter(([when]) => /write.*entries/.test(when)).length > 6);
  for (const [when, killed, allowed] of moments) {
    for (const keep of [() => false, () => dice.chance(0.6)])
      assertAllowed(await statesOn(killed.afterPowerCut(keep)), allowed, when);
    const shown = await statesOn(killed);
    assertAllowed(shown, allowed, when);
    assert.deepEqual(await statesOn(killed.afterPowerCut()), shown, when);
  }
});

test('a failure at any step undoes that change to a catalog with a log, and keeps all others', async () => {
  for (let failing = 0, steps = 1; failing < steps; failing++) {
    const disk = new SimulatedDisk();
    const history = await open(disk);
    const cuts = [];
    steps = 0;
    disk.intercept = (_call, path, perform) => {
      const age = steps++ - failing;
      if (age === 12) cuts.push([disk.afterPowerCut(), history.allowed()]);
      if (age !== 0) return perform();
      perform();
      throw systemError('EIO', path);
    };
    await story(history);
    cuts.push([disk.afterPowerCut(), history.allowed()]);
    for (const [cut, allowed] of cuts) assertAllowed(await statesOn(cut), allowed, `${failing}`);
    assert.ok(history.errors.length <= 1);
    assert.equal(disk.openFiles, 0);
  }
});

test("after a kill, damage to the catalog's last change is refused, and loses no dataset", async () => {
  const disk = new SimulatedDisk();
  const history = await open(disk);
  for (const name of 'abc') await history.bulk(name);
  const [[path, bytes]] = catalogLogs(disk);
  const end = bytes.lastIndexOf('"bytes":0}}}') + '"bytes":0}}}'.length;
  assert.match(bytes.toString('latin1'), /"name":"c"/);
  const damaged = (at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  for (const content of [undefined, ...Array.from({ length: end }, (_, at) => damaged(at))]) {
    const files = disk.afterKill();
    files.tamper(path, content);
    await assert.rejects(DataFolder.open(FOLDER, { files }), new RegExp(basename(path)));
  }
});

await runTests();
