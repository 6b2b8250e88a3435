import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { answer, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';
import { setThresholds, TINY } from '../support/thresholds.js';

const lines = (count, make) => Array.from({ length: count }, (_, i) => `${make(i)} .\n`).join('');
const texts = (rows) => rows.map((row) => JSON.stringify(row));

afterEach(() => setThresholds());

test('helpers work on a subquery, and are handed its solutions for the join around it', () => {
  const snapshot = snapshotOf(lines(2000, (i) => `<urn:p${i}> <urn:in> <urn:town${i % 10}>`));
  const requests = [];
  const rows = answer(
    snapshot,
    `SELECT (SUM(?n) AS ?all) (MAX(?p) AS ?last) { ?p <urn:in> ?town . ?q <urn:in> ?town
      { SELECT ?town (COUNT(*) AS ?n) { ?a <urn:in> ?town . ?b <urn:in> ?town } GROUP BY ?town } }`,
    {
      planner: 'written',
      helpers: 1,
      onHelp: ({ stage, inputs }) => requests.push([stage, [...inputs.values()][0]?.size]),
    },
  );
  assert.equal(parseInt(rows[0].all.slice(1)), 2000 * 200 * 200 * 200);
  assert.deepEqual(requests, [
    [1, undefined],
    [0, 10],
  ]);
});

const counted = (key, name) =>
  `{ SELECT ?${key} (COUNT(*) / 7 AS ?${name}) { ?${key} :p0 ?x . ?x :p1 ?y } GROUP BY ?${key} }`;
const REORDERED = [
  `SELECT * { ?a :p2 ?b . ?b :p0 ?c ${counted('a', 'n')} }`,
  `SELECT ?n (COUNT(*) AS ?k) { ${counted('a', 'n')} ?a :p2 ?b . ?b :p0 ?c } GROUP BY ?n`,
  `SELECT DISTINCT ?n ?m { ${counted('a', 'n')} ?a :p2 ?b . ?b :p1 ?c ${counted('c', 'm')} }`,
  `SELECT * { ?a :p2 ?b OPTIONAL { ${counted('b', 'n')} } MINUS { ?a :p0 ?z . ?z :p1 ?a } }`,
  `SELECT * { ?a :p1 ?b { SELECT ?b (SUM(?n) AS ?t) { ?b :p2 ?c ${counted('c', 'n')} } GROUP BY ?b } }`,
  `SELECT * { { ?a :p0 ?b } UNION { ?a :p1 ?b } { SELECT DISTINCT ?a ?b { ?a :p2 ?x . ?x :p2 ?b } } }`,
];
const IN_ORDER = [
  `SELECT * { ?a :p2 ?b ${counted('a', 'n')} } ORDER BY DESC(?n) ?a OFFSET 1 LIMIT 9`,
  `SELECT * { ?a :p2 ?b { SELECT DISTINCT ?b ?c { ?b :p0 ?x . ?x :p1 ?c } } } OFFSET 3 LIMIT 9`,
  `SELECT (GROUP_CONCAT(STR(?b)) AS ?all) { ${counted('a', 'n')} ?a :p2 ?b . ?b :p0 ?c }`,
];

test('on random graphs, help with inner stages leaves the answer as it is', () => {
  const queries = [...REORDERED, ...IN_ORDER];
  let [inner, handed] = [0, 0];
  for (let seed = 1; seed <= 135; seed++) {
    const dice = new Dice(seed);
    const node = () => `<urn:n${dice.pick([1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])}>`;
    const snapshot = snapshotOf(
      lines(90, (i) => `${node()} <urn:p${i % 3}> ${node()}`),
      dice.pick([1, 3]),
    );
    const query = queries[seed % queries.length];
    const text = `PREFIX : <urn:> ${query}`;
    const options = { planner: dice.pick(['written', undefined]), batchSize: 3 };
    setThresholds(IN_ORDER.includes(query) ? TINY : {});
    const expected = texts(answer(snapshot, text, options));
    setThresholds(TINY);
    const actual = texts(
      answer(snapshot, text, {
        ...options,
        helpers: dice.pick([1, 2, 3]),
        mostRows: dice.pick([3, Infinity]),
        onHelp({ stage, inputs }) {
          inner += Number(stage > 0);
          handed += inputs.size;
        },
      }),
    );
    if (REORDERED.includes(query)) for (const rows of [actual, expected]) rows.sort();
    assert.deepEqual(actual, expected, `seed ${seed}`);
  }
  assert.ok(inner > 50 && handed > 10, `${inner} inner stages, ${handed} handed over`);
});
