// A dataset's own URL as Fuseki's clients use it, and parameters that must not be passed over.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerTo, search, serve, testDatabase, warningsIn } from '../support/http-server.js';

const URL = '/datasets/own';
const as = (type, more) => ({ 'content-type': `application/${type}`, ...more });
const FORM = as('x-www-form-urlencoded');
const triple = (name) => `<urn:${name}> <urn:p> "1" .\n`;

const database = await testDatabase(undefined, { workers: 1 });

async function newDataset() {
  const dataset = await database.createDataset('own', { replace: true });
  await dataset.update(`INSERT DATA { ${triple('d')} GRAPH <urn:g> { ${triple('n')} } }`);
  return dataset;
}

test("a dataset's URL takes queries, updates and graphs", async (t) => {
  const [{ begin, send, get }, dataset] = [await serve(t, database), await newDataset()];
  const query = 'SELECT ?s { ?s ?p ?o }';
  for (const { json } of [
    await get(URL + search({ query })),
    await send('POST', URL, FORM, search({ query }).slice(1)),
    await send('POST', URL, as('sparql-query'), query),
  ])
    assert.equal(json.results.bindings[0].s.value, 'urn:d');
  assert.equal((await send('POST', URL, as('sparql-update'), 'CLEAR DEFAULT')).json.removed, 1);

  const graph = `${URL}?graph=urn:h`;
  assert.equal((await send('PUT', graph, as('n-triples'), triple('a'))).status, 201);
  assert.equal((await send('POST', graph, as('n-triples'), triple('a'))).json.added, 0);
  assert.equal((await get(graph, { accept: 'application/n-triples' })).text, triple('a'));
  assert.equal((await send('DELETE', graph)).status, 204);
  assert.equal((await send('POST', URL, as('n-quads'), triple('b'))).json.added, 1);
  assert.equal(dataset.describe().quads, 2);

  const chunked = begin('PUT', URL, as('n-quads'));
  chunked.write(triple('c'));
  assert.equal((await answerTo(chunked.end())).json.removed, 2);
  const accept = 'application/n-quads,application/ld+json;q=0.8,*/*;q=0.5';
  assert.equal((await get(URL, { accept })).text, triple('c'));
});

test('what is about the dataset itself stays so, and a slip empties nothing', async (t) => {
  const [{ send, get }, dataset] = [await serve(t, database), await newDataset()];
  for (const accept of ['*/*', 'application/json', 'text/html,application/xml;q=0.9,*/*;q=0.8'])
    assert.equal((await get(URL, { accept })).json.quads, 2);
  for (const [headers, body] of [
    [as('json'), '{}'],
    [as('ld+json'), '{}'],
    [as('n-quads', { 'transfer-encoding': 'chunked' }), ''],
  ])
    assert.equal((await send('PUT', URL, headers, body)).status, 409);
  assert.equal((await send('PUT', `${URL}2`, as('n-quads'), triple('a'))).status, 400);
  assert.equal((await send('DELETE', `${URL}?grahp=urn:g`)).status, 400);
  assert.equal((await send('PUT', `${URL}?replace=true&grahp=urn:g`)).status, 400);
  assert.equal((await get(`${URL}?update=CLEAR+ALL`)).status, 400);
  assert.equal(dataset.describe().quads, 2);
});

test('a request that only may be about the data keeps to the dataset itself', async (t) => {
  const [{ send, get }] = [await serve(t, database), await newDataset()];
  for (const accept of [
    'application/ld+json, application/json',
    'text/turtle,application/json;q=0.5',
  ])
    assert.equal((await get(URL, { accept })).json.quads, 2);
  for (const format of ['', 'JSON', 'pretty'])
    assert.equal((await get(URL + search({ format }))).json.quads, 2);
  for (const name of ['context', 'Graph', 'grph', 'defualt', 'named-graph-uri'])
    assert.equal((await send('DELETE', `${URL}?${name}=urn:g`)).status, 400, name);
  const chunked = as('ld+json', { 'transfer-encoding': 'chunked' });
  assert.equal((await send('PUT', `${URL}?replace=true&_=1`, chunked, '{}')).status, 201);
  const dropped = await send('DELETE', `${URL}?cascade=true`);
  assert.deepEqual([dropped.status, warningsIn(dropped)[0].example], [204, 'cascade']);
});

