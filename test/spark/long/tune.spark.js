import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, quadcube } from '../../support/command-line.js';
import { SPARK, sparkDatabase, sparkFolder } from '../../support/spark.js';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort();

test('tune ranks layouts, leaves the warehouse as it was, and measures nothing twice', async (t) => {
  const warehouse = sparkFolder();
  const database = await sparkDatabase({ warehouse });
  await database.createDataset('own');
  const before = filesIn(warehouse);
  const cwd = folderWith(t, {
    'data.nt': '<a:a> <a:p> _:b .\n_:b <a:p> "x" .\n',
    'all.rq': 'SELECT * { ?s <a:p> ?o }',
  });
  const tune = () =>
    quadcube(
      [
        ...['spark', 'tune', '--spark', SPARK, '--warehouse', warehouse, '--queries', '.'],
        ...'--schema vt --partition subject --storage parquet,csv --runs 1 --warm-ups 1 data.nt'.split(
          ' ',
        ),
      ],
      { cwd },
    );

  const first = await tune();
  assert.equal(first.status, 0, first.stderr);
  assert.match(first.stdout, /\n--schema vt --partition subject --storage (parquet|csv)\n$/);
  const times = readFileSync(join(cwd, 'quadcube-tune/times.csv'), 'utf8');
  assert.equal(times.match(/,all\.rq,answered,[\d.]+,2,/g).length, 2);
  assert.deepEqual(filesIn(warehouse), before);

  const second = await tune();
  assert.match(second.stderr, /^Resuming: quadcube-tune has 2 of the 2 measurements/);
  assert.equal(second.stdout, first.stdout);
});
