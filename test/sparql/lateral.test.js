import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { PROLOGUE, rowsOf, short } from '../support/expression-values.js';
import { snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';

const lines = (count, make) => Array.from({ length: count }, (_, i) => `${make(i)} .\n`).join('');

const TOP = 'SELECT ?b ?c { ?b :q ?c } ORDER BY DESC(?c) LIMIT 2';
const GROUPS = [
  `?a :p ?b LATERAL { ${TOP} }`,
  `?a :p ?b LATERAL { OPTIONAL { ${TOP} OFFSET 1 } }`,
  `?a :p ?b LATERAL { ${TOP} } LATERAL { SELECT * { ?c :r ?d } ORDER BY ?d LIMIT 1 }`,
  `?a :p ?b LATERAL { ${TOP} } ?c :r ?d FILTER(?a != ?c)`,
  `?c :r ?d { ?a :p ?b LATERAL { ${TOP} } }`,
  `?a :r ?d OPTIONAL { ?a :p ?b LATERAL { ${TOP} } }`,
  `?a :r ?d FILTER EXISTS { ?a :p ?b LATERAL { ${TOP} } ?c :r ?d }`,
  `?a :r ?d OPTIONAL { ?a :p ?b } LATERAL { SELECT * { ?b :q ?c } ORDER BY ?c ?b LIMIT 1 }`,
  '?a :p ?b LATERAL { SELECT ?c { ?b :q ?c } ORDER BY ?c LIMIT 1 }',
  '?a :p ?b LATERAL { SELECT ?b (COUNT(*) AS ?c) { ?b :q ?d } GROUP BY ?b }',
  '?a :p ?b LATERAL { ?b :q ?c FILTER(?c != ?a) }',
  '?a :p ?b LATERAL { SELECT ?b ?c { ?x :q ?c FILTER(?x = ?b) } ORDER BY ?c LIMIT 1 }',
  '?a :p ?b LATERAL { { BIND(?a AS ?c) } UNION { BIND(?b AS ?c) } }',
  `GRAPH ?d { ?a :p ?b LATERAL { ?b :q ?c FILTER(?c != ?a) } }`,
];

test('LATERAL agrees with Oxigraph on random graphs', () => {
  for (let seed = 1; seed <= 6; seed++) {
    const dice = new Dice(seed);
    const node = () => `<urn:n${dice.pick([1, 2, 3, 4, 5, 6, 7])}>`;
    const graph = () => dice.pick(['', '', '<urn:g1>', '<urn:g2>']);
    const quads = lines(70, (i) => `${node()} <urn:x:${'pqr'[i % 3]}> ${node()} ${graph()}`);
    const [snapshot, store] = [snapshotOf(quads), new oxigraph.Store()];
    store.load(quads, { format: 'application/n-quads' });
    for (const group of GROUPS) {
      const query = `SELECT ?a ?b ?c ?d { ${group} }`;
      const expected = store
        .query(PROLOGUE + query)
        .map((row) => [...'abcd'].map((name) => short(row.get(name)?.toString()) ?? '-').join(' '))
        .sort();
      for (const options of [{ batchSize: 3 }, { helpers: 3, distortCount: () => 1e6 }])
        assert.deepEqual(
          rowsOf(query, 'abcd', snapshot, options).sort(),
          expected,
          `${seed}: ${group}`,
        );
    }
  }
});

test('the top rows of each group read each row once', () => {
  const snapshot = snapshotOf(
    lines(300, (i) => `<urn:a> <urn:x:p> <urn:b${i}>`) +
      lines(3000, (i) => `<urn:b${i % 300}> <urn:x:q> <urn:c${i}>`),
  );
  const query = parseQuery(`${PROLOGUE} SELECT * { ?a :p ?b LATERAL { ${TOP} } }`);
  const { rows, steps } = new Execution(snapshot, query).explain(true);
  assert.deepEqual([rows, steps[1].plans[0][0].rows], [600, 3000]);
});

test('equal rows each get random values of their own', () => {
  const rows = rowsOf('SELECT ?x { VALUES ?a { 1 1 1 } LATERAL { BIND(UUID() AS ?x) } }', 'x');
  assert.equal(new Set(rows).size, 3);
});

test('LATERAL cannot assign a variable of its left side', () => {
  for (const right of [
    'BIND(1 AS ?b)',
    'VALUES ?b { 1 }',
    'SELECT (1 AS ?b) {}',
    '{ BIND(1 AS ?b) } UNION {}',
  ])
    assert.throws(() => rowsOf(`SELECT * { ?a :p ?b LATERAL { ${right} } }`, 'a'), {
      message: /LATERAL cannot assign \?b/,
    });
  assert.deepEqual(
    rowsOf(
      'SELECT * { BIND(1 AS ?b) LATERAL { SELECT ?c { BIND(2 AS ?b) BIND(?b AS ?c) } } }',
      'bc',
    ),
    ['1 2'],
  );
});
