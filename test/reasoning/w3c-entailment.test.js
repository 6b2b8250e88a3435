/** The W3C's tests of SPARQL's entailment regimes, for RDF, RDFS and OWL's RDF-based semantics. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { datasetWith, testDatabase } from '../support/library.js';
import { outsideData } from '../support/outside-data.js';
import { readManifest } from '../support/w3c-manifest.js';
import { check, filesOf } from '../support/w3c-query.js';

const { path, skip } = outsideData('rdf-tests');
const REGIMES = { RDF: 'rdfs', RDFS: 'rdfs', 'OWL-RDF-Based': 'owl-rl' };

const AXIOMATIC = 'needs the axiomatic triples, by which a term is an rdfs:Class';
const LEFT_OUT = {
  'paper-sparqldl-Q1-rdfs rdfs': AXIOMATIC,
  'rdfs05 rdfs': AXIOMATIC,
  'sparqldl-02 rdfs': AXIOMATIC,
  'sparqldl-03 rdfs': AXIOMATIC,
  'sparqldl-10 owl-rl': 'needs x owl:sameAs x for every term',
  'sparqldl-11 owl-rl':
    "needs a range from its inverse's domain, which no rule of OWL 2 RL concludes",
  'sparqldl-12 owl-rl': 'leaves out a domain that scm-dom1 concludes, a restriction with no name',
};

function regimesOf(action) {
  const named = action
    .all('entailmentRegime')
    .flatMap((one) => (one.get('first') ? one.list() : one));
  const names = named.map(({ value }) => value.split('/').at(-1));
  return new Set(names.flatMap((name) => REGIMES[name] ?? []));
}

test('the entailment tests of the W3C', { skip }, async (t) => {
  const databases = {
    rdfs: await testDatabase({ reasoning: 'rdfs' }),
    'owl-rl': await testDatabase({ reasoning: 'owl-rl' }),
  };
  const entries = readManifest(join(path, 'sparql/sparql11/entailment/manifest.ttl'));
  assert.ok(entries.length > 60);
  for (const entry of entries) {
    const action = entry.get('action');
    for (const regime of regimesOf(action)) {
      const name = `${entry.id.split('/')[1]} ${regime}`;
      await t.test(name, { skip: LEFT_OUT[name] }, async () => {
        const dataset = await datasetWith(databases[regime]);
        for (const { path: file, graph } of filesOf(action)) await dataset.load(file, { graph });
        await check(entry, dataset, { once: true });
      });
    }
  }
});
