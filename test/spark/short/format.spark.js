// If this fails, existing warehouses would be misread: raise the manifest's format instead.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { nameOfLayout } from '#dist/spark/warehouse/layout.js';
import { ROOT } from '../../support/command-line.js';
import { EX, linesOf } from '../../support/library.js';
import { linesIn } from '../../support/spark-layouts.js';
import { sparkDatabase, sparkFolder } from '../../support/spark.js';

/** Its datasets, after checking that each has the fixture's quads, and that reading wrote no manifest. */
async function openWhole(format, layouts) {
  const [fixture, warehouse] = [join(ROOT, `test/fixtures/warehouse-${format}`), sparkFolder()];
  cpSync(join(fixture, 'warehouse'), warehouse, { recursive: true });
  const datasets = (await sparkDatabase({ warehouse, create: false })).datasets();
  assert.deepEqual(
    datasets.map((dataset) => nameOfLayout(dataset.describe().layout)),
    layouts,
  );
  const lines = readFileSync(join(fixture, 'quads.nq'), 'utf8').split('\n').sort();
  for (const dataset of datasets) {
    assert.deepEqual(await linesIn(dataset.export()), lines, dataset.name);
    assert.deepEqual(await linesOf(dataset, 'SELECT ?n { ?s :legs ?n ; :sees :fly }'), ['8']);
  }
  const manifestsIn = (folder) => readdirSync(join(folder, 'manifest'), { recursive: true }).sort();
  assert.deepEqual(manifestsIn(warehouse), manifestsIn(join(fixture, 'warehouse')));
  return datasets;
}

test('a warehouse of format 1 opens whole, in another folder', () =>
  openWhole(1, ['vt/subject/parquet', 'pt/horizontal/csv', 'st/predicate/orc']));

test('so does one of format 2, with Bloom filters, and hidden, renamed and empty graphs', async () => {
  const [, moved] = await openWhole(2, ['st/component/parquet', 'vt/subject/parquet']);
  assert.deepEqual(moved.snapshot.emptyGraphs, [`<${EX}empty>`]);
});
