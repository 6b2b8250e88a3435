import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerOf, prefixes } from '../../support/library.js';
import { assertSameAnswer, peopleOnSpark } from '../../support/spark-queries.js';

const people = await peopleOnSpark();

for (const [behaviour, query, options] of [
  ['variables differ by case', 'SELECT * { ?a :knows ?A . ?A :name ?_a }'],
  [
    'an unbound variable joins with anything',
    'SELECT * { ?s :age [] OPTIONAL { ?s :name ?n } ?t :name ?n }',
  ],
  ['= joins by value', 'SELECT * { ?a :age ?x . ?b :age ?y FILTER(?x = ?y) }'],
  [
    'MINUS needs a shared variable',
    'SELECT * { { ?s :name ?n } UNION { ?t :age ?n } MINUS { ?s :age 30 } }',
  ],
  [
    'EXISTS sees the outer solution',
    'SELECT * { ?s :age ?x FILTER NOT EXISTS { ?s :knows/:age ?y FILTER(?y < ?x) } }',
  ],
  [
    'each graph has its own groups',
    'SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :name [] } } }',
  ],
  ['a merged graph has each triple once', 'SELECT * { ?s :knows ?o }', { unionDefaultGraph: true }],
  ['a path ends on a cycle', 'SELECT * { :bob :knows* ?o }'],
  [
    'ties under LIMIT go by the other variables',
    'SELECT ?s ?o { ?s :knows ?o } ORDER BY ?s LIMIT 2 OFFSET 1',
  ],
  ['CONSTRUCT renews blank nodes', 'CONSTRUCT { ?s :has [ :is ?x ] . ?x :of ?s } { ?s :age ?x }'],
  ['ASK answers no', 'ASK { :dee :knows [] }'],
]) {
  test(behaviour, () => assertSameAnswer(people, query, options));
}

test('full-text search is refused by name', async () => {
  const refusal = { code: 'unsupported', message: /Full-text search/ };
  const query = 'ASK { FILTER EXISTS { ?s <http://jena.apache.org/text#query> "ann" } }';
  await assert.rejects(answerOf(people, query), refusal);
  await assert.rejects(people.search('ann'), refusal);
});

test('reasoning is refused by name', async () => {
  const refusal = { code: 'unsupported', message: /Reasoning|owl-rl/ };
  await assert.rejects(answerOf(people, 'ASK {}', { reasoning: 'rdfs' }), refusal);
  await assert.rejects(people.why(':ann a :Person'), refusal);
  await assert.rejects(people.setReasoning({ regime: 'rdfs' }), refusal);
  await assert.rejects(
    people.transform({ steps: [{ operator: 'infer', rules: ['owl-rl'] }] }),
    refusal,
  );
});

test('SERVICE is refused by name', async () => {
  const refusal = { code: 'unsupported', message: /SERVICE/ };
  await assert.rejects(answerOf(people, 'ASK { SERVICE SILENT :remote { ?s ?p ?o } }'), refusal);
});

test('an analysis counts the rows', async () => {
  const { rows, milliseconds, sql } = await people.explain('SELECT * { ?s :knows ?o }', {
    prefixes,
    analyze: true,
  });
  assert.equal(rows, 4);
  assert.ok(milliseconds > 0);
  assert.match(sql, /SELECT/);
});
