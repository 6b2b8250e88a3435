import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { folderWith } from '../support/command-line.js';
import { search, serve, testDatabase, until, warningsIn } from '../support/http-server.js';
import { BY_MONTH, SALES } from '../support/sales.js';

const database = await testDatabase([], { workers: 1 });
const [sales, shops, cube] = Object.entries(SALES).map(([name, content]) => ({ name, content }));
await database.dataset().load([sales, shops], { cube });
const MONTHS = { by: ['time.month'], totals: true };
const CSV = { 'content-type': 'text/csv' };

/** Each part is a field's name with a text, or with `{ name, content }`. */
async function postForm(server, path, parts) {
  const form = new FormData();
  for (const [field, part] of parts) {
    if (typeof part === 'string') form.append(field, part);
    else form.append(field, new Blob([part.content]), part.name);
  }
  const encoded = new Response(form);
  const headers = { 'content-type': encoded.headers.get('content-type') };
  return server.send('POST', path, headers, Buffer.from(await encoded.arrayBuffer()));
}

let count = 0;
const newDataset = async () => `/datasets/${(await database.createDataset(`d${++count}`)).name}`;

test('a reader gets the same table by POST, by GET, from its query and at the end of a job', async (t) => {
  const server = await serve(t, database, { readOnly: true });
  const explained = await server.postJson('/cube/table?explain=sparql', MONTHS);
  assert.equal(explained.type, 'application/sparql-query');
  const merge = { levels: { time: 'month' }, table: MONTHS };
  const job = { steps: [{ operator: 'merge', levels: merge.levels }], table: MONTHS };
  const { location } = (await server.postJson('/olap', job, { prefer: 'respond-async' })).headers;
  await until(async () => (await server.get(location)).json.expires);
  for (const answer of [
    await server.postJson('/cube/table', MONTHS, { accept: 'text/csv' }),
    await server.get('/datasets/default/cube/table?by=time.month&totals&format=csv'),
    await server.query(explained.text, '?format=csv'),
    await server.postJson('/olap/merge?format=csv', merge),
    await server.get(`${location}/result?format=csv`),
  ])
    assert.equal(answer.text, BY_MONTH);
});

test('GET takes conditions, measures of its own, an order and a limit', async (t) => {
  const { get } = await serve(t, database);
  const parameters = [
    ['by', 'place.shop'],
    ['measure', 'sales,top=max(sold)'],
    ['where', 'place.city="Portland, ME",St. Louis'],
    ['where', 'sold=2..100'],
    ['order', '-top'],
    ['limit', 1],
    ['labels', true],
    ['format', 'csv'],
  ];
  const { text } = await get(`/cube/table${search(parameters)}`);
  assert.equal(text, 'place_shop,place_shop_label,sales,top\r\nn1,North,2,5\r\n');
});

test('a table refuses what it would otherwise pass over', async (t) => {
  const { get, postJson } = await serve(t, database);
  for (const [{ status, json }, expected, detail] of [
    [await get('/cube/table?were=time.month=2024-01'), 400, /"were"/],
    [await get('/cube/table?where=sold>3'), 400, /no condition/],
    [await get('/cube/table?format=turtle'), 400, /"format"/],
    [await postJson('/cube/table?where=sold=5', {}), 400, /"where"/],
    [await get('/cube/table?by=time.moth'), 422, /month/],
    [await postJson('/olap/infer?into=x', { table: {} }), 422, /only one/],
    [await postJson('/olap/infer?cell=urn:a', { table: {} }), 400, /no effect/],
  ]) {
    assert.equal(status, expected, json.detail);
    assert.match(json.detail, detail);
  }
});

test("a table's name is a prefix in queries and updates, each dataset's own", async (t) => {
  const { send, query } = await serve(t, database);
  const root = await newDataset();
  await send('POST', `${root}/data?table=sales&base=urn:other:`, CSV, 'sold\n7\n8\n');
  const ask = (path, text) =>
    send(
      'POST',
      `${path}/sparql?format=csv`,
      { 'content-type': 'application/x-www-form-urlencoded' },
      search(text).slice(1),
    );
  const sum =
    'SELECT (SUM(?n) AS ?all) { { ?s sales:sold ?n } UNION { GRAPH ?g { ?s sales:sold ?n } } }';
  for (let round = 0; round < 5; round++) {
    assert.equal((await ask('', { query: sum })).text, 'all\r\n1212\r\n');
    assert.equal((await ask(root, { query: sum })).text, 'all\r\n15\r\n');
  }
  assert.equal((await ask(root, { update: 'DELETE WHERE { ?s sales:sold 7 }' })).json.removed, 1);
  assert.equal(
    (await query(`PREFIX sales: <urn:mine:> ${sum}`, '?format=csv')).text,
    'all\r\n0\r\n',
  );
  assert.match((await query('ASK { ?s sales:sold ?o ; no:such ?p }')).json.detail, /"no:"/);
});

