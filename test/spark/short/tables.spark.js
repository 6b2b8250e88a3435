import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomCube, randomTable, sourcesOf } from '../../support/random-cubes.js';
import {
  assertSameTable,
  embeddedDatabase,
  onBoth,
  withoutFloatingOrder,
} from '../../support/spark-tables.js';

test("a random cube's tables are those of the embedded engine", async () => {
  const cube = randomCube(2);
  const dataset = await embeddedDatabase.createDataset('random');
  await dataset.load(sourcesOf(cube), { cube: cube.definition });
  const both = await onBoth(dataset);
  let rows = 0;
  for (let i = 0; i < 3; i++) {
    const request = withoutFloatingOrder(randomTable(cube), cube.definition);
    rows += (await assertSameTable(both, request)).rows?.length ?? 0;
  }
  assert.ok(rows > 3);
});
