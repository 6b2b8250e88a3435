import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { EX, search, serve, testDatabase, until } from '../support/http-server.js';
import { exampleCube, exampleJobs, lines, transform, trig } from '../olap/run.js';

const database = await testDatabase(
  fileURLToPath(new URL('../../examples/cube.trig', import.meta.url)),
);
const job = new Map(exampleJobs).get('replace-by-grouping');
const expected = lines(transform(exampleCube, job));
const ASYNC = { prefer: 'wait=5, respond-async' };

const ended = (server, path) =>
  until(async () => {
    const { json } = await server.get(path);
    return json.expires && json;
  });

for (const [name, { steps, prefixes }] of exampleJobs.filter(
  ([, { steps }]) => steps.length === 1,
)) {
  test(`the example ${name} answers with the transformed dataset and leaves its source`, async (t) => {
    const server = await serve(t, database);
    const [{ operator, ...parameters }] = steps;
    const answer = await server.postJson(`/olap/${operator}?format=trig`, {
      prefixes,
      ...parameters,
    });
    assert.deepEqual(lines(trig(answer.text)), lines(transform(exampleCube, { steps, prefixes })));
    assert.deepEqual(lines(trig((await server.get('/data?format=trig')).text)), lines(exampleCube));
  });
}

test('a job may be labelled as a form, and is N-Quads by default', async (t) => {
  const { postJson } = await serve(t, database);
  const answer = await postJson('/olap', job, {
    'content-type': 'application/x-www-form-urlencoded',
  });
  assert.equal(answer.type, 'application/n-quads');
  assert.equal(answer.text.trim().split('\n').length, expected.length);
  const accept = 'text/turtle, application/trig;q=0.5';
  assert.equal((await postJson('/olap', job, { accept })).type, 'application/trig');
});

test('the delta, applied to the source, gives the result', async (t) => {
  const { get, postJson } = await serve(t, database);
  const linesOf = ({ text }) => text.trim().split('\n');
  const quads = new Set(linesOf(await get('/data')));
  for (const line of linesOf(await postJson('/olap?output=delta', job))) {
    if (line.startsWith('A ')) quads.add(line.slice(2));
    if (line.startsWith('D ')) assert.ok(quads.delete(line.slice(2)));
  }
  assert.deepEqual(quads, new Set(linesOf(await postJson('/olap', job))));
});

test("a job's query is answered over its result", async (t) => {
  const { postJson } = await serve(t, database);
  const query = 'SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
  const { text } = await postJson('/olap', { ...job, query }, { accept: 'text/csv' });
  assert.equal(text, `n\r\n${expected.length}\r\n`);
});

test('into makes a dataset like any other', async (t) => {
  const { postJson, get, send } = await serve(t, database);
  const { status, headers, json } = await postJson('/olap?into=kept', job);
  assert.deepEqual(
    [status, headers.location, json.quads],
    [201, '/datasets/kept', expected.length],
  );
  assert.ok(json.steps[0].added > 0);
  assert.deepEqual(lines(trig((await get('/datasets/kept/data?format=trig')).text)), expected);
  assert.equal((await postJson('/olap?into=kept', job)).status, 409);
  assert.equal((await postJson('/datasets/kept/olap?into=kept&replace=true', job)).status, 201);
  assert.deepEqual(
    (await get('/datasets')).json.map(({ name }) => name),
    ['default', 'kept'],
  );
  assert.equal((await send('DELETE', '/datasets/kept')).status, 204);
  assert.equal((await get('/datasets/kept')).status, 404);
});

test('a dataset is created empty, once, under a plain name', async (t) => {
  const { send } = await serve(t, database);
  const { status, json } = await send('PUT', '/datasets/fresh');
  assert.deepEqual([status, json.name, json.quads], [201, 'fresh', 0]);
  assert.equal((await send('PUT', '/datasets/fresh')).status, 409);
  assert.equal((await send('PUT', '/datasets/..%2Fout')).status, 422);
  assert.equal((await send('PUT', '/datasets/full', {}, '<a:s> <a:p> <a:o> .')).status, 400);
  assert.equal((await send('DELETE', '/datasets/fresh')).status, 204);
});

test('the cube is paged, and a cell can be queried', async (t) => {
  const { get, query } = await serve(t, database);
  const all = (await get('/cube')).json;
  assert.equal(all.cells.length, all.cellCount);
  assert.deepEqual((await get('/cube?offset=1&limit=2')).json.cells, all.cells.slice(1, 3));
  const ask = `ASK { ?s <${EX}closedBy> ?o }`;
  assert.equal((await query(ask)).json.boolean, false);
  assert.equal((await query(ask, search({ cell: `${EX}tundra-mon` }))).json.boolean, true);
});