test('the definition may stand anywhere in a form, or come after its tables are loaded', async (t) => {
  const server = await serve(t, database);
  const tables = [sales, shops].map((table) => ['file', table]);
  for (const parts of [
    [['cube', cube], ...tables],
    [tables[0], ['cube', cube.content], tables[1]],
    [...tables, ['cube', { name: 'cube.json', content: JSON.stringify(parse(cube.content)) }]],
    [['definition', cube.content], ...tables],
    [...tables, ['file', cube]],
    [['file', { name: 'mine.json', content: JSON.stringify(parse(cube.content)) }], ...tables],
    [
      ['sales', { ...sales, name: 'export-7.csv' }],
      ['cube', cube],
      ['shops.csv', { ...shops, name: 'blob' }],
    ],
  ]) {
    const root = await newDataset();
    const loaded = await postForm(server, `${root}/data?strict=true`, parts);
    assert.equal(loaded.status, 200, loaded.text);
    assert.equal((await server.postJson(`${root}/cube/table?format=csv`, MONTHS)).text, BY_MONTH);
  }
  const root = await newDataset();
  await postForm(server, `${root}/data`, [tables[0]]);
  const later = 'facts: sales\nmeasures: { all: { function: sum, of: sold } }';
  await postForm(server, `${root}/data`, [['cube', later]]);
  assert.equal((await server.get(`${root}/cube/table?format=csv`)).text, 'all\r\n1212\r\n');
});

test('JSON-LD is data under any name, and a CSV file may have the type that Windows gives it', async (t) => {
  const server = await serve(t, database);
  const root = await newDataset();
  const content = JSON.stringify({ '@context': { facts: 'urn:facts' }, facts: 1 });
  const linked = await postForm(server, `${root}/data`, [['cube', { name: 'cube.json', content }]]);
  assert.equal(linked.json.added, 1);
  const excel = { 'content-type': 'application/vnd.ms-excel' };
  await server.send('POST', `${root}/data?table=sales`, excel, sales.content);
  assert.match((await server.send('POST', `${root}/cube/suggest`)).text, /^facts: sales/m);
});

test('a definition that comes too late or twice loads nothing, and a large form without one loads', async (t) => {
  const server = await serve(t, database, { maxBodySize: 1000 });
  const root = await newDataset();
  const triples = Array.from({ length: 9000 }, (_, i) => `<urn:s> <urn:p> "${i}" .\n`).join('');
  const large = ['cube', { name: 'cube.nt', content: triples }];
  const late = await postForm(server, `${root}/data`, [large, ['cube', cube]]);
  assert.deepEqual([late.status, /Put it first/.test(late.json.detail)], [413, true]);
  const twice = await postForm(server, `${root}/data?cube=auto`, [
    ['f', sales],
    ['cube', cube],
  ]);
  assert.equal(twice.status, 400);
  assert.equal((await server.get(root)).json.quads, 0);
  assert.equal((await postForm(server, `${root}/data`, [large])).json.added, 9000);
});

test("neither a definition nor `cube` reaches the server's files", async (t) => {
  const server = await serve(t, database);
  const [root, folder] = [await newDataset(), folderWith(t, SALES)];
  const path = join(folder, 'cube.yaml');
  const naming = cube.content.replaceAll('file: ', `file: ${folder}/`);
  const statuses = [
    await postForm(server, `${root}/data`, [['cube', naming]]),
    await postForm(server, `${root}/data`, [['cube', path]]),
    await server.send('POST', `${root}/data${search({ cube: path })}`, CSV, ''),
  ].map(({ status }) => status);
  assert.deepEqual(statuses, [422, 422, 400]);
  assert.equal((await server.get(root)).json.quads, 0);
});

test('a table that is the body gets a guessed cube, whatever the address of the server', async (t) => {
  const server = await serve(t, database);
  const root = await newDataset();
  const tsv = sales.content.replaceAll(',', '\t');
  const type = { 'content-type': 'text/tab-separated-values' };
  await server.send('PUT', `${root}/data?table=sales&cube=auto`, type, tsv);
  const { text } = await server.get(`${root}/cube/table?measure=n=sum(sold)&format=csv`);
  assert.equal(text, 'n\r\n1212\r\n');
  assert.doesNotMatch((await server.get(`${root}/data`)).text, /127\.0\.0\.1/);
});

test("a load's warnings are in its answer and its headers, and strict refuses them", async (t) => {
  const server = await serve(t, database);
  const root = await newDataset();
  const stray = { ...sales, content: `${sales.content}2024-03-01,Łódź,1,1.00\n` };
  const parts = [
    ['cube', cube],
    ['f', stray],
    ['f', shops],
  ];
  assert.equal((await postForm(server, `${root}/data?strict=true`, parts)).status, 422);
  assert.equal((await server.get(root)).json.quads, 0);
  const answer = await postForm(server, `${root}/data`, parts);
  assert.match(answer.json.warnings[0].example, /Łódź/);
  assert.deepEqual(warningsIn(answer), answer.json.warnings);
});

test('a suggestion stores nothing, and builds a cube when it is sent back', async (t) => {
  const server = await serve(t, database);
  const root = await newDataset();
  const tables = [sales, shops].map((table) => ['file', table]);
  const suggested = await postForm(server, `${root}/cube/suggest`, tables);
  assert.deepEqual([suggested.type, (await server.get(root)).json.quads], ['application/yaml', 0]);
  await postForm(server, `${root}/data`, [...tables, ['cube', suggested.text]]);
  const { text } = await server.get(`${root}/cube/table?measure=n=sum(sold)&format=csv`);
  assert.equal(text, 'n\r\n1212\r\n');
  const { json } = await server.get(`${root}/cube/suggest`, { accept: 'application/json' });
  assert.equal(json.facts, 'sales');
  const again = await postForm(server, `${root}/data`, [['cube', JSON.stringify(json)]]);
  assert.equal(again.status, 200, again.text);

  const open = await serve(t, database, { readOnly: true, maxBodySize: 50 });
  assert.equal((await open.send('POST', '/cube/suggest', CSV, sales.content)).status, 413);
});
