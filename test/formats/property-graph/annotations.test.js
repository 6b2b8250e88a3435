import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collect, datasetWith, EX } from '../../support/library.js';
import { database, loaded, tablesOf, written } from './graphs.js';

const base = { base: EX };
const FORMATS = {
  GraphML: async (dataset) => ({ graph: await written(dataset, 'graphml', base) }),
  CSV: (dataset) => tablesOf(dataset, base),
};

const ROADS = `:a :name "Ann" ; :road :b {| :km 1 ; :via "x", "=y" |} {| :km 2 |} ; :road :c .
  :g { :a :road :b ~:r {| :km 3 ; :graph "mine" ; :label "main" |} . :b :road :c ~:r } :h { :a :road :b }`;

async function linesOf(dataset, query) {
  const { variables, solutions } = await dataset.query(
    `PREFIX : <${EX}> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ${query}`,
    { unionDefaultGraph: true },
  );
  const lineOf = (row) => variables.map((name) => row[name].value.replace(EX, '')).join(' ');
  return (await collect(solutions)).map(lineOf).sort();
}

test('each annotation is an edge with its literals, and no node', async () => {
  const tables = await tablesOf(await datasetWith(database, ROADS), base);
  const [header, ...edges] = tables['edges.csv'].trimEnd().split('\n');
  assert.equal(
    header,
    `:START_ID,:END_ID,:TYPE,graph:string,${EX}graph:string,km:long,label:string,via:string[]`,
  );
  assert.deepEqual(edges.sort(), [
    `a,b,road,,,1,,"x;'=y"`,
    'a,b,road,,,2,,',
    'a,b,road,g,mine,3,main,',
    'a,b,road,h,,,,',
    'a,c,road,,,,,',
    'b,c,road,g,mine,3,main,',
  ]);
  assert.equal(tables['nodes.csv'], 'uri:ID,:LABEL,name:string\na,,Ann\nb,,\nc,,\n');
});

test('one graph is written with its own annotations alone', async () => {
  const dataset = await datasetWith(database, `${ROADS} :r :km 9 . :x :p <<( :a :b :c )>> .`);
  const text = await written(dataset, 'neo4j-edges', { ...base, graph: `${EX}g` });
  assert.deepEqual(text.trimEnd().split('\n').slice(1).sort(), [
    'a,b,road,,mine,3,main',
    'b,c,road,,mine,3,main',
  ]);
});

for (const [format, filesOf] of Object.entries(FORMATS)) {
  test(`annotations come back from ${format} as statements`, async () => {
    const copy = await loaded(await filesOf(await datasetWith(database, ROADS)));
    const said = `SELECT ?a ?b ?p ?value {
      [] rdf:subject ?a ; rdf:predicate :road ; rdf:object ?b ; ?p ?value FILTER isLiteral(?value) }`;
    assert.deepEqual(await linesOf(copy, said), [
      ...['graph mine', 'km 1', 'km 2', 'km 3', 'label main', 'via =y', 'via x'].map(
        (own) => `a b ${own}`,
      ),
      ...['graph mine', 'km 3', 'label main'].map((own) => `b c ${own}`),
    ]);
  });

  test(`${format} carries many annotations, and changes that are not folded yet`, async () => {
    const lines = Array.from(
      { length: 2500 },
      (_, i) => `:n${i % 50} :to :n${i % 7} {| :w ${i} |} .`,
    );
    const source = await datasetWith(database, lines.join('\n'));
    await source.update(`PREFIX : <${EX}> INSERT DATA { :n1 :to :new {| :w 2500 |} }`);
    const total = 'SELECT (COUNT(*) AS ?n) (SUM(?w) AS ?all) { [] rdf:predicate :to ; :w ?w }';
    assert.deepEqual(await linesOf(await loaded(await filesOf(source)), total), ['2501 3126250']);
  });
}

test('what no edge can hold is refused', async () => {
  const tripleTerm = /cannot carry triple terms such as <<\( /;
  const beyondLiterals = /can say of an annotation only its literals in its edge's graph, and not /;
  for (const [data, message] of [
    ['<< :a :p :b >> :w 1 .', tripleTerm],
    [':g { :a :p :b } << :a :p :b >> :w 1 .', tripleTerm],
    [':a :p 1 {| :w 1 |} .', tripleTerm],
    [':a a :C {| :w 1 |} .', tripleTerm],
    [':a :p :b {| :about <<( :a :p :b )>> |} .', tripleTerm],
    [':a :p :b {| :source :c |} .', beyondLiterals],
    [':a :p :b {| a :Claim |} .', beyondLiterals],
    [':a :p :b ~:r . :c :doubts :r .', beyondLiterals],
    [':a :p :b ~:r . :g { :r :w 1 }', beyondLiterals],
  ]) {
    const dataset = await datasetWith(database, data);
    for (const format of ['graphml', 'neo4j-nodes', 'neo4j-edges'])
      await assert.rejects(dataset.export({ format }), { code: 'invalid', message }, data);
  }
});
