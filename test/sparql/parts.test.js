import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { Allowance, spendFrom } from '#dist/runtime/memory/meter.js';
import { termIndexFor } from '#dist/store/indexes/term-index.js';
import { answer, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';

const lines = (count, make) => Array.from({ length: count }, (_, i) => `${make(i)} .\n`).join('');

test('parts fit together though only the leader has a term index', () => {
  const snapshot = snapshotOf(
    lines(60, (i) => `<urn:a> <urn:p${i}> <urn:o>`) +
      lines(10_000, (i) => `<urn:c> <urn:other> <urn:x${i}>`) +
      lines(600, (i) => `<urn:${i < 200 ? 'a' : 'b'}> <urn:has> <urn:y${i}>`),
  );
  for (let i = 0; i < 5; i++) answer(snapshot, 'SELECT * { <urn:o> ?p ?o }');
  assert.ok(termIndexFor(snapshot.tensor, 'subject', 0));

  let isHelped = false;
  const rows = answer(
    snapshot,
    'SELECT DISTINCT ?s ?k ?y { ?s <urn:p1> ?k ; ?p ?o ; <urn:p0> ?t ; <urn:has> ?y }',
    {
      planner: 'written',
      distortCount: (_, { predicate }) => (predicate === '<urn:has>' ? 1e6 : 1),
      helpers: 3,
      onHelp: () => (isHelped = true),
    },
  );
  assert.ok(isHelped);
  assert.equal(rows.length, 200);
});

const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
const stepsOf = (snapshot, text, options) =>
  JSON.stringify(new Execution(snapshot, parseQuery(text), options).explain(false).steps);

const P = (i) => `<urn:p${i}>`;
const BODIES = [
  `?a ${P(0)} ?x . ?x ${P(1)} ?b`,
  `?x ${P(0)} ?a . ?x ${P(1)} ?y OPTIONAL { ?y ${P(2)} ?b }`,
  `?a ${P(0)} ?x { ?x ${P(1)} ?b } UNION { ?b ${P(2)} ?x }`,
  `?a ${P(0)} ?x . ?x ${P(1)} ?y BIND (STRLEN(STR(?y)) AS ?b) FILTER NOT EXISTS { ?y ${P(2)} ?a }`,
  `{ ?a ${P(0)} ?x . ?x ${P(1)} ?b } UNION { ?a ${P(9)} ?b } UNION { ?b ${P(2)} ?a }`,
];
const FORMS = [
  (body) => `SELECT DISTINCT ?a ?b { ${body} }`,
  (body) => `SELECT DISTINCT ?a ?b { ${body} } ORDER BY DESC(?a) OFFSET 2 LIMIT 9`,
  (body) => `SELECT ?a ?b (COUNT(*) AS ?n) (COUNT(DISTINCT ?x) AS ?m) { ${body} } GROUP BY ?a ?b`,
  (body) => `SELECT ?b (COUNT(*) AS ?n) { SELECT DISTINCT ?a ?b { ${body} } } GROUP BY ?b`,
  (body) => `SELECT (MAX(?n) AS ?m) { SELECT (COUNT(*) AS ?n) { ${body} } GROUP BY ?b ?a }`,
];

test('on random graphs, partitions, cut unions and rounds of help leave the answer as it is', () => {
  let [partitioned, unionsShared, helpedAgain] = [0, 0, 0];
  for (let seed = 1; seed <= 200; seed++) {
    const dice = new Dice(seed);
    const node = () => `<urn:n${dice.pick([1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])}>`;
    const snapshot = snapshotOf(
      lines(90, (i) => `${node()} ${P(i % 3)} ${node()}`),
      dice.pick([1, 3]),
    );
    const text = FORMS[seed % 5](BODIES[Math.floor(seed / 5) % 5]);
    const scale = dice.pick([1e3, 1e4]);
    const options = { planner: 'written', batchSize: 3, distortCount: (rows) => rows * scale };
    let rounds = 0;
    const actual = answer(snapshot, text, {
      ...options,
      helpers: dice.pick([0, 1, 2, 3]),
      mostRows: dice.pick([3, Infinity]),
      onHelp: () => rounds++,
    });
    assert.deepEqual(sorted(actual), sorted(answer(snapshot, text)), `seed ${seed}`);
    partitioned += Number(stepsOf(snapshot, text, options).includes('"partition"'));
    unionsShared += Number(text.includes(P(9)) && rounds > 0);
    helpedAgain += Number(rounds > 1);
  }
  assert.ok(
    Math.min(partitioned, unionsShared, helpedAgain) >= 10,
    `${[partitioned, unionsShared, helpedAgain]}`,
  );
});

test('input that there is no room to partition goes on as it is', (t) => {
  const snapshot = snapshotOf(lines(1400, (i) => `<urn:s${i}> <urn:is> <urn:kind${i % 2}>`));
  const text = 'SELECT DISTINCT ?b ?one { ?a <urn:is> ?x . ?b <urn:is> ?x BIND (1 AS ?one) }';
  assert.match(stepsOf(snapshot, text), /"partition"/);
  t.after(() => spendFrom(new Allowance(Infinity)));
  spendFrom(new Allowance(8 << 20));
  for (const helpers of [0, 2]) assert.equal(answer(snapshot, text, { helpers }).length, 1400);
});

test('a helper that comes to another plan takes no part', () => {
  const snapshot = snapshotOf(
    lines(2000, (i) => `<urn:s${i}> <urn:p> <urn:o${i % 50}>`) +
      lines(3000, (i) => `<urn:s${i % 1500}> <urn:q> <urn:x${i}>`),
  );
  const partsTaken = (helperOptions) => {
    let taken;
    const rows = answer(snapshot, 'SELECT ?x { ?s <urn:q> ?x ; <urn:p> ?o FILTER (?o != ?x) }', {
      helpers: 2,
      helperOptions,
      distortCount: (count) => 1000 * count,
      onHelp: (_, contributions) => (taken = contributions.map(({ parts }) => parts)),
    });
    assert.equal(new Set(rows.map(({ x }) => x)).size, rows.length);
    assert.equal(rows.length, 3000);
    return taken;
  };
  assert.deepEqual(partsTaken({}), [1, 1]);
  assert.deepEqual(partsTaken({ planner: 'written' }), [0, 0]);
});
