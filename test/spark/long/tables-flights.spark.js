/** A year of New York's flights gives on Spark the tables that DuckDB gave. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { outsideData } from '../../support/outside-data.js';
import { assertSameRows, rowsOf } from '../../support/same-table.js';
import { sparkDatabase } from '../../support/spark.js';

const { path, skip } = outsideData('flights');

test('the flights give the expected tables', { skip }, async () => {
  const flights = (await sparkDatabase()).dataset();
  await flights.load([], { cube: join(path, 'cube.yaml') });
  const expected = JSON.parse(readFileSync(join(path, 'expected.json'), 'utf8'));
  for (const { name, table, columns, rows } of expected) {
    const texts = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
    const isExact = columns.map((_, i) => rows.every((row) => !(row[i] % 1)));
    const actual = await rowsOf(flights, table);
    assertSameRows(actual, texts, isExact, name);
    if (table.order) assert.deepEqual(actual, texts, name);
  }
});
