// What is refused before any SQL is made, and so needs no cluster.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerQuery, explain } from '#dist/spark/backend/answer-query.js';
import { reify } from '#dist/spark/olap/operators/reify.js';

test('each thing that SPARQL 1.2 adds is refused on Spark by name', async () => {
  for (const [query, message] of [
    ['ASK { ?s ?p <<( ?a ?b ?c )>> }', /Triple terms/],
    ['ASK { FILTER NOT EXISTS { ?s ?p ?o {| ?q ?r |} } }', /annotations/],
    ['ASK { ?s <urn:p>+ <<( <urn:s> <urn:p> 1 )>> }', /Triple terms/],
    ['ASK { VALUES ?x { <<( <urn:s> <urn:p> 1 )>> } }', /Triple terms/],
    ['CONSTRUCT { << ?s ?p ?o >> ?p 1 } { ?s ?p ?o }', /reified triples/],
    ['SELECT (COUNT("a"@en--ltr) AS ?n) {}', /directions/],
    ['SELECT * { ?s ?p ?o } ORDER BY (TRIPLE(<urn:s>, <urn:p>, 1))', /TRIPLE/],
    ['SELECT (STRLANGDIR("a", "en", "ltr") AS ?x) {}', /STRLANGDIR/],
  ]) {
    await assert.rejects(answerQuery({ query }, {}), { code: 'unsupported', message }, query);
    await assert.rejects(explain({ query }, false, {}), { code: 'unsupported', message }, query);
  }
});

test('reify is refused on Spark where it would write triple terms', () =>
  assert.rejects(reify({ reifies: true }), { code: 'unsupported', message: /"reifies"/ }));
