import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { parseUpdate } from '#dist/sparql/algebra/parse-update.js';
import { outsideData } from '../../support/outside-data.js';
import { readManifest } from '../../support/w3c-manifest.js';

const { path, skip } = outsideData('rdf-tests');

const manifests = [
  'sparql10/manifest-syntax.ttl',
  'sparql10/manifest-evaluation.ttl',
  'sparql11/manifest-sparql11-query.ttl',
  'sparql11/manifest-sparql11-results.ttl',
  'sparql11/manifest-sparql11-fed.ttl',
  'sparql11/syntax-fed/manifest.ttl',
  'sparql11/manifest-sparql11-update.ttl',
  'sparql12/manifest.ttl',
];

const ESCAPES = 'refuses \\u outside strings and IRIs, which section 19.2 of SPARQL 1.1 allows';
const CONTRADICTED = {
  'codepoint-esc-01-bad.rq': ESCAPES,
  'codepoint-esc-03-bad.rq': ESCAPES,
};

const isContradicted = (entry) => Object.hasOwn(CONTRADICTED, basename(entry.get('action').value));

/** What is wrong with our verdict on the entry's text, if anything. */
function faultIn(entry) {
  const action = entry.get('action');
  const file = action.get('query') ?? action.get('request') ?? action;
  const parse = file.value.endsWith('.ru') ? parseUpdate : parseQuery;
  const isValid = !entry.type.startsWith('Negative');
  try {
    parse(file.text(), { base: file.value });
    return isValid ? [] : `${file.path}: accepted`;
  } catch (error) {
    const isLocated = error.code === 'syntax' && error.place.column > 0;
    return !isValid && isLocated ? [] : `${file.path}: ${error.message}`;
  }
}

for (const manifest of manifests) {
  test(`accepts exactly the valid requests of ${manifest}`, { skip }, () => {
    const entries = readManifest(join(path, 'sparql', manifest));
    assert.ok(entries.length > 0);
    assert.deepEqual(entries.filter((entry) => !isContradicted(entry)).flatMap(faultIn), []);
  });
}

for (const [name, reason] of Object.entries(CONTRADICTED)) test(name, { skip: reason });
