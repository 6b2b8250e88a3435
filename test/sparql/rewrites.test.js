/** What the planner's rewrites save, in rows, at the usual thresholds. random-queries.test.js checks their answers. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueOrder } from '#dist/sparql/access/values/value-order.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { answer, snapshotOf } from '../support/in-process.js';

const SIZE = 5000;
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const typed = (text, type) => `"${text}"^^<${XSD}${type}>`;
const day = (i) => new Date(i * 864e5).toISOString().slice(0, 10);
const lines = Array.from({ length: SIZE }, (_, i) => [
  `<urn:o${i}> <urn:price> ${typed(i, 'integer')}`,
  `<urn:o${i}> <urn:day> ${typed(day(i), 'date')}`,
  `<urn:o${i}> <urn:name> "n${i}"`,
  `<urn:o${i}> <urn:product> <urn:p${i % 100}>`,
  `<urn:o${i}> <urn:part> ${i % 100 === 0 ? `_:b${i}` : '<urn:none>'}`,
  `<urn:p${i % 100}> <urn:feature> <urn:f${Math.floor(i / 100)}>`,
]).flat();
const snapshot = snapshotOf(`${lines.join(' .\n')} .\n<urn:o7> <urn:flag> "x" .\n`);

const withInner = (steps) => steps.flatMap((one) => [one, ...withInner(one.plans?.flat() ?? [])]);
const prefixed = (query) => `PREFIX : <urn:> PREFIX xsd: <${XSD}> ${query}`;
const valuesOf = (query) => answer(snapshot, prefixed(query)).flatMap(Object.values);

function analysis(query) {
  const steps = withInner(new Execution(snapshot, parseQuery(prefixed(query))).explain(true).steps);
  return { steps, most: Math.max(...steps.map(({ rows = 0 }) => rows)) };
}

test('values are put in order only for a question that is asked again and again', () => {
  const cases = [
    [`SELECT ?o { ?o :day ?d FILTER(?d > "${day(SIZE - 2)}"^^xsd:date) }`, ['<urn:o4999>']],
    ['SELECT ?o { ?o :name ?n FILTER STRSTARTS(?n, "n4321") }', ['<urn:o4321>']],
    ['SELECT ?o { ?o :price ?v ; :name ?n } ORDER BY DESC(?v) LIMIT 1 OFFSET 1', ['<urn:o4998>']],
  ];
  for (const [query, expected] of cases) {
    const { builds } = valueOrder;
    assert.deepEqual(valuesOf(query), expected);
    assert.equal(valueOrder.builds, builds, query);
    for (let run = 0; run < 15; run++) assert.deepEqual(valuesOf(query), expected);
    assert.equal(valueOrder.builds, builds + 1, query);
    assert.ok(analysis(query).most < 10, query);
  }
  const ends = 'SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?b) { ?o :price ?v }';
  assert.deepEqual(valuesOf(ends), [typed(0, 'integer'), typed(SIZE - 1, 'integer')]);
  assert.equal(analysis(ends).most, 2);
});

test('a range scan hides no value that the filter cannot compare', () => {
  for (const filter of [
    '?v > 5',
    '?v > "2100-01-01T00:00:00"^^xsd:dateTime',
    'STRSTARTS(?v, "x")',
  ]) {
    const { steps } = analysis(`SELECT * { ?o :day ?v FILTER(${filter}) }`);
    assert.equal(steps.at(-1).errors.rows, SIZE, filter);
  }
});

test('blank nodes are counted from statistics', () => {
  const query = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER isBlank(?o) }';
  assert.deepEqual(valuesOf(query), [typed(SIZE / 100, 'integer')]);
  assert.equal(analysis(query).most, 1);
});

test('a join starts from a small EXISTS', () => {
  const query = 'SELECT ?n { ?o :name ?n ; :price ?v FILTER EXISTS { ?o :flag ?f } }';
  assert.deepEqual(valuesOf(query), ['"n7"']);
  assert.equal(analysis(query).most, 1);
});

test('a sample shows which filter to start from', () => {
  const filters = 'FILTER(CONTAINS(?n, "n")) FILTER(YEAR(?d) = 1970 && MONTH(?d) < 4)';
  const { steps } = analysis(`SELECT * { ?o :name ?n ; :day ?d ${filters} }`);
  assert.match(steps[0].detail, /day/);
  const { estimatedRows, rows } = steps.at(-1);
  assert.ok(estimatedRows > rows / 3 && estimatedRows < rows * 3, `${estimatedRows} for ${rows}`);
});

test('a subquery that is written twice runs once', () => {
  const totals = (p, t) =>
    `{ SELECT ?${p} (SUM(?v) AS ?${t}) { ?o :product ?${p} ; :price ?v } GROUP BY ?${p} }`;
  const query = `SELECT ?p { ${totals('p', 't')} { SELECT (MAX(?u) AS ?t) { ${totals('q', 'u')} } } }`;
  assert.deepEqual(valuesOf(query), ['<urn:p99>']);
  const scans = analysis(query).steps.filter(({ operator }) => operator === 'scan');
  assert.deepEqual(scans.map(({ rows }) => rows ?? 0).sort(), [0, SIZE]);
});

test('measures are totalled before a join repeats them', () => {
  const where = '?o :price ?v ; :product ?p . ?p :feature ?f';
  const query = `SELECT DISTINCT (AVG(?v) = 2499.5 && COUNT(*) = ${SIZE} AS ?right) { ${where} } GROUP BY ?f`;
  assert.deepEqual(valuesOf(query), [typed(true, 'boolean')]);
  assert.equal(analysis(query).most, SIZE);
});
