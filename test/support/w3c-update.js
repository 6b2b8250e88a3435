/** The W3C's update evaluation tests, for any back end. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { collect, rowOfQuad } from './library.js';
import { assertSameRows } from './same-rows.js';
import { readManifest } from './w3c-manifest.js';
import { readQuads } from './w3c-results.js';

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

/** `check` is to be given an empty dataset. */
export function updateTests(folder) {
  const entries = ['sparql11/manifest-sparql11-update.ttl', 'sparql12/manifest.ttl']
    .flatMap((name) => readManifest(join(folder, 'sparql', name)))
    .filter(({ type }) => !/Syntax|Query/.test(type));
  assert.ok(entries.length > 0);
  return entries.map((entry) => ({
    id: entry.id,
    async check(dataset) {
      const action = entry.get('action');
      for (const { file, graph } of documentsOf(action)) await dataset.load(file.path, { graph });
      await dataset.update(action.get('request').text(), { base: action.get('request').value });
      assertSameRows(
        (await collect(dataset.match())).map(rowOfQuad),
        expectedRows(entry.get('result')),
      );
    },
  }));
}
