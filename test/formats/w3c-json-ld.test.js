import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createParser } from '#dist/formats/read/create-parser.js';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { outsideData } from '../support/outside-data.js';
import { rdfjsQuads } from '../support/read-rdf.js';

const { path, skip } = outsideData('json-ld-tests');
const PUBLISHED = 'https://w3c.github.io/json-ld-api/tests/';
const textOf = (file) => readFileSync(join(path, file), 'utf8');

/** JSON-LD leaves out a triple with such an IRI without a word. We refuse the document. */
const UNUSABLE_IRI = /is a relative IRI|holds (a space|")/;

/** These expect a predicate with two number signs to be left out. We keep it, as in every other syntax. */
const KEPT = ['#te111', '#te112'];

/** These ask for JSON-LD 1.0, or for an option of its programming interface. */
const needsOption = ({ option = {} }) =>
  [option.specVersion, option.processingMode].includes('json-ld-1.0') ||
  option.produceGeneralizedRdf ||
  option.rdfDirection ||
  option.expandContext;

async function read({ input, option }) {
  const quads = [];
  const base = option?.base ?? PUBLISHED + input;
  const parser = await createParser(
    { name: input, format: 'jsonld', base, labelPrefix: '' },
    {
      quad: (...terms) => quads.push(terms.filter(Boolean)),
      loadContext: async (url) => ({ url, json: JSON.parse(textOf(url.replace(PUBLISHED, ''))) }),
    },
  );
  await parser.write(Buffer.from(textOf(input)));
  await parser.end();
  return quads;
}

async function run(entry) {
  if (entry.expectErrorCode) return assert.rejects(read(entry));
  const quads = await read(entry);
  if (!entry.expect) return;
  const expected = new Parser({ format: 'N-Quads' }).parse(textOf(entry.expect));
  // The suite is of RDF 1.1, and expects a string to lose its direction.
  const undirected = quads.map((quad) => quad.map((term) => term.replace(/--(ltr|rtl)$/, '')));
  assert.ok(isomorphic(rdfjsQuads(undirected), expected), quads.join('\n'));
}

test('the W3C suite of JSON-LD to RDF', { skip }, async (t) => {
  const { sequence } = JSON.parse(textOf('toRdf-manifest.jsonld'));
  const entries = sequence.filter((entry) => !needsOption(entry) && !KEPT.includes(entry['@id']));
  const [failures, refused] = [[], []];
  for (const entry of entries) {
    await run(entry).catch(({ message }) => {
      if (UNUSABLE_IRI.test(message)) refused.push(entry['@id']);
      else failures.push(`${entry['@id']}: ${message}`);
    });
  }
  assert.deepEqual(failures, []);
  assert.equal(refused.join(' '), '#te060 #tli12 #tli14 #twf01 #twf02 #twf03 #twf04 #twf07');
  t.diagnostic(`${entries.length - refused.length} of ${sequence.length} tests`);
});
