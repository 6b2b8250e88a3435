/** The files that examples may name without making them. */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { openDatabase } from '#dist/index.js';
import { folderWith, ROOT } from '../support/command-line.js';

const TRIPLES = '<http://example.org/ann> <http://example.org/knows> <http://example.org/bob> .\n';
const QUADS = gzipSync('<urn:s> <urn:p> "o" <urn:g> .\n');
const QUERY = 'SELECT * { ?s ?p ?o } LIMIT 3\n';
const example = (path) => readFileSync(join(ROOT, 'examples', path));

const FILES = {
  'data.ttl': TRIPLES,
  'people.ttl': TRIPLES,
  'more-data/more.nt': TRIPLES,
  'b.trig': example('cube.trig'),
  'a.nq.gz': QUADS,
  'dump.nq.gz': QUADS,
  'dumps/first.nq.gz': QUADS,
  'tenants.nq.gz': QUADS,
  'ontology.owl': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://www.w3.org/2002/07/owl#">
    <Class rdf:about="http://example.org/Person"/></rdf:RDF>`,
  'schema.json': '{ "@context": { "@vocab": "https://schema.org/" } }',
  'shops.jsonld': '{ "@context": "https://schema.org", "@type": "Store", "name": "North" }',
  'query.rq': QUERY,
  'report.rq': QUERY,
  'changes.ru': 'INSERT DATA { <urn:s> <urn:p> 1 }\n',
  'job.json': '{ "steps": [{ "operator": "degrees" }] }\n',
  'nodes.csv': example('property-graph/nodes.csv'),
  'edges.csv': example('property-graph/edges.csv'),
  'sales.csv': 'date,shop,sold\n2024-01-05,n,2\n2024-01-06,s,3\n2024-02-05,n,5\n2024-03-07,s,4\n',
  'shops.csv': 'shop,name\nn,North\ns,South\n',
};

/** Also has the flights with their `cube.yaml`, and the data folder `store`, which holds their cube. */
export async function sampleFolder(t) {
  const folder = folderWith(t);
  cpSync(join(ROOT, 'examples/flights'), folder, { recursive: true });
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const database = await openDatabase({ workers: 1, data: join(folder, 'store') });
  const { added } = await database.dataset().load([], { cube: join(folder, 'cube.yaml') });
  await database.close();
  assert.ok(added > 0);
  return folder;
}
