import { test } from 'node:test';
import { datasetWith, testDatabase } from '../support/library.js';
import { outsideData } from '../support/outside-data.js';
import { updateTests } from '../support/w3c-update.js';

const { path, skip } = outsideData('rdf-tests');

test('W3C update evaluation', { skip }, async (t) => {
  const database = await testDatabase();
  for (const { id, check } of updateTests(path))
    await t.test(id, async () => check(await datasetWith(database)));
});
