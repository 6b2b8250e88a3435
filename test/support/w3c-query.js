/** The W3C's query evaluation tests, for any back end. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { literalParts } from './terms.js';
import { answerOf } from './library.js';
import { assertSameRows } from './same-rows.js';
import { readManifest } from './w3c-manifest.js';
import { READERS, readExpected } from './w3c-results.js';

const MANIFESTS = [
  'sparql10/manifest-evaluation.ttl',
  'sparql10/extended-manifest-evaluation.ttl',
  'sparql11/manifest-sparql11-query.ttl',
  'sparql12/manifest.ttl',
];

const CONTRADICTED = {
  'expression/not-not':
    'wants no truth for "a"@en and "z"^^xsd:boolean, which section 17.2.2 of SPARQL 1.1 makes true and false',
  'sort/dawg-sort-11':
    'sorts "a" apart from "a"^^xsd:string, which RDF 1.1 and distinct/distinct-2 make one term',
};

/** This test wants a stored 0E1 back as 0.0, and distinct/no-distinct-1 wants it as it was. */
const RESPELLED = { 'cast/cast-decimal': ['v'] };

/** Each has an `id`, perhaps a reason to `skip` it, the `files` to load, and `check(dataset)`. */
export function queryTests(folder) {
  return MANIFESTS.flatMap((name) => readManifest(join(folder, 'sparql', name)))
    .filter(({ type }) => !/Syntax|Update/.test(type))
    .map((entry) => ({
      id: entry.id,
      skip: CONTRADICTED[entry.id],
      files: filesOf(entry.get('action')),
      check: (dataset, options) => check(entry, dataset, options),
    }));
}

/** FROM names stored graphs, so the files it names are loaded as such. */
export function filesOf(action) {
  const query = action.get('query');
  const from = Array.from(
    query.text().matchAll(/FROM\s+(?:NAMED\s+)?<(.*?)>/gi),
    ([, iri]) => new URL(iri, query.value).href,
  );
  const graphs = new Set([...action.all('graphData').map(({ value }) => value), ...from]);
  return [
    ...action.all('data').map(({ path }) => ({ path })),
    ...Array.from(graphs, (graph) => ({ path: fileURLToPath(graph), graph })),
  ];
}

/** The suites spell computed numbers in several ways, "3"^^xsd:decimal and "3.0" among them. */
function computedByValue(rows, computed) {
  const byValue = (term) => {
    if (!/#(decimal|float|double)>$/.test(term)) return term;
    const { lexical, datatype } = literalParts(term);
    return `${datatype} ${Number.isNaN(Number(lexical)) ? lexical : Number(lexical)}`;
  };
  return rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, term]) => [
        name,
        computed.includes(name) ? byValue(term) : term,
      ]),
    ),
  );
}

const distinct = (rows) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];

/** Unless `once`, solutions are asked for both as a document and as objects. */
export async function check(entry, dataset, { once = false } = {}) {
  const action = entry.get('action');
  const [text, base] = [action.get('query').text(), action.get('query').value];
  const expected = await readExpected(entry.get('result'));

  if (expected.isGraph)
    return assertSameRows(await answerOf(dataset, text, { base }), distinct(expected.rows));
  const resultFormat = expected.format ?? 'json';
  const output = await dataset.serializeQuery(text, { base, resultFormat });
  const actual = await READERS[resultFormat](await output.text());
  assert.equal(actual.answer, expected.answer);
  if (!expected.rows) return;

  assert.deepEqual(actual.variables.toSorted(), expected.variables.toSorted());
  const assigned = Array.from(text.matchAll(/\bAS\s+\?(\w+)/gi), ([, name]) => name);
  const computed = [...assigned, ...(RESPELLED[entry.id] ?? [])];
  const ordered = /ORDER\s+BY[^}]*$/i.test(text);
  const isLax = entry.get('resultCardinality')?.value.endsWith('LaxCardinality');
  const comparable = (rows) => computedByValue(isLax ? distinct(rows) : rows, computed);
  const compare = (rows) =>
    assertSameRows(comparable(rows), comparable(expected.rows), { ordered });
  compare(actual.rows);
  if (!once && resultFormat !== 'csv') compare(await answerOf(dataset, text, { base }));
}
