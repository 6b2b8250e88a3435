import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { datasetWith, testDatabase } from '../../support/library.js';
import { BASE, codesOf, exportOf, files, quadsOf, rowsOf } from '../../support/loaded-tables.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const database = await testDatabase({ workers: 2 });

const SALES = 'shop,sold\nnorth,5\nnorth,5\nsouth,2\nwest,\n';
const TOTAL =
  'SELECT (COUNT(?r) AS ?n) (SUM(COALESCE(?v, 0)) AS ?sum) { ?r sales:shop [] OPTIONAL { ?r sales:sold ?v } }';

async function loaded(contents, options) {
  const dataset = await datasetWith(database);
  await dataset.load(files(contents), options);
  return dataset;
}

test('a row is a node of its class, an empty cell no triple, and equal rows are two', async () => {
  const dataset = await loaded({ 'sales.csv': SALES });
  assert.deepEqual(
    await rowsOf(
      dataset,
      `SELECT ?s ?v { ?r a <${BASE}sales> ; sales:shop ?s OPTIONAL { ?r sales:sold ?v } }`,
    ),
    ['"north" 5', '"north" 5', '"south" 2', '"west"'],
  );
});

test('the IRIs of rows stay as they are, since users store them', async () => {
  const dataset = await loaded({ 'sales.csv': SALES });
  assert.deepEqual(await rowsOf(dataset, 'SELECT ?r { ?r sales:shop "south" }'), [
    '<sales/988ee85c8de4a4f0-3>',
  ]);
});

test('each header gives a name of its own that a query can use, and is its label', async () => {
  const headers = ['dep delay', 'dep_delay', 'Dep_Delay', 'km/h', '5+', '5-', '%', 'Größe', 'µg'];
  const dataset = await loaded({
    '2013 data.csv.gz': gzipSync(`${headers}\n${headers.map((_, i) => i)}\n`),
  });
  const names = [
    'dep_delay_2',
    'dep_delay',
    'Dep_Delay',
    'km_h',
    '5',
    '5_2',
    'column',
    'Größe',
    'g',
  ];
  for (const [i, name] of names.entries()) {
    const query = `SELECT ?l ?v { t2013_data:${name} rdfs:label ?l . [] t2013_data:${name} ?v }`;
    assert.deepEqual(await rowsOf(dataset, query), [`"${headers[i]}" ${i}`]);
  }
});

test('text keeps its quotes, line breaks and backslashes through export and reload', async () => {
  const dataset = await loaded({ 't.csv': 'a,b\n"say ""x""\nC:\\é",1\nplain,2\n' });
  const again = await loaded({ 'export.nq': await exportOf(dataset) });
  assert.deepEqual(await rowsOf(again, 'SELECT ?a { ?r t:a ?a ; t:b 1 }'), [
    JSON.stringify('say "x"\nC:\\é'),
  ]);
});

test('the same file adds nothing and says so, however it is named, packed or ordered', async () => {
  const dataset = await loaded({ 'sales.csv': SALES });
  const { version } = dataset;
  const copies = {
    'sales.csv': SALES,
    'copy.csv.gz': gzipSync(SALES),
    'tabs.tsv': SALES.replaceAll(',', '\t').replaceAll('\n', '\r\n'),
    'turned.csv': 'sold,shop\n,west\n2,south\n5,north\n5,north\n',
  };
  for (const source of files(copies)) {
    const report = await dataset.load(source);
    assert.deepEqual(
      [report.added, report.version, codesOf(report)],
      [0, version, ['already-loaded']],
    );
  }
  assert.deepEqual(await quadsOf(await loaded(copies)), await quadsOf(dataset));
});

test('a further file joins the table with its header, and warns of rows that are there', async () => {
  const dataset = await loaded({ 'sales.csv': SALES });
  assert.deepEqual(codesOf(await dataset.load(files({ 'june.csv': 'shop,sold\neast,12\n' }))), []);
  const { warnings } = await dataset.load(files({ 'grown.csv': 'shop,sold\neast,1\nsouth,2\n' }));
  assert.deepEqual(
    warnings.map(({ code, count, example }) => [code, count, example]),
    [['equal-rows', 1, 'line 3']],
  );
  assert.deepEqual(await rowsOf(dataset, TOTAL), ['7 27']);
});

test('files with the same cells in other rows are different files', async () => {
  const dataset = await loaded({ 'sales.csv': 'shop,sold\na,1\nb,2\n' });
  assert.deepEqual(
    codesOf(await dataset.load(files({ 'sales.csv': 'shop,sold\na,2\nb,1\n' }))),
    [],
  );
  assert.deepEqual(await rowsOf(dataset, TOTAL), ['4 6']);
});

test('files of one load are typed together, and a later one may not change a type', async () => {
  const more = { 'more.csv': 'shop,sold\neast,1\neast,0.5\n' };
  const together = await loaded({ 'sales.csv': SALES, ...more });
  assert.deepEqual(
    await rowsOf(together, 'SELECT DISTINCT (DATATYPE(?v) AS ?t) { [] sales:sold ?v }'),
    ['<http://www.w3.org/2001/XMLSchema#decimal>'],
  );
  assert.equal((await together.load(files({ 'sales.csv': SALES }))).added, 0);

  const dataset = await loaded({ 'sales.csv': SALES });
  const message = /more\.csv .*"sold".* integer.*"0\.5".*line 3|more\.csv.*line 3.*"sold"/;
  await assert.rejects(dataset.load(files(more)), { code: 'invalid', message });
  assert.deepEqual(await rowsOf(dataset, TOTAL), ['4 12']);
});