test('each write there needs the token, and no read does', async (t) => {
  const [{ send }, dataset] = [await serve(t, database, { token: 'sesame' }), await newDataset()];
  const { version } = dataset;
  const writes = [
    ['POST', '', as('sparql-update'), 'CLEAR DEFAULT'],
    ['POST', '', FORM, 'update=CLEAR+DEFAULT'],
    ['POST', '', as('n-quads'), triple('a')],
    ['POST', '?default', {}, triple('a')],
    ['DELETE', '?graph=urn:g', {}],
    ['PUT', '', as('n-quads'), triple('a')],
  ];
  for (const [method, path, headers, body] of writes)
    assert.equal((await send(method, URL + path, headers, body)).status, 401);
  assert.equal(dataset.version, version);
  assert.equal((await send('POST', URL, FORM, 'query=ASK{}')).status, 200);
  for (const [method, path, headers, body] of writes) {
    const allowed = { ...headers, authorization: 'Bearer sesame' };
    assert.ok((await send(method, URL + path, allowed, body)).status < 300);
  }
});

test('graphs that are asked for in the wrong way are refused', async (t) => {
  const [{ send }, dataset] = [await serve(t, database), await newDataset()];
  for (const [kind, text, name, advice] of [
    ['update', 'DELETE WHERE { ?s ?p ?o }', 'default-graph-uri', /using-graph-uri/],
    ['update', 'DELETE WHERE { GRAPH ?g { ?s ?p ?o } }', 'named-graph-uri', /using-named/],
    ['update', 'DELETE WHERE { ?s ?p ?o }', 'graph', /WITH/],
    ['query', 'ASK {}', 'using-graph-uri', /default-graph-uri/],
  ]) {
    const answer = await send('POST', `${URL}/sparql?${name}=urn:g`, as(`sparql-${kind}`), text);
    assert.equal(answer.status, 400);
    assert.match(answer.json.detail, advice);
  }
  assert.equal(dataset.describe().quads, 2);
});

test('an update warns of the matches in named graphs that it does not delete', async (t) => {
  const [{ send }, dataset] = [await serve(t, database), await newDataset()];
  const update = (parameters, text = 'DELETE WHERE { ?s <urn:p> ?o }') =>
    send('POST', `${URL}/sparql?${parameters}`, as('sparql-update'), text);
  assert.equal((await update('union-default-graph&strict')).status, 422);
  assert.equal(dataset.describe().quads, 2);
  for (const parameters of ['using-graph-uri=urn:g', 'union-default-graph']) {
    const answer = await update(parameters);
    const [{ code, count, example }] = answer.json.warnings;
    assert.deepEqual([code, count, example], ['not-deleted', 1, '<urn:g>']);
    assert.deepEqual(warningsIn(answer), answer.json.warnings);
  }
  const both = 'DELETE { ?s ?p ?o GRAPH <urn:g> { ?s ?p ?o } } WHERE { ?s ?p ?o }';
  assert.deepEqual((await update('union-default-graph', both)).json, { added: 0, removed: 1 });
});

test('a compressed answer has a tag of its own, which a writer may show', async (t) => {
  const [{ send, get }] = [await serve(t, database), await newDataset()];
  const read = (coding, more) => get(`${URL}/data`, { 'accept-encoding': coding, ...more });
  const [plain, zipped] = [
    (await read('identity')).headers.etag,
    (await read('gzip')).headers.etag,
  ];
  assert.notEqual(plain, zipped);
  assert.equal((await read('gzip', { 'if-none-match': zipped })).status, 304);
  assert.equal((await read('identity', { 'if-none-match': zipped })).status, 200);
  const ask = () => get(`${URL}?query=ASK{}`, { 'if-match': plain });
  assert.equal((await ask()).status, 200);
  assert.equal((await send('DELETE', `${URL}/data`, { 'if-match': zipped })).status, 204);
  assert.equal((await ask()).status, 412);
});
