// A test passes, or is refused as unsupported. A wrong answer is a failure.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { outsideData } from '../../support/outside-data.js';
import { sharedDatasets } from '../../support/spark-datasets.js';
import { queryTests } from '../../support/w3c-query.js';

const { path, skip } = outsideData('rdf-tests');
const datasetOf = await sharedDatasets('w3c');

describe('W3C query evaluation on Spark', { skip }, () => {
  const tests = queryTests(path);
  const refused = [];
  for (const { id, skip, files, check } of tests) {
    test(id, { skip }, async (t) => {
      const dataset = await datasetOf(files.map(({ path, graph }) => ({ source: path, graph })));
      try {
        await check(dataset, { once: true });
      } catch (error) {
        if (error.code !== 'unsupported') throw error;
        refused.push(id);
        t.skip(error.message);
      }
    });
  }

  test('at most one in a hundred is refused', () => {
    assert.ok(refused.length <= tests.length / 100, refused.join(', '));
  });
});
