import { openDatabase } from '#dist/index.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { EMPTY_SNAPSHOT } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { temporaryFolder } from '../support/temporary-folder.js';

const REASONING = { reasoning: { regime: 'rdfs', rules: ['CONSTRUCT WHERE { ?s ?p "é" }'] } };
const LIVE = { live: { source: 'elsewhere', job: { steps: [] } } };
const TRIPLE = { content: Buffer.from('<urn:s> <urn:p> 1 .'), format: 'turtle' };
const JOB = { steps: [{ operator: 'reify', predicate: 'urn:p' }] };

async function using(data, work) {
  const database = await openDatabase({ data, workers: 1 });
  await work(database).finally(() => database.close());
}

test('settings stay through writes, restarts and backups, and belong to one dataset', async (t) => {
  const [data, copy] = [temporaryFolder(t), temporaryFolder(t)];
  await using(data, async (database) => {
    const [main, logged] = [database.dataset(), await database.createDataset('logged')];
    const before = logged.version;
    const adding = (more) => logged.changeSettings((settings) => ({ ...settings, ...more }));
    const [, { version }] = await Promise.all([adding(REASONING), adding(LIVE)]);
    assert.notEqual(version, before);
    assert.deepEqual(await adding(LIVE), { version });
    await assert.rejects(
      logged.changeSettings(() => ({}), { ifVersion: [before] }),
      { code: 'changed' },
    );
    logged.settings.reasoning.rules.pop();

    await main.changeSettings(() => REASONING);
    await main.load(TRIPLE, { replace: true });
    await (await database.createDataset('replaced')).changeSettings(() => LIVE);
    for (const into of ['derived', 'replaced'])
      (await main.transform(JOB, { into, replace: true })).close();
    await database.backup(copy);
  });
  for (const folder of [data, copy]) {
    await using(folder, async (database) => {
      const all = database.datasets().map(({ name, settings }) => [name, settings]);
      assert.deepEqual(Object.fromEntries(all), {
        default: REASONING,
        derived: {},
        logged: { ...REASONING, ...LIVE },
        replaced: {},
      });
      await database.dropDataset('default');
      assert.deepEqual(database.dataset().settings, {});
    });
  }
});

test('settings that are unknown, malformed or long are refused, and change nothing', async () => {
  await using(undefined, async (database) => {
    const dataset = database.dataset();
    for (const [settings, message] of [
      [{ colour: 'red' }, /no setting "colour"/],
      [{ version: 2 }, /no setting "version"/],
      [{ reasoning: { rule: [] } }, /no setting "reasoning.rule"/],
      [{ reasoning: { rules: [1] } }, /"reasoning.rules" must be a list of strings/],
      [{ live: { job: {} } }, /"live.source" must be a string/],
      [null, /must be an object/],
      [{ reasoning: { rules: ['x'.repeat(2 ** 20)] } }, /at most 1 MB/],
    ])
      await assert.rejects(
        dataset.changeSettings(() => settings),
        { message },
      );
    assert.ok(dataset.isNew);
  });
});

test('a folder with settings from a newer version is refused', async (t) => {
  for (const [settings, isLogged, message] of [
    [{ version: 1, colour: 'red' }, false, /"a".*no setting "colour".*newer Quadcube/],
    [{ version: 2 }, true, /"a".*version 2.*newer Quadcube/],
  ]) {
    const data = temporaryFolder(t);
    const { folder } = await DataFolder.open(data);
    await folder.checkpoint('a', 0, isLogged ? EMPTY_SNAPSHOT : { ...EMPTY_SNAPSHOT, settings });
    if (isLogged) await folder.append('a', 1, Buffer.from(JSON.stringify({ quads: [], settings })));
    await folder.close();
    await assert.rejects(openDatabase({ data, workers: 1 }), { code: 'unsupported', message });
  }
});
