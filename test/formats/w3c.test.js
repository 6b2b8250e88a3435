import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { outsideData } from '../support/outside-data.js';
import { rdfjsQuads, readRdf } from '../support/read-rdf.js';
import { readManifest } from '../support/w3c-manifest.js';
import { writeQuads } from '../support/write-rdf.js';
import { testDatabase } from '../support/library.js';

const { path, skip } = outsideData('rdf-tests');
const database = await testDatabase({ workers: 1 });

const SUITES = {
  ntriples: 'rdf-n-triples',
  nquads: 'rdf-n-quads',
  turtle: 'rdf-turtle',
  trig: 'rdf-trig',
  rdfxml: 'rdf-xml',
};

/** Expected results hold IRIs that were resolved against the place where the suite is published. */
const publishedIri = (file) =>
  file.value.replace(/.*(?=\/rdf\/rdf1[12]\/)/, 'https://w3c.github.io/rdf-tests');

async function run(entry, format) {
  const action = entry.get('action');
  const read = (chunkSize) =>
    readRdf(action.path, { format, base: publishedIri(action), chunkSize });
  // Releases have loaded overlong language tags, so only a strict load refuses them.
  if (action.path.endsWith('ntriples-langdir-bad-4.nt'))
    return assert.rejects(database.dataset().load(action.path, { strict: true }), /eight letters/);
  if (entry.type.includes('Negative')) return assert.rejects(read(), { name: 'QuadcubeError' });

  const { quads, prefixes } = await read();
  const result = entry.get('result');
  const expected = result
    ? new Parser({ format: 'N-Quads' }).parse(result.text())
    : rdfjsQuads(quads);
  const check = (actual, how) =>
    assert.ok(isomorphic(rdfjsQuads(actual), expected), `${how}: ${actual.join('\n')}`);
  check(quads, 'read whole');
  check((await read(3)).quads, 'read in tiny chunks');
  const content = writeQuads(format, quads, { prefixes });
  if (entry.type.includes('C14N')) assert.equal(String(content), result.text());
  check((await readRdf({ content, format })).quads, 'written and read again');
}

const CASES = ['rdf11', 'rdf12'].flatMap((version) =>
  Object.entries(SUITES).map((suite) => [version, ...suite]),
);

for (const [version, format, suite] of CASES) {
  test(`the W3C suite ${version}/${suite}`, { skip }, async (t) => {
    const entries = readManifest(join(path, 'rdf', version, suite, 'manifest.ttl')).filter(
      (entry) => entry.get('action').value.includes(`/${version}/`),
    );
    const failures = [];
    for (const entry of entries) {
      await run(entry, format).catch((error) => failures.push(`${entry.id}: ${error.message}`));
    }
    assert.deepEqual(failures, []);
    assert.ok(entries.length > 25);
    t.diagnostic(`${entries.length} tests`);
  });
}
