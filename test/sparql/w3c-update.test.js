import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { collect, datasetWith, rowOfQuad, testDatabase } from '../support/library.js';
import { outsideData } from '../support/outside-data.js';
import { assertSameRows } from '../support/same-rows.js';
import { readManifest } from '../support/w3c-manifest.js';
import { readQuads } from '../support/w3c-results.js';

const { path, skip } = outsideData('rdf-tests');

function documentsOf(state) {
  const named = state
    .all('graphData')
    .map((data) => ({ file: data.get('graph'), graph: data.get('label').value }));
  return [...state.all('data').map((file) => ({ file })), ...named];
}

function expectedRows(state) {
  return documentsOf(state).flatMap(({ file, graph }) =>
    readQuads(file, file.text()).map((quad) => ({
      ...rowOfQuad(quad),
      ...(graph && { graph: `<${graph}>` }),
    })),
  );
}

test('W3C update evaluation', { skip }, async (t) => {
  const database = await testDatabase();
  const entries = ['sparql11/manifest-sparql11-update.ttl', 'sparql12/manifest.ttl']
    .flatMap((name) => readManifest(join(path, 'sparql', name)))
    .filter(({ type }) => !/Syntax|Query/.test(type));
  assert.ok(entries.length > 0);
  for (const entry of entries) {
    await t.test(entry.id, async () => {
      const action = entry.get('action');
      const dataset = await datasetWith(database);
      for (const { file, graph } of documentsOf(action)) await dataset.load(file.path, { graph });
      await dataset.update(action.get('request').text(), { base: action.get('request').value });
      assertSameRows(
        (await collect(dataset.match())).map(rowOfQuad),
        expectedRows(entry.get('result')),
      );
    });
  }
});