test('a wrong job is refused with its cause', async (t) => {
  const { postJson, send, get } = await serve(t, database);
  for (const [answer, status, detail] of [
    [await postJson('/olap/merj', {}), 404, /merge/],
    [await postJson('/olap/reify', { predicat: 'ex:p' }), 422, /step 1.*predicate/i],
    [await postJson('/olap/reify', { operator: 'merge' }), 422, /another operator/],
    [await postJson('/olap', []), 422, /JSON object/],
    [await postJson('/olap?into=x&output=delta', job), 422, /only one/],
    [await postJson('/olap?format=turtle', job), 422, /Turtle cannot carry/],
    [await postJson('/olap?format=pdf', job), 400, /nquads/],
    [await send('POST', '/olap', {}, '{\n  "steps" []\n}'), 400, /line 2, column 11/],
    [await send('POST', '/olap', { 'content-type': 'text/turtle' }, '{}'), 415, /JSON/],
    [await get('/cube?limit=-1'), 400, /whole number/],
  ]) {
    assert.match(answer.json.detail, detail);
    assert.equal(answer.status, status, answer.text);
  }
});

test('an asynchronous job reports its steps and keeps its result until it is deleted', async (t) => {
  const server = await serve(t, database, { maxJobs: 1 });
  const { status, headers } = await server.postJson('/olap', job, ASYNC);
  assert.equal(status, 202);
  const state = await ended(server, headers.location);
  assert.deepEqual(
    [state.status, state.progress, state.steps[0].operator],
    ['succeeded', 1, 'replace-by-grouping'],
  );
  assert.deepEqual((await server.get('/jobs')).json, [state]);
  assert.deepEqual(lines(trig((await server.get(`${state.result}?format=trig`)).text)), expected);
  assert.match((await server.get(`${state.result}?output=delta`)).text, /^D /m);
  assert.match((await server.postJson('/olap', job, ASYNC)).json.detail, /max-jobs/);
  assert.equal((await server.send('DELETE', headers.location)).status, 204);
  assert.equal((await server.get(state.result)).status, 404);
});

test('the result of an asynchronous into is the dataset, which outlives the job', async (t) => {
  const server = await serve(t, database, { maxJobs: 1 });
  const { headers } = await server.postJson('/olap?into=later', job, ASYNC);
  const result = await server.get((await ended(server, headers.location)).result);
  assert.deepEqual([result.status, result.headers.location], [303, '/datasets/later/data']);
  assert.equal((await server.postJson('/olap', job, ASYNC)).status, 202);
  assert.equal((await server.get(headers.location)).status, 404);
  assert.equal((await server.get('/datasets/later')).json.quads, expected.length);
});

test('a job expires', async (t) => {
  const server = await serve(t, database, { jobExpiry: 0.05 });
  const { headers } = await server.postJson('/olap', job, ASYNC);
  await until(async () => (await server.get(headers.location)).status === 404);
  assert.deepEqual((await server.get('/jobs')).json, []);
});

const longJob = { ...job, steps: Array(2000).fill(job.steps[0]) };

test('a cancelled job says so and leaves no dataset', async (t) => {
  const server = await serve(t, database);
  const { location } = (await server.postJson('/olap?into=never', longJob, ASYNC)).headers;
  assert.equal((await server.get(`${location}/result`)).status, 409);
  assert.equal((await server.send('DELETE', location)).status, 204);
  assert.equal((await server.get(location)).json.status, 'cancelled');
  assert.equal((await server.get('/datasets/never')).status, 404);
});

test('a failed job keeps its error', async (t) => {
  const server = await serve(t, database, { jobTimeout: 0.001 });
  const { location } = (await server.postJson('/olap', longJob, ASYNC)).headers;
  const { status, error } = await ended(server, location);
  assert.deepEqual([status, error.status], ['failed', 503]);
  assert.equal((await server.get(`${location}/result`)).json.detail, error.detail);
});

test('data sent to create a dataset is refused, whether or not its length is told', async (t) => {
  const { send } = await serve(t, database);
  const triple = '<urn:a> <urn:b> <urn:c> .';
  await send('PUT', '/datasets/filled');
  await send('POST', '/datasets/filled/data', { 'content-type': 'text/turtle' }, triple);
  const replace = (headers, body) => send('PUT', '/datasets/filled?replace=true', headers, body);
  for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
    assert.equal((await replace(headers, triple)).status, 400);
    assert.equal(database.dataset('filled').describe().quads, 1);
  }
  assert.equal((await replace({ 'transfer-encoding': 'chunked' }, '{}')).status, 201);
  await send('DELETE', '/datasets/filled');
});

test('a stray token in a job is reported with its line and column', async (t) => {
  const { send } = await serve(t, database);
  const { status, json } = await send('POST', '/olap', {}, '{\n  "steps": [merge]\n}');
  assert.deepEqual([status, json.line, json.column], [400, 2, 13]);
});

test('a write that names a graph is not applied to the whole dataset', async (t) => {
  const { send } = await serve(t, database);
  const dataset = await database.createDataset('graphs');
  await dataset.update('INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:b> 1 } <urn:a> <urn:b> 2 }');
  for (const method of ['DELETE', 'PUT']) {
    for (const target of ['graph=urn:g', 'default']) {
      const { status, json } = await send(method, `/datasets/graphs?replace=true&${target}`);
      assert.equal(status, 400);
      assert.match(json.detail, /"replace" is none of/);
    }
  }
  assert.equal(dataset.describe().quads, 2);
  await database.dropDataset('graphs');
});
