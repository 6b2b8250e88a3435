import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Parser } from 'n3';
import request from 'supertest';
import { createApp } from '#dist/index.js';
import { ENDLESS, EX, search, serve, testDatabase, until, values } from '../support/http-server.js';
import { bearer, tokensWith } from '../support/tokens.js';

const database = await testDatabase();
const NAMES = `SELECT ?name { ?s <${EX}name> ?name } ORDER BY STR(?name)`;
const GRAPH = 'CONSTRUCT WHERE { ?s ?p ?o }';
const names = (json) => json.results.bindings.map(({ name }) => name.value);

test('a query comes by GET, as a form or as the body', async () => {
  const app = createApp(database);
  for (const send of [
    () => request(app).get('/sparql').query({ query: NAMES, unknown: 'ignored' }),
    () => request(app).post('/sparql').type('form').send({ query: NAMES }),
    () => request(app).post('/sparql?').type('application/sparql-query; charset=UTF-8').send(NAMES),
    () => request(app).get('/datasets/default/sparql').query({ query: NAMES }),
  ]) {
    const { body } = await send()
      .expect(200)
      .expect('Content-Type', 'application/sparql-results+json');
    assert.deepEqual(names(body), ['Bob', 'Änn']);
  }
});

test('the format follows the parameters, then Accept, then the default', async (t) => {
  const server = await serve(t, database);
  const [json, xml] = ['json', 'xml'].map((name) => `application/sparql-results+${name}`);
  for (const [query, parameters, accept, expected] of [
    [NAMES, '', '*/*', json],
    [NAMES, '', 'application/json', json],
    [NAMES, '', 'image/png', json],
    [NAMES, '', `${json};q=0.5, text/csv;q=0.9, ${xml};q=0.1`, 'text/csv'],
    [NAMES, '', `${json};q=0, */*`, xml],
    [NAMES, '', 'text/tab-separated-values; charset=UTF-8', 'text/tab-separated-values'],
    [NAMES, '?format=xml&output=xml&results=xml', json, xml],
    [NAMES, '?format=turtle&format=text/turtle', 'text/csv', 'text/csv'],
    [NAMES, `?format=${xml}`, '*/*', xml],
    [GRAPH, '', json, 'text/turtle'],
    [GRAPH, '', 'application/turtle', 'text/turtle'],
    [GRAPH, '', `${xml}, application/rdf+xml`, 'application/rdf+xml'],
    [GRAPH, '', 'application/ld+json;profile="a,b";q=0.9, */*;q=0.1', 'application/ld+json'],
    [GRAPH, '?format=nt', '*/*', 'application/n-triples'],
  ]) {
    const { status, type } = await server.query(query, parameters, { accept });
    assert.deepEqual([status, type], [200, expected], `${parameters} ${accept}`);
  }
});

test('parameters choose the dataset of a query', async (t) => {
  const server = await serve(t, database);
  const namesWith = async (parameters) =>
    names((await server.query(NAMES, search(parameters))).json);
  assert.deepEqual(await namesWith({ 'default-graph-uri': `${EX}g` }), ['Cy']);
  assert.deepEqual(await namesWith({ 'named-graph-uri': `${EX}g` }), []);
  assert.deepEqual(await namesWith({ 'default-graph-uri': '' }), ['Bob', 'Änn']);
  assert.deepEqual(await namesWith({ 'union-default-graph': true }), ['Bob', 'Cy', 'Änn']);
});

test('explain gives the plan, and analyze its rows', async (t) => {
  const server = await serve(t, database);
  const plan = (await server.query(NAMES, '?explain=plan&planner=dof')).json;
  assert.deepEqual([plan.patterns, plan.rows], [1, undefined]);
  assert.equal((await server.query(NAMES, '?explain=analyze')).json.rows, 2);
});

