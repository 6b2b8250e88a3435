import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collect, testDatabase } from '../../support/library.js';

const base = 'http://example.org/';
const database = await testDatabase({ workers: 1 });
let datasets = 0;

async function loaded(...contents) {
  const dataset = await database.createDataset(`list${++datasets}`);
  const files = contents.map((content, i) => ({ content, name: `list${i}.csv` }));
  await dataset.load(files, { format: 'edge-list', base });
  return dataset;
}

async function rows(view, pattern) {
  const { variables, solutions } = await view.query(`PREFIX : <${base}> SELECT * { ${pattern} }`);
  const lineOf = (row) => variables.map((name) => row[name].value.replace(base, '')).join(' ');
  return (await collect(solutions)).map(lineOf).sort();
}

test("Gephi's lists give nodes, and an undirected edge leads both ways", async () => {
  const graph = await loaded(
    'Source,Target,Type,Id,Label,timeset,Weight\n1,007,Undirected,0,,,2.5\n1,7,Directed,1,,,1.0\n7,7,Undirected,2,,,4\n',
    'Id,Label,timeset\n1,Ann,\n007,Bond,\nNA,,\n',
  );
  assert.deepEqual(await rows(graph, '?a :edge ?b {| :Weight ?w |} FILTER(?w > 2)'), [
    '007 1 2.5',
    '1 007 2.5',
    '7 7 4',
  ]);
  assert.deepEqual(await rows(graph, '?a :edge :7'), ['1', '7']);
  assert.deepEqual(await rows(graph, '?a :Label ?name'), ['007 Bond', '1 Ann']);
  assert.deepEqual(await rows(graph, '?a a ?class FILTER(?a = :NA)'), [
    'NA http://www.w3.org/2000/01/rdf-schema#Resource',
  ]);
});

test("GraphFrames' lists name their predicates, and equal rows stay parallel edges", async () => {
  const graph = await loaded(
    'src,dst,relationship\na,b,friend\na,b,friend\nb,c,follow\n',
    'id,age,source\na,34,web\n',
  );
  assert.deepEqual(await rows(graph, '?a :friend ?b . ?b :follow ?c . ?a :age 34'), ['a b c']);
  const step = { operator: 'degrees', weight: `${base}w`, defaultWeight: 1, parallel: 'sum' };
  const result = await graph.transform({ steps: [step] });
  assert.deepEqual(
    await rows(result, 'GRAPH <urn:quadcube:analytics> { ?a <urn:quadcube:degrees> ?n }'),
    ['a 2', 'b 3', 'c 1'],
  );
  result.close();
});

test('a list as a spreadsheet saves it has the same weights', async () => {
  const graph = await loaded('\ufeffRoads\r\n\r\nsource;target;km\r\na;b;1,5\r\nb;c;12,25\r\n');
  assert.deepEqual(await rows(graph, '?a :edge ?b {| :km ?km |}'), ['a b 1.5', 'b c 12.25']);
});

test('what is no list is refused with its place', async () => {
  for (const [content, message] of [
    [
      'Source,Targt,Id\na,b,1\n',
      /list0.csv has the columns "Source", "Targt", "Id". A list of edges needs/,
    ],
    ['source,target,w\na,b,1\nc,,2\n', /list0.csv.*3.*the row has no "target"/],
    ['source,target,type\na,b,Directed\nb,c,Undirectd\n', /"Undirectd" is neither/],
    ['id,name\na,Ann\na,Al\n', /line 2 already has the node "a"/],
  ])
    await assert.rejects(loaded(content), { code: 'syntax', message });
});