test('a column without values takes the type of the first that come', async () => {
  const dataset = await loaded({ 'sales.csv': 'shop,sold\nwest,\n' });
  await dataset.load(files({ 'more.csv': 'shop,sold\neast,3\n' }));
  assert.deepEqual(await rowsOf(dataset, TOTAL), ['2 3']);
  assert.equal((await rowsOf(dataset, 'SELECT ?d { [] qc:table ?d }')).length, 1);
});

test('lookup tables with one header stay apart where a column names them', async () => {
  const dataset = await loaded({
    'colors.csv': 'id,name\n1,red\n2,blue\n',
    'sizes.csv': 'id,name\n1,small\n2,large\n',
    'items.csv': 'color_id,size_id\n1,2\n',
  });
  assert.deepEqual(await rowsOf(dataset, 'SELECT ?n { [] sizes:name ?n }'), ['"large"', '"small"']);
  await assert.rejects(
    dataset.load(files({ 'x.csv': 'id,name\n3,huge\n' })),
    /several tables, colors and sizes/,
  );
});

test('a name or a prefix that is taken is left alone', async () => {
  const dataset = await loaded({ 'a.ttl': '@prefix sales: <urn:other:> . sales:a sales:b 1 .' });
  assert.deepEqual(codesOf(await dataset.load(files({ 'sales.csv': SALES }))), ['prefix-taken']);
  await dataset.load(files({ 'data.csv': 'a,b\n1,2\n' }));
  assert.deepEqual(codesOf(await dataset.load(files({ 'data.csv': 'c,d\n1,2\n' }))), [
    'table-renamed',
  ]);
  assert.deepEqual(
    { ...dataset.describe().prefixes },
    {
      sales: 'urn:other:',
      sales_2: `${BASE}sales#`,
      data: `${BASE}data#`,
      data_2: `${BASE}data_2#`,
    },
  );
});

test('a stream without a name is known by its content, and a table keeps its base', async () => {
  const dataset = await datasetWith(database);
  await dataset.load({ content: Readable.from([SALES]) }, { base: 'http://example.org/data' });
  await dataset.load({ content: 'shop,sold\neast,1\n' }, { base: 'urn:other:' });
  assert.deepEqual(
    await rowsOf(dataset, 'SELECT ?c (COUNT(*) AS ?n) { [] a ?c ; table:shop [] } GROUP BY ?c'),
    ['<http://example.org/data/table> 5'],
  );
});

test('a table loads into any graph, and replaces what was there on request', async () => {
  const dataset = await loaded({ 'sales.csv': SALES }, { graph: 'urn:a' });
  const size = dataset.describe().quads;
  const report = await dataset.load(files({ 'sales.csv': SALES }), { graph: 'urn:b' });
  assert.deepEqual([report.added, report.created, report.warnings], [size, true, []]);
  await dataset.load(files({ 'sales.csv': 'shop,sold\neast,1\n' }), {
    graph: 'urn:a',
    replace: true,
  });
  assert.deepEqual(
    await rowsOf(
      dataset,
      'SELECT ?g (SUM(?v) AS ?n) { GRAPH ?g { [] sales:sold ?v } } GROUP BY ?g',
    ),
    ['<urn:a> 1', '<urn:b> 12'],
  );
  await dataset.load(files({ 'sales.csv': 'shop,sold\neast,0.5\n' }), { replace: true });
  assert.deepEqual(await rowsOf(dataset, TOTAL), ['1 0.5']);
});

test("only Neo4j's headers make a property graph", async () => {
  const dataset = await loaded(
    { 'n.csv': ':ID,name\na,Ann\n', 'log.csv': 'n,text\n1,user:id\n' },
    { base: BASE },
  );
  assert.deepEqual(
    await rowsOf(dataset, `SELECT ?s { ?s <${BASE}name> "Ann" . [] log:text "user:id" }`),
    ['<a>'],
  );
  await assert.rejects(
    dataset.load(files({ 'sales.csv': SALES }), { format: 'neo4j' }),
    /no id column/,
  );
});

test('a folder passes over plain tables and says so', async (t) => {
  const folder = temporaryFolder(t);
  const table = join(folder, 'sales.csv');
  writeFileSync(table, SALES);
  const dataset = await datasetWith(database);
  await assert.rejects(dataset.load(folder), /sales\.csv load when they are named/);
  writeFileSync(join(folder, 'a.nt'), '<urn:a> <urn:b> <urn:c> .\n');
  await assert.rejects(dataset.load(folder, { strict: true }), /tables-passed-over/);
  const { added, warnings } = await dataset.load(folder);
  assert.deepEqual(
    [added, warnings[0].code, warnings[0].example],
    [1, 'tables-passed-over', table],
  );
  assert.deepEqual(codesOf(await dataset.load([folder, table])), []);
});

test('a table that takes several tasks keeps every row, on any placement', async () => {
  const rows = Array.from({ length: 12_000 }, (_, row) =>
    Array.from({ length: 100 }, (_, i) => (row + i) % 7),
  );
  const content = [rows[0].map((_, i) => `c${i}`), ...rows].join('\n');
  const sharded = await testDatabase({ workers: 2, shards: 2, placement: 'component' });
  const dataset = await datasetWith(sharded, ':a :b :c .');
  assert.equal((await dataset.load(files({ 'wide.csv': content }))).added, 12_000 * 101 + 102);
  const sum = rows.reduce((total, row) => total + row[1] * row[99], 0);
  assert.deepEqual(
    await rowsOf(dataset, 'SELECT (SUM(?a * ?b) AS ?n) { [] wide:c1 ?a ; wide:c99 ?b }'),
    [`${sum}`],
  );
});
