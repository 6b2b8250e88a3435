import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EXAMPLE, quadcube } from '../support/command-line.js';
import { search, serve, testDatabase, warningsIn } from '../support/http-server.js';

const database = await testDatabase({
  content: '<urn:a> <urn:age> 30, "old", "young" ; <urn:tag> 1, 2 .',
  format: 'turtle',
});
const dataset = database.dataset();
const INVALID = 'SELECT * { ?s ?p ?o FILTER REGEX(?o, "(old") }';
const codesOf = ({ warnings = [] }) => warnings.map(({ code }) => code);

test('an invalid constant pattern warns, with its reason', async () => {
  for (const [call, reason] of [
    ['REGEX(?o, "(old")', /"\(" is not closed/],
    ['REGEX(?o, "*.txt")', /nothing to repeat/],
    ['REGEX(?o, "a(?=b)")', /look-ahead/],
    ['REGEX(?o, "[z-a]")', /out of order/],
    ['REGEX(?o, "a", "g")', /the flags are/],
    ['REGEX(?o, "a"@en)', /plain string/],
    ['REPLACE(?o, "a*", "b")', /empty string/],
    ['REPLACE(?o, "a", "$")', /replacement/],
  ]) {
    const { warnings } = await dataset.query(
      `ASK { FILTER NOT EXISTS { ?s ?p ?o FILTER ${call} } }`,
    );
    assert.deepEqual(codesOf({ warnings }), ['invalid-regex']);
    assert.match(warnings[0].message, reason);
  }
  assert.deepEqual(await dataset.query('ASK { FILTER REGEX("a", "a") }'), {
    form: 'ask',
    answer: true,
  });
});

test("a query's warnings reach the header, the plan and strict", async (t) => {
  const { query, update } = await serve(t, database);
  assert.equal(warningsIn(await query(INVALID))[0].example, '"(old"');
  const plan = await query(INVALID, '?explain=plan');
  assert.deepEqual(plan.json.warnings, warningsIn(plan));
  assert.deepEqual(codesOf(plan.json), ['invalid-regex']);
  for (const parameters of ['?strict=true', '?strict=true&explain=plan'])
    assert.equal((await query(INVALID, parameters)).status, 422);
  const deletion = 'DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER REGEX(?o, "(") }';
  assert.deepEqual(codesOf((await update(deletion)).json), ['invalid-regex']);
});

test("a query's warnings go to standard error", async () => {
  const { status, stderr } = await quadcube(['query', EXAMPLE, '-e', INVALID]);
  assert.equal(status, 0);
  assert.match(stderr, /Warning: REGEX has no value.*invalid-regex/);
});

test('an invalid port warns each time, however often a query of that shape was answered', async (t) => {
  const { get } = await serve(t, database);
  for (const textOf of [
    (port) => `PREFIX ex: <http://example.com:> SELECT ?x { BIND(ex:${port} AS ?x) }`,
    (port) => `SELECT ?o { <http://example.com:${port}/a> <urn:age> ?o }`,
  ]) {
    for (let i = 0; i < 40; i++) {
      const isValid = i % 10 < 7;
      const answer = await get(`/sparql${search({ query: textOf(isValid ? 80 + i : 'abc') })}`);
      assert.deepEqual(codesOf({ warnings: warningsIn(answer) }), isValid ? [] : ['invalid-port']);
    }
  }
  const valid = ['http://user:secret@example.com/a:b', 'http://[::1]:80', 'urn:a:b', 'http://a:/'];
  assert.deepEqual(
    codesOf(await dataset.query(`ASK { VALUES ?x { <${valid.join('> <')}> } }`)),
    [],
  );
});

test('an update with an invalid port warns, and under strict stores nothing', async () => {
  const other = await database.createDataset('ports');
  const insert = (port) => `INSERT DATA { <http://example.com:${port}> <urn:p> <urn:o> }`;
  for (let i = 0; i < 10; i++) assert.deepEqual(codesOf(await other.update(insert(i))), []);
  await assert.rejects(other.update(insert('x'), { strict: true }), { code: 'invalid' });
  for (const added of [1, 0, 0]) {
    const report = await other.update(insert('x'));
    assert.deepEqual([report.added, codesOf(report)], [added, ['invalid-port']]);
  }
});

test('a subquery in LATERAL that names an outer variable without selecting it warns', async () => {
  const query = (names) =>
    `ASK { ?s <urn:tag> ?t LATERAL { SELECT ${names} { ?s <urn:age> ?a } LIMIT 1 } }`;
  assert.deepEqual(codesOf(await dataset.query(query('?a'))), ['lateral-unprojected']);
  assert.deepEqual(codesOf(await dataset.query(query('?s ?a'))), []);
  const filtered =
    'ASK { ?s <urn:tag> ?t LATERAL { SELECT * { ?s <urn:age> ?a FILTER(?a > ?t) } } }';
  assert.equal((await dataset.query(filtered)).warnings[0].example, '?t');
});

test('an analysis counts the rows that each filter lost to an error', async () => {
  const query = 'SELECT * { ?s <urn:age> ?age FILTER(?age > 40) FILTER(isIRI(?s)) }';
  const { steps } = await dataset.explain(query, { analyze: true });
  assert.deepEqual(
    steps.filter(({ operator }) => operator === 'filter').map(({ errors }) => errors),
    [{ rows: 2, example: { age: '"old"' } }, undefined],
  );
  const unbound = await dataset.explain('SELECT * { ?s <urn:age> ?age FILTER(?aeg > 1) }', {
    analyze: true,
  });
  assert.deepEqual(unbound.steps.find(({ errors }) => errors).errors.example, { aeg: null });
});

test('the service description lists the extension functions and aggregates', async (t) => {
  const { get } = await serve(t, database);
  const { text } = await get('/sparql', { accept: 'application/n-triples' });
  for (const end of ['math#sqrt', 'xpath-functions#upper-case', 'function#localname'])
    assert.match(text, new RegExp(`#extensionFunction> <\\S+${end}>`));
  assert.match(text, /#extensionAggregate> <\S+aggregate#stdev>/);
});
