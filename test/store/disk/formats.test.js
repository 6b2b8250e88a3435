import { openDatabase } from '#dist/index.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { FORMAT } from '#dist/store/disk/format.js';
import { Parser, Store } from 'n3';
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { crc32 } from 'node:zlib';
import { contentsOf, FIXTURES, FOLDERS, writeFolders } from '../../support/format-story.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
const formatOf = (folder) => Number(/\d+/.exec(readFileSync(join(folder, 'quadcube.catalog'))));

function fixture(t, format, name) {
  const [source, data] = [join(FIXTURES, `format-${format}`, name), temporaryFolder(t)];
  cpSync(source, data, { recursive: true });
  return { data, expected: JSON.parse(readFileSync(`${source}.json`, 'utf8')) };
}

/** Gives the notices. */
async function using(data, work) {
  const notices = [];
  const onNotice = (notice) => notices.push(notice);
  const database = await openDatabase({ data, workers: 1, onNotice });
  await work(database).finally(() => database.close());
  return notices;
}

/** Finding a quad by its terms takes the stored hash tables, both orders and the shards. */
async function assertFinds(dataset, lines) {
  const quads = new Parser({ format: 'N-Quads', blankNodePrefix: '' }).parse(lines.join('\n'));
  const store = new Store(quads);
  for (const { subject, predicate, object } of quads) {
    for (const pattern of [[subject], [null, predicate, object]]) {
      assert.equal(await dataset.countQuads(...pattern), store.countQuads(...pattern));
    }
  }
}

test('the bytes that are written are those of the fixture of their format', async (t) => {
  const written = temporaryFolder(t);
  await writeFolders(openDatabase, written);
  for (const name of FOLDERS) {
    const [now, before] = [written, join(FIXTURES, `format-${FORMAT}`)].map((folder) =>
      filesOf(join(folder, name)),
    );
    assert.deepEqual(
      Object.keys({ ...now, ...before }).filter((file) => now[file] !== before[file]),
      [],
      'Stored bytes have changed. Raise FORMAT, keep reading the old one, and run "npm run fixture:format".',
    );
  }
});

for (let format = 1; format <= FORMAT; format++) {
  // Today's clean folder has nothing that its crashed one lacks.
  for (const name of format < FORMAT ? FOLDERS : ['crashed']) {
    test(`a ${name} folder of format ${format} opens whole, and takes writes`, async (t) => {
      const { data, expected } = fixture(t, format, name);
      const notices = await using(data, async (database) => {
        assert.deepEqual(await contentsOf(database), expected);
        const zoo = database.dataset('zoo');
        const insert = (n) =>
          zoo.update(`INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:b> "${n}" } }`);
        await Promise.all([1, 2, 3].map(insert));
        await zoo.update('CREATE GRAPH <urn:zoo:aviary>');
        expected.zoo.version = zoo.version;
      });
      const count = (pattern) => notices.filter((notice) => pattern.test(notice)).length;
      assert.equal(count(/never finished/), Number(name === 'crashed'));
      assert.equal(count(new RegExp(`upgraded from format ${format}`)), Number(format < FORMAT));
      assert.equal(formatOf(data), FORMAT);

      const { zoo } = expected;
      zoo.quads = [
        ...zoo.quads,
        ...[1, 2, 3].map((n) => `<urn:a> <urn:b> "${n}" <urn:g> .`),
      ].sort();
      zoo.graphs = [...zoo.graphs, '<urn:g>', '<urn:zoo:aviary>'].sort();
      const later = await using(data, async (database) => {
        const found = await contentsOf(database);
        zoo.shardQuads = found.zoo.shardQuads;
        assert.deepEqual(found, expected);
        for (const dataset of ['zoo', 'islands'])
          await assertFinds(database.dataset(dataset), expected[dataset].quads);
      });
      assert.deepEqual(later, []);
    });
  }
}

test('reading a folder of format 1 changes no byte, and its backup has format 1', async (t) => {
  const { data, expected } = fixture(t, 1, 'crashed');
  writeFileSync(join(data, '00000099.slices'), 'left by a checkpoint that was cut off');
  const [before, copy] = [filesOf(data), temporaryFolder(t)];
  await using(data, async (database) => {
    const zoo = database.dataset('zoo');
    assert.equal(await zoo.countQuads(), expected.zoo.quads.length);
    (await zoo.transform({ steps: [{ operator: 'reify', predicate: 'urn:zoo:legs' }] })).close();
    await zoo.update('DELETE DATA { <urn:not> <urn:there> 1 }');
    await assert.rejects(zoo.update('DROP GRAPH <urn:not>'), { code: 'not-found' });
    await database.backup(copy);
  });
  assert.deepEqual(filesOf(data), before);
  assert.equal(formatOf(copy), 1);
  const stored = async (path) => (await DataFolder.open(path, { readOnly: true })).datasets;
  assert.deepEqual(await stored(copy), await stored(data));
});

test('a folder of format 1 whose first opening was cut off is upgraded only by a write', async (t) => {
  const data = temporaryFolder(t);
  const body = 'Quadcube data folder, format 1\n{"datasets":[\n\n]}\n';
  const catalog = `${body}${crc32(body).toString(16).padStart(8, '0')}\n`;
  writeFileSync(join(data, 'quadcube.catalog'), catalog);
  await using(data, async (database) => {
    assert.equal(await database.dataset().countQuads(), 0);
    assert.deepEqual([formatOf(data), readdirSync(data).length], [1, 2]);
    await database.dataset().update('INSERT DATA { <urn:a> <urn:b> 1 }');
  });
  const { datasets } = await DataFolder.open(data, { readOnly: true });
  assert.deepEqual([formatOf(data), datasets.get('default').records.length], [FORMAT, 1]);
});
