import assert from 'node:assert/strict';
import { test } from 'node:test';
import { search, serve, testDatabase, until } from '../support/http-server.js';
import { SALES } from '../support/sales.js';
import { bearer, tokensWith } from '../support/tokens.js';

const database = await testDatabase(undefined, { workers: 1 });

async function preview(server, files, tables) {
  const body = new FormData();
  for (const [name, content] of Object.entries(files)) body.append('f', new File([content], name));
  const parameters = { preview: true, ...(tables && { tables: JSON.stringify(tables) }) };
  const url = `${server.url}/cube/suggest${search(parameters)}`;
  return (await fetch(url, { method: 'POST', body })).json();
}

test('a preview has the rows as they were read, their types, and what reading warned of', async (t) => {
  const content = 'Sales of March\n\nshop;price;day\nn1;1,50;25.03.2024\ns1;NA;26.03.2024\n';
  const { tables, warnings } = await preview(await serve(t, database), { 'sales.csv': content });
  assert.deepEqual(tables, [
    {
      name: 'sales',
      rowCount: 2,
      columns: [
        { name: 'shop', type: 'string', distinct: 2, missing: 0 },
        { name: 'price', type: 'decimal', distinct: 1, missing: 1 },
        { name: 'day', type: 'date', distinct: 2, missing: 0 },
      ],
      rows: [
        ['n1', '1.5', '2024-03-25'],
        ['s1', null, '2024-03-26'],
      ],
    },
  ]);
  assert.ok(warnings.some(({ example }) => example.includes('Sales of March')));
});

test('an ambiguous column is a question, whose answer goes into the suggestion', async (t) => {
  const server = await serve(t, database);
  const files = { 'jan.csv': 'day,n\n01/02/2024,1\n', 'feb.csv': 'day,n\n03/04/2024,2\n' };
  assert.deepEqual((await preview(server, files)).ambiguity, {
    file: 'jan.csv',
    table: 'jan',
    column: 'day',
    example: '01/02/2024',
    setting: 'format',
    answers: [
      { value: 'DD/MM/YYYY', means: '2024-02-01' },
      { value: 'MM/DD/YYYY', means: '2024-01-02' },
    ],
  });
  const columns = { day: { format: 'MM/DD/YYYY' } };
  const { definition, tables } = await preview(server, files, { jan: { columns } });
  assert.deepEqual(definition.tables, { jan: { file: ['jan.csv', 'feb.csv'], columns } });
  assert.deepEqual(
    tables[0].rows.map(([day]) => day),
    ['2024-01-02', '2024-03-04'],
  );

  const plain = { 'sales.csv': SALES['sales.csv'], 'shops.csv': SALES['shops.csv'] };
  assert.match(
    (await preview(server, plain, { sales: {}, shops: {}, sale: {} })).detail,
    /Nearest: sales/,
  );
  assert.match(
    (await preview(server, plain, { sales: { key: 'day' } })).detail,
    /Unknown key "key"/,
  );
});

test('the preview of RDF is of its facts', async (t) => {
  const content = 'PREFIX ex: <urn:x:> ex:a a ex:Sale ; ex:n 1 . ex:b a ex:Sale ; ex:n 2 .';
  const { tables } = await preview(await serve(t, database), { 'sales.ttl': content });
  assert.deepEqual(
    tables[0].columns.map(({ name }) => name),
    ['rdf:type', 'ex:n'],
  );
  assert.deepEqual(tables[0].rows, [
    ['Sale', '1'],
    ['Sale', '2'],
  ]);
});

test('a load tells its stages', async () => {
  const stages = [];
  const dataset = await database.createDataset('staged');
  const source = { name: 'sales.csv', content: SALES['sales.csv'] };
  await dataset.load(source, { cube: 'auto', onStage: (stage) => stages.push(stage) });
  assert.deepEqual(stages, ['types', 'rows', 'cube']);
});

test("a job's result is queried and kept as it is, though its source has changed", async (t) => {
  const server = await serve(t, database);
  const job = { steps: [{ operator: 'degrees' }] };
  const { id } = (await server.postJson('/olap', job, { prefer: 'respond-async' })).json;
  await until(async () => (await server.get(`/jobs/${id}`)).json.status === 'succeeded');
  await server.update('INSERT DATA { <urn:a> <urn:b> <urn:c> }');

  const query = 'SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?node <urn:quadcube:degrees> ?d } }';
  const asked = search({ query, format: 'csv' });
  assert.equal((await server.get(`/jobs/${id}/result${asked}`)).text, 'n\r\n2\r\n');
  const keep = async (parameters) =>
    (await server.send('POST', `/jobs/${id}/keep${parameters}`)).status;
  assert.deepEqual(
    [
      await keep(''),
      await keep('?into=kept&live'),
      await keep('?into=kept'),
      await keep('?into=kept'),
    ],
    [400, 400, 201, 409],
  );
  assert.equal(await keep('?into=kept&replace'), 201);
  const shown = (await server.get(`/jobs/${id}/result`)).text;
  await server.send('DELETE', `/jobs/${id}`);
  assert.equal((await server.get('/datasets/kept/data')).text, shown);
  assert.doesNotMatch(shown, /urn:a/);
});

test('keeping needs read on the source and write on the new dataset', async (t) => {
  const tokens = tokensWith({ ann: ['read:default', 'write:ann-*'], bob: ['write:bob-*'] });
  const server = await serve(t, database, { tokens });
  const headers = { ...bearer('ann'), prefer: 'respond-async' };
  const { id } = (await server.postJson('/olap/degrees', {}, headers)).json;
  await until(async () => (await server.get(`/jobs/${id}`, bearer('ann'))).json.expires);
  const keep = async (who, into) =>
    (await server.send('POST', `/jobs/${id}/keep?into=${into}`, bearer(who))).status;
  assert.deepEqual(
    [await keep('bob', 'bob-1'), await keep('ann', 'bob-1'), await keep('ann', 'ann-1')],
    [404, 403, 201],
  );
});

test('a dataset is dropped only as it was described', async (t) => {
  const server = await serve(t, database);
  const dataset = await database.createDataset('described');
  const tag = async () => ({ 'if-match': (await server.get('/datasets/described')).headers.etag });
  const before = await tag();
  await dataset.update('INSERT DATA { <urn:a> <urn:b> 1 }');
  assert.equal((await server.send('DELETE', '/datasets/described', before)).status, 412);
  assert.equal((await server.send('DELETE', '/datasets/described', await tag())).status, 204);
});

test('infer without any rule is refused', async (t) => {
  const server = await serve(t, database);
  const { json } = await server.postJson('/olap/infer', { rules: [] });
  assert.match(json.detail, /^Step 1 \(infer\): Parameter "rules": It names no rule/);
  const construct = ['CONSTRUCT { ?o ?p ?s } { ?s ?p ?o FILTER isIRI(?o) }'];
  assert.equal((await server.postJson('/olap/infer', { rules: [], construct })).status, 200);
});