test('analyze counts one solution for ASK, and the triples that a graph has', async (t) => {
  const server = await serve(t, database);
  const analyzed = async (query) => (await server.query(query, '?explain=analyze')).json;
  assert.equal((await analyzed('ASK { ?s ?p ?o }')).rows, 1);
  assert.equal((await analyzed('ASK { ?s ?s ?s }')).rows, 0);
  for (const [query, rows, triples] of [
    [`DESCRIBE <${EX}ann>`, 1, 3],
    [`DESCRIBE ?s { ?s <${EX}name> ?name }`, 2, 4],
    [`CONSTRUCT { ?s a <${EX}Thing> } { ?s ?p ?o }`, 4, 2],
  ]) {
    const explanation = await analyzed(query);
    assert.deepEqual([explanation.rows, explanation.triples], [rows, triples], query);
  }
});

test('a client cancels by an id of its own choice, which others cannot use', async (t) => {
  const server = await serve(t, database, {
    tokens: tokensWith({ ann: ['write'], bob: ['admin'] }),
  });
  const update = `INSERT { <urn:a> <urn:b> ?sum } WHERE { ${ENDLESS} }`;
  const answer = server.update(update, '', { ...bearer('ann'), 'quadcube-cancel-id': 'mine' });
  await until(async () => (await server.get('/queries', bearer('ann'))).json.length > 0);
  assert.equal((await server.send('DELETE', '/queries/mine', bearer('bob'))).status, 404);
  assert.equal((await server.send('DELETE', '/queries/mine', bearer('ann'))).status, 204);
  assert.equal((await answer).json.code, 'cancelled');
});

test('a syntax error names its line and column', async (t) => {
  const { status, type, json, headers } = await (
    await serve(t, database)
  ).query('ASK {\n  ?s ?p }');
  assert.deepEqual([status, type, json.line, json.column], [400, 'application/problem+json', 2, 9]);
  assert.equal(json.requestId, headers['x-request-id']);
});

test('a wrong request is told what to change', async (t) => {
  const { get, send, query } = await serve(t, database);
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  for (const [answer, status, detail] of [
    [await send('POST', '/sparql', form, 'ASK {}'), 400, /Content-Type: application\/sparql-query/],
    [
      await send('POST', '/sparql', { 'content-type': 'text/plain' }, 'ASK {}'),
      415,
      /Add the header/,
    ],
    [await send('POST', '/sparql', form, 'query=ASK{}&update=CLEAR+ALL'), 400, /not both/],
    [await send('PUT', '/sparql'), 405, /GET, HEAD, POST/],
    [await get('/sparql?update=CLEAR+ALL'), 400, /POST/],
    [await get('/sparql?query=ASK{}&query=ASK{}'), 400, /more than once/],
    [await get('/sparql?query=ASK{FILTER("%E4")}'), 400, /%E4.*UTF-8/],
    [await query(Buffer.from('ASK { FILTER("ä") }', 'latin1')), 400, /UTF-8/],
    [await query('ASK {}', '?timeout=soon'), 400, /"timeout"/],
    [await query('ASK {}', '?explain=why'), 400, /plan or analyze/],
    [await query('ASK {}', '', { 'content-encoding': 'br' }), 415, /gzip/],
    [await query('ASK {}', '', { 'content-encoding': 'gzip' }), 400, /not valid gzip/],
    [await get('/datasets/missing/sparql?query=ASK{}'), 404, /"missing"/],
    [await get('/datasets/%ff/sparql'), 400, /percent/],
    [await get('/nowhere'), 404, /no such route/],
  ]) {
    assert.match(answer.json.detail, detail);
    assert.equal(answer.status, status, answer.text);
  }
});

test('a query is read however it was saved or packed', async (t) => {
  const { query, get } = await serve(t, database);
  const ask = `ASK { ?s ?p "Änn"@de }`;
  for (const body of [`\ufeff${ask}`, Buffer.from(`\ufeff${ask}`, 'utf16le'), gzipSync(ask)])
    assert.equal((await query(body)).json.boolean, true);
  assert.equal((await query(gzipSync(ask), '', { 'content-encoding': 'gzip' })).json.boolean, true);
  assert.equal((await get('/sparql?query=ASK{FILTER(STRLEN("5%+%C3%A4")=4)}')).json.boolean, true);
  const long = search({ query: `${ask} #${'x'.repeat(500_000)}` });
  assert.equal((await get(`/sparql${long}`)).json.boolean, true);
});

