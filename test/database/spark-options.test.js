// What needs no cluster.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';

const cluster = { spark: 'sc://127.0.0.1:1', warehouse: 'warehouse' };

test('an option that would have no effect on its back end is refused by name', async () => {
  for (const [options, message] of [
    [{ warehouse: 'warehouse' }, /^warehouse has no effect without spark/],
    [{ schema: 'pt' }, /^schema has no effect without spark/],
    [{ ...cluster, data: 'store' }, /^data has no effect with spark/],
    [{ ...cluster, workers: 2 }, /^workers has no effect with spark/],
    [{ spark: cluster.spark }, /needs warehouse/],
    [{ ...cluster, storage: 'json' }, /^storage must be one of parquet, .*not "json"/],
  ])
    await assert.rejects(openDatabase(options), { code: 'invalid', message });
});
