import { openDatabase, QuadcubeError } from '#dist/index.js';
import { Tensor } from '#dist/store/quads/tensor.js';
import { QueryEngine } from '@comunica/query-sparql';
import { DataFactory } from 'n3';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { Parser } from 'sparqljs';
import {
  answerOf,
  collect,
  datasetWith,
  EX,
  linesOf,
  prefixes,
  rowOfQuad,
  testDatabase,
} from '../support/library.js';
import { assertSameRows } from '../support/same-rows.js';

const { blankNode, defaultGraph, literal, namedNode, quad, variable } = DataFactory;
const ex = (name) => namedNode(EX + name);
const database = await testDatabase();
const people = await datasetWith(
  database,
  `:ann :knows :bob ; :age 030 ; :name "Ann \\"A\\" .\\t\\n\u2028😀"@EN-gb .
   :bob :knows :cy ; :age 20 ; :pet [ :name "" ] .
   :g { :cy :knows :ann ; :name "a b" . :ann :knows :bob }`,
);

test('solutions are RDF/JS terms as loaded, and an unbound variable is left out', async () => {
  const query = 'SELECT ?s ?age ?name ?none { ?s :age ?age ; :name ?name }';
  const { form, variables, solutions } = await people.query(query, { prefixes });
  assert.deepEqual([form, variables], ['select', ['s', 'age', 'name', 'none']]);
  assert.deepEqual(await collect(solutions), [
    {
      s: ex('ann'),
      age: literal('030', namedNode(`${prefixes.xsd}integer`)),
      name: literal('Ann "A" .\t\n\u2028😀', 'en-gb'),
    },
  ]);
});

test('solutions without variables are counted', async () => {
  assert.deepEqual(await answerOf(people, 'SELECT * { [] :age [] }'), [{}, {}]);
  assert.deepEqual(await answerOf(people, 'SELECT ?x { [] :age [] }'), [{}, {}]);
});

test('CONSTRUCT gives RDF/JS quads, each once', async () => {
  const { quads } = await people.query('CONSTRUCT { :a :b "c d" } { ?s ?p ?o }', { prefixes });
  assert.deepEqual(await collect(quads), [quad(ex('a'), ex('b'), literal('c d'))]);
});

test('options choose the graphs that a query sees', async () => {
  const query = 'SELECT ?s FROM :none { ?s :knows [] }';
  assert.deepEqual(await linesOf(people, query, { defaultGraphs: [`${EX}g`] }), [':ann', ':cy']);
  assert.deepEqual(await linesOf(people, query), []);
  const union = await linesOf(people, 'SELECT ?s { ?s :knows [] }', { unionDefaultGraph: true });
  assert.deepEqual(union, [':ann', ':bob', ':cy']);
});

for (const text of [
  'SELECT * { ?s :knows ?o }',
  'SELECT * { VALUES (?s ?age) { (:ann UNDEF) (UNDEF 20) (UNDEF UNDEF) } ?s :age ?age }',
  'SELECT * { ?s :age ?age } VALUES (?s ?other) { (:ann UNDEF) }',
  'SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT *) AS ?d) (SUM(?a) AS ?sum) { ?s :age ?a }',
  'SELECT ?s (GROUP_CONCAT(?a; SEPARATOR="|") AS ?all) { ?s :age ?a } GROUP BY ?s HAVING (MAX(?a) > 25)',
  'SELECT ?o { :cy (^:knows)+/(:age|!:age)? ?o FILTER(!isBlank(?o)) } ORDER BY DESC(?o) LIMIT 4 OFFSET 1',
  'SELECT ?s FROM :g { ?s :name "a b" OPTIONAL { ?s :age [] } FILTER NOT EXISTS { ?s :pet ?p } }',
  'SELECT * { ?s :name ?n FILTER(LANG(?n) IN ("en-gb") && ?n != "x"@en) { SELECT * { ?s :age 030 } } }',
  'CONSTRUCT WHERE { ?s :knows ?o }',
  'CONSTRUCT { ?s :is [ :aged ?a ] } { ?s :age ?a }',
  'DESCRIBE :bob',
  'DESCRIBE * { ?s :age 20 }',
]) {
  test(`a sparqljs tree means what its text does: ${text}`, async () => {
    const expected = await answerOf(people, text);
    assert.ok(expected.length > 0);
    assertSameRows(await answerOf(people, new Parser({ prefixes }).parse(text)), expected);
  });
}

test('errors have a code, and name the cause and place', async () => {
  await assert.rejects(people.query('ASK {\n ?s nope:p ?o }'), (error) => {
    assert.ok(error instanceof QuadcubeError);
    assert.deepEqual([error.code, error.place], ['syntax', { line: 2, column: 5 }]);
    return true;
  });
  const unknown = { code: 'unsupported', message: /example\.org\/nope/ };
  for (const group of [
    'FILTER(:nope(1))',
    '?s :absent ?o BIND(:nope(?o) AS ?x)',
    'FILTER(true || :nope())',
  ])
    await assert.rejects(answerOf(people, `ASK { ${group} }`), unknown, group);
  for (const query of [undefined, null, 7, {}, { type: 'query' }])
    await assert.rejects(people.query(query), QuadcubeError, `${query}`);
  assert.throws(() => database.dataset('absent'), { code: 'not-found' });
  await assert.rejects(database.createDataset(people.name), { code: 'conflict' });
});

