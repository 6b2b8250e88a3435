import { describe, test } from 'node:test';
import { datasetWith } from '../../support/library.js';
import { outsideData } from '../../support/outside-data.js';
import { sparkDatabase } from '../../support/spark.js';
import { updateTests } from '../../support/w3c-update.js';

const { path, skip } = outsideData('rdf-tests');
const database = await sparkDatabase();

describe('W3C update evaluation on Spark', { skip }, () => {
  for (const { id, check } of updateTests(path))
    test(id, async () => check(await datasetWith(database)));
});
