import { test } from 'node:test';
import { assertSameAnswer, loadedOnBoth } from '../../support/spark-rdf-12.js';

const both = await loadedOnBoth();

for (const [behaviour, query] of [
  [
    'executors read triple terms and directions, and keep the blank nodes inside',
    'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }',
  ],
  [
    'patterns match annotations and the parts of nested triple terms',
    `SELECT * { { ?s :knows ?o {| :since ?year |} }
      UNION { ?x :says <<( ?a :says <<( ?x ?p ?name )>> )>> } }`,
  ],
  [
    'a template makes triple terms, and none of a literal',
    'CONSTRUCT { [] :about <<( ?o :of ?s )>> } { ?s :knows|:name ?o }',
  ],
]) {
  test(behaviour, () => assertSameAnswer(both, query));
}