test('match and countQuads follow RDF/JS', async () => {
  const [{ object: pet }] = await collect(people.match(ex('bob'), ex('pet')));
  for (const [count, ...pattern] of [
    [10],
    [2, ex('ann'), ex('knows')],
    [2, variable('s'), ex('knows'), null, defaultGraph()],
    [3, null, undefined, null, ex('g')],
    [1, null, null, literal('a b')],
    [1, pet],
    [0, blankNode('absent')],
    [0, literal('x')],
    [0, namedNode('not an IRI')],
    [0, null, null, null, ex('ann')],
  ]) {
    assert.equal((await collect(people.match(...pattern))).length, count);
    assert.equal(await people.countQuads(...pattern), count);
  }
  assert.deepEqual((await collect(people.match(ex('cy'), ex('name')))).map(rowOfQuad), [
    { subject: `<${EX}cy>`, predicate: `<${EX}name>`, object: '"a b"', graph: `<${EX}g>` },
  ]);
});

test('Comunica reads a dataset as a source', async () => {
  const query = `PREFIX : <${EX}> SELECT * { ?s :pet [ :name ?name ] ; :knows ?o GRAPH ?g { ?o :knows [] } }`;
  const bindings = await new QueryEngine().queryBindings(query, { sources: [people] });
  const values = (row) => ['s', 'name', 'o', 'g'].map((name) => row.get(name).value);
  assert.deepEqual((await bindings.toArray()).map(values), [[`${EX}bob`, '', `${EX}cy`, `${EX}g`]]);
});

test('a failed load changes nothing', async () => {
  const dataset = await datasetWith(database, ':a :p 1 .');
  const before = dataset.describe();
  const good = { content: '@prefix x: <x:> . x:a x:b x:c .', format: 'turtle' };
  const bad = { name: 'bad.nt', content: '<x:a> <x:b> <x:d> .\n<x:a> <x:b> .\n' };
  await assert.rejects(dataset.load([good, bad]), { code: 'syntax', message: /bad\.nt at line 2/ });
  await assert.rejects(dataset.load(good, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  assert.deepEqual(dataset.describe(), before);
  assert.deepEqual(await linesOf(dataset, 'SELECT * { ?s ?p ?o }'), [':a :p 1']);
  assert.equal((await dataset.load(good)).added, 1);
});

test('loads that overlap all arrive', async () => {
  const dataset = await datasetWith(database);
  await Promise.all([1, 2, 3].map((i) => dataset.load({ content: `[] <${EX}p> ${i} .` })));
  assert.deepEqual(await linesOf(dataset, 'SELECT ?o { ?s ?p ?o }'), ['1', '2', '3']);
});

test('an operator leaves its source as it was, and shares the slices that it does not touch', async () => {
  const cube = await datasetWith(database);
  await cube.load(join(import.meta.dirname, '../../examples/cube.trig'));
  const before = await (await cube.export()).text();
  const result = await cube.transform({
    prefixes: { ex: EX },
    steps: [{ operator: 'pivot', dimension: 'ex:time', property: 'ex:on', class: 'ex:Runway' }],
  });
  assert.equal(await answerOf(result, 'ASK { GRAPH ?g { ?s :on :monday } }'), true);
  assert.equal(await (await cube.export()).text(), before);

  const [source, transformed] = [cube, result].map(({ snapshot }) => new Tensor(snapshot.tensor));
  assert.equal(transformed.predicates.length, source.predicates.length + 1);
  for (const { predicate, words } of source.slices()) {
    // Each thread wraps shared memory in objects of its own, so only a write shows that it is one.
    const shared = transformed.slice(predicate).words;
    const [size] = words;
    words[0] = 0;
    const seen = shared[0];
    words[0] = size;
    assert.equal(seen, 0);
  }
  result.close();
  await assert.rejects(result.query('ASK {}'), { code: 'not-found' });
});

test('a closed database refuses work', async () => {
  const closed = await openDatabase({ workers: 1 });
  await closed.close();
  await closed.close();
  await assert.rejects(closed.dataset().query('ASK {}'), { code: 'cancelled' });
});

test('a lenient load counts the IRIs that it repairs, in every syntax', async () => {
  const documents = {
    nquads: '<e:s> <e:p> <e:a b> .\n<e:skipped line> <e:p> .\n<e:s> <e:q> <e:c|d> .\n',
    turtle: '<e:s> <e:p> <e:a b> ; <e:q> <e:c|d> .',
    jsonld: '{ "@id": "e:s", "e:p": { "@id": "e:a b" }, "e:q": { "@id": "e:c|d" } }',
    rdfxml: `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="e:">
      <r:Description r:about="e:s"><p r:resource="e:a b"/><q r:resource="e:c|d"/></r:Description>
      </r:RDF>`,
  };
  const repairs = ['e:a b', 'e:c|d'].map((iri) => ({ document: 'the data', iri }));
  for (const [format, content] of Object.entries(documents)) {
    const report = await (await datasetWith(database)).load({ format, content }, { lenient: true });
    assert.deepEqual([report.added, report.repaired, report.repairs], [2, 2, repairs], format);
  }
});
