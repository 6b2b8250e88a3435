import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { fits, shapeOf, widen } from '#dist/sparql/prepared/template.js';
import { PreparedQuery } from '#dist/sparql/prepared/prepared-query.js';
import { snapshotWithDelta, resultsOf, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';
import { randomCase, sameAnswers } from '../support/random-query.js';

const count = Number(process.env.QUADCUBE_RANDOM_QUERIES ?? 3000) / 2;
const NODES = [':a', ':b', ':c', ':d', ':absent'];

/** With holes at these positions among the constants, where it can have them. */
function templateOf(text, positions) {
  const { skeleton, constants } = shapeOf(text);
  const other = constants.map((constant, i) => (positions.includes(i) ? ':other' : constant));
  const seen = { parsed: parseQuery(text), constants, holes: [], fixed: [] };
  return widen(seen, { skeleton, constants: other }, parseQuery);
}

test('a random query that has run with other constants agrees with the naive evaluator', () => {
  let reused = 0;
  for (let seed = 1; seed <= count; seed++) {
    const { quads, nquads, union, text, expected } = randomCase(seed);
    const dice = new Dice(seed);
    const own = shapeOf(text)?.constants ?? [];
    const nodes = [...own.keys()].filter((i) => NODES.includes(own[i]));
    if (nodes.length === 0) continue;
    const template = templateOf(
      text,
      dice.several(1, 3, () => dice.pick(nodes)),
    );
    const others = () =>
      own.map((constant, i) => (template.holes.includes(i) ? dice.pick(NODES) : constant));
    const snapshot = seed % 3 ? snapshotOf(nquads, seed % 3) : snapshotWithDelta(quads, 1, dice);
    const options = { unionDefaultGraph: union, batchSize: dice.pick([2, 2048]) };
    const prepared = PreparedQuery.of(snapshot, template, others(), options);
    if (!prepared) continue;
    resultsOf(prepared);
    for (const constants of [others(), own, others(), own]) {
      if (!prepared.isReusable) break;
      assert.ok(fits(template, { constants }));
      prepared.bind(constants);
      const actual = resultsOf(prepared);
      if (constants !== own || !prepared.isReusable) continue;
      assert.ok(sameAnswers(expected, actual), `seed ${seed}\n${nquads}\n${text}`);
      reused++;
    }
  }
  assert.ok(reused > count / 10, `only ${reused} were reused`);
});

test('a plan is kept only if nothing in it rests on the constants, or on the run before', () => {
  const snapshot = snapshotOf(
    ['<urn:a> <urn:p> <urn:b>', '<urn:a> <urn:p> <urn:c>', '<urn:a> <urn:q> <urn:d>']
      .map((triple) => `${triple} .\n`)
      .join(''),
  );
  const isKept = (query) => {
    const text = `PREFIX : <urn:> ${query}`;
    const { constants } = shapeOf(text);
    const template = templateOf(text, [constants.lastIndexOf(':a')]);
    assert.equal(template.holes.length, 1);
    const prepared = PreparedQuery.of(snapshot, template, constants, {});
    return prepared !== undefined && (resultsOf(prepared), prepared.isReusable);
  };
  for (const query of [
    'ASK { :a :p ?o }',
    'SELECT (COUNT(*) AS ?n) { { ?s ?p :a } UNION { ?s :q ?o } }',
    'SELECT * { :a :p ?o FILTER (isIRI(?o)) } LIMIT 1 OFFSET 1',
    'SELECT * { ?s :q ?x . :a :p ?o } LIMIT 3',
    'SELECT * { ?s :q ?x . :a :p ?o } ORDER BY ?o LIMIT 1',
  ])
    assert.ok(isKept(query), query);
  for (const query of [
    'SELECT * { ?s :a ?o }',
    'SELECT * { GRAPH :a { ?s ?p ?o } }',
    'SELECT * FROM :a { ?s ?p ?o }',
    'SELECT * { ?s ?p ?o FILTER (?s = :a) }',
    'SELECT * { :a :p+ ?o }',
    'SELECT (NOW() AS ?t) { :a :p ?o }',
    'SELECT * { ?s :p ?o FILTER EXISTS { :a ?p ?o } }',
    'SELECT * { ?s :q ?x . :a :p ?o } LIMIT 2',
    'SELECT * { ?s :q ?x . :a :p ?o } OFFSET 5',
    'SELECT * { { SELECT ?o { ?s :q ?x . :a :p ?o } LIMIT 1 } }',
    'CONSTRUCT { [] :p ?o } { :a :p ?o }',
  ])
    assert.ok(!isKept(query), query);
});