test('a small answer has a length, and a large one is streamed', async (t) => {
  const { query } = await serve(t, database);
  const small = await query(NAMES);
  assert.equal(Number(small.headers['content-length']), small.bytes.length);
  const large = await query(`SELECT * { ${values('ab')} }`);
  assert.equal(large.headers['transfer-encoding'], 'chunked');
  assert.equal(large.json.results.bindings.length, 40_000);
});

test('gzip is used where it pays or is insisted on', async (t) => {
  const { query } = await serve(t, database);
  const far = { 'x-forwarded-for': '192.0.2.1' };
  for (const [variables, headers, expected] of [
    ['ab', { 'accept-encoding': 'gzip' }, 'gzip'],
    ['a', { 'accept-encoding': 'gzip, deflate', ...far }, 'gzip'],
    ['a', { 'accept-encoding': 'gzip, deflate' }, undefined],
    ['a', { 'accept-encoding': 'gzip;q=0', ...far }, undefined],
    ['', { 'accept-encoding': 'gzip', ...far }, undefined],
  ]) {
    const answer = await query(`SELECT * { ${values(variables)} }`, '', headers);
    assert.equal(answer.headers['content-encoding'], expected);
    const { results } = JSON.parse(expected ? gunzipSync(answer.bytes) : answer.bytes);
    assert.equal(results.bindings.length, 200 ** variables.length);
  }
});

test('a failure after the body has begun aborts the connection', async (t) => {
  const server = await serve(t, database);
  const query = `SELECT * { { ${values('ab')} } UNION { BIND("\\u0001" AS ?a) } }`;
  const [response] = await once(
    server.begin('GET', `/sparql${search({ query, format: 'xml' })}`).end(),
    'response',
  );
  assert.equal(response.statusCode, 200);
  await assert.rejects(response.toArray(), { code: 'ECONNRESET' });
});

test('a bare GET describes the service, with counts', async (t) => {
  const server = await serve(t, database);
  const quads = new Parser().parse((await server.get('/sparql')).text);
  const objects = (name) =>
    quads
      .filter(({ predicate }) => predicate.value.endsWith(name))
      .map(({ object }) => object.value);
  assert.deepEqual(objects('#endpoint'), [`${server.url}/sparql`]);
  assert.deepEqual(objects('void#triples').sort(), ['4', '5']);
  const xml = await server.get('/sparql', { accept: 'application/rdf+xml' });
  assert.equal(xml.type, 'application/rdf+xml');
});

test("an update's WHERE sees the default graph that its request asks for", async (t) => {
  const copy = (graph) => `INSERT { GRAPH <urn:${graph}> { ?s ?p ?o } } WHERE { ?s ?p ?o }`;
  for (const unionDefaultGraph of [false, true]) {
    const { update } = await serve(t, await testDatabase(undefined, { unionDefaultGraph }));
    assert.equal((await update(copy('a'), '?union-default-graph=false')).json.added, 4);
    assert.equal((await update(copy('b'), '?union-default-graph=true')).json.added, 5);
    assert.equal((await update(copy('c'))).json.added, unionDefaultGraph ? 5 : 4);
  }
});

test('an update aimed at a cell is refused, and leaves the default graph alone', async (t) => {
  const own = await testDatabase();
  const { update } = await serve(t, own);
  const { status, json } = await update('DELETE WHERE { ?s ?p ?o }', search({ cell: `${EX}g` }));
  assert.equal(own.dataset().describe().defaultGraphTriples, 4);
  assert.equal(status, 400);
  assert.match(json.detail, /Only a query .* cell/);
});
