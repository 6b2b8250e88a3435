// Makes requests from openapi.yaml: its examples, and each of them changed in one way. Every answer
// must be as described, and all that is described must be seen.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Parameters } from '#dist/http/request/parameters.js';
import { EXAMPLE } from '../support/command-line.js';
import { OPERATIONS, assertDescribed, exampleBodies, text } from '../support/contract.js';
import { search, serve, testDatabase, until } from '../support/http-server.js';

const BROKEN_CUBE = `PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
  <http://dkm.fbk.eu/ckr/meta#global> { <urn:cell> a olap:Cell .
    <urn:time> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> olap:hasDimensionAttributeValue }`;
const ROOT = 'http://example.org';
const INFER = { steps: [{ operator: 'infer' }] };
const MERGE = { levels: { 'ex:time': 'ex:Day' } };
const QUERIES = ['ASK {}', 'CONSTRUCT {} {}'];
const QUAD = '<urn:a> <urn:b> <urn:c> <urn:g> .';

/** These take a stalled client, a data folder or work caught while it runs. Other tests have them. */
const NOT_REACHED =
  /^(408|5XX)|^(204 cancelQuery|(201|422) backUp|409 (getJobResult|deleteJob|cancelQuery)|(200|304) getConsole)/;

const STALE_INTO = { query: { into: 'new' }, header: { 'if-match': '"stale"' } };

const NQUADS = { header: { 'content-type': 'application/n-quads' }, body: QUAD };

const json = (value) => ({ body: JSON.stringify(value) });

/** The example cube defines no measure. */
const NEEDED = {
  why: { triple: 'ex:runway1 a ex:Surface', reasoning: 'rdfs' },
  contradictions: { reasoning: 'rdfs' },
  search: { q: 'runw' },
  keepJobResult: { into: 'kept' },
  getTable: { measure: 'hours=sum(ex:hours)' },
};

/** What no change to one thing in an example reaches. */
const FURTHER = {
  query: [
    { query: { query: 'ASK {}' } },
    { query: { query: 'ASK {}', explain: 'analyze' } },
    { query: { query: 'ASK {}', cell: 'urn:none' } },
    { query: { query: 'ASK {}' }, header: { 'if-match': '"stale"' } },
  ],
  queryOrUpdate: [{ header: { 'content-type': 'application/sparql-query' }, body: 'ASK {}' }],
  describeDataset: [
    ...QUERIES.map((query) => ({ query: { query, results: 'none' } })),
    { query: { default: '' } },
    { query: { default: '' }, header: { 'if-none-match': '*' } },
  ],
  postToDataset: [{ body: QUERIES[1] }, { ...NQUADS, body: '', query: { graph: 'urn:new' } }],
  getData: [
    { query: { 'raw-csv': 'maybe' }, header: { 'if-none-match': '*' }, isWrong: true },
    { query: { default: '' } },
    { query: { format: 'neo4j-nodes' } },
  ],
  getGraph: [{ query: { format: 'neo4j-nodes' } }],
  replaceData: [{ query: { graph: 'urn:new' } }],
  addData: [{ query: { graph: 'urn:new' } }],
  replaceGraph: [{ path: { path: 'new' } }],
  addToGraph: [{ path: { path: 'new' } }],
  runJob: [
    ...QUERIES.map((query) => json({ ...INFER, query })),
    { query: { into: 'broken' } },
    STALE_INTO,
  ],
  runOperator: [
    ...QUERIES.map((query) => json({ ...MERGE, query })),
    { query: { into: 'broken' } },
    STALE_INTO,
  ],
  suggestCubeForFiles: [{ query: { tables: '{"table": {"decimal": "."}}' } }],
  setReasoning: [json({ regime: 'owl' })],
  postTable: [json({ by: ['no.such'] })],
  createDataset: [
    { path: { name: 'broken' } },
    { path: { name: 'new' }, header: { 'if-match': '*' } },
    { path: { name: 'missing' }, query: { default: '' } },
    { ...NQUADS, server: 'small' },
    { query: { default: '' }, header: { 'content-type': 'image/png' } },
  ],
  keepJobResult: [{ query: { into: 'broken' } }, { query: { into: '-' } }],
  getJobResult: [
    ...QUERIES.map((jobQuery) => ({ jobQuery, query: { results: 'none' } })),
    { jobSearch: '?into=kept' },
    { jobSearch: '?into=kept', query: { output: 'half' }, isWrong: true },
  ],
};

/** A dataset's own URL reads the parameters of /sparql and of /data only in a request that is one of theirs. */
const ELSEWHERE = /^(describeDataset|postToDataset|createDataset)$/;

function* changesTo({ parameters, definition }) {
  for (const { name, in: place, schema, example } of parameters) {
    const given = (value) => ({ [place]: { [name]: `${value}` } });
    yield* (schema.enum ?? [example ?? (schema.type === 'boolean' || 1)]).map(given);
    if (place === 'header') yield given('*');
    else if (place === 'path') yield* ['missing', '%ff', '-'].map(given);
    else if (!ELSEWHERE.test(definition.operationId))
      yield { ...given('%'), isWrong: !['string', 'array'].includes(schema.type) };
  }
  yield { header: { origin: 'http://elsewhere.example' } };
  yield { server: 'locked' };
  yield { path: { name: 'broken' }, query: { cell: 'urn:cell' } };
  if (!definition.requestBody) return;
  yield { server: 'small' };
  yield { body: '{' };
  yield { header: { 'content-type': 'image/png' } };
  yield { header: { 'content-type': 'application/n-quads' }, body: QUAD, query: { default: '' } };
  yield { header: { 'content-type': 'application/n-quads' }, body: QUAD };
}

const database = await testDatabase(EXAMPLE, { workers: 1 });
const SOURCES = { default: EXAMPLE, broken: { content: BROKEN_CUBE, format: 'trig' } };
const versions = {};

/** Each request finds the same data, whatever the one before did. */
async function restoreData() {
  for (const { name, version } of database.datasets()) {
    if (version === versions[name]) continue;
    await database.dropDataset(name);
    delete versions[name];
  }
  for (const [name, source] of Object.entries(SOURCES)) {
    if (versions[name] && database.datasets().some((each) => each.name === name)) continue;
    const dataset = await database.createDataset(name, { replace: true });
    await dataset.load(source);
    await dataset.update(`CREATE GRAPH <${ROOT}/data/people> ;
      CREATE GRAPH <${ROOT}/datasets/default/data/people>`);
    versions[name] = dataset.version;
  }
}

async function clientFor(t) {
  const servers = {
    open: await serve(t, database, { maxJobs: 1000, publicUrl: ROOT }),
    locked: await serve(t, database, { token: 'sesame', protectReads: true }),
    small: await serve(t, database, { maxBodySize: 8, maxUploadSize: 8 }),
  };
  const finishedJob = async ({ jobQuery: query, jobSearch = '' }) => {
    const { postJson, get } = servers.open;
    const async = { prefer: 'respond-async' };
    const { id } = (await postJson(`/olap${jobSearch}`, { ...INFER, query }, async)).json;
    await until(async () => (await get(`/jobs/${id}`)).json.status === 'succeeded');
    return id;
  };
  return async ({ method, path, parameters }, change, beforeSending) => {
    await restoreData();
    const segments = Object.fromEntries(parameters.map(({ name, example }) => [name, example]));
    if (path.startsWith('/jobs/')) segments.id = await finishedJob(change);
    const url = path.replace(/\{(\w+)\}/g, (_, name) => change.path?.[name] ?? segments[name]);
    const { send } = servers[change.server ?? 'open'];
    beforeSending();
    return send(method, url + search(change.query), change.header, change.body);
  };
}

function* requestsFor(operation, id) {
  const examples = exampleBodies(operation).map((body) => ({ ...body, query: NEEDED[id] }));
  const changed = (example, change) => ({
    ...example,
    ...change,
    query: { ...example.query, ...change.query },
    header: { ...example.header, ...change.header },
  });
  for (const example of examples) {
    yield { ...example, isExample: !/^(cancelQuery|backUp|createDataset|getConsole)/.test(id) };
  }
  for (const example of examples.slice(0, 2))
    for (const change of changesTo(operation)) yield changed(example, change);
  for (const change of [{}, ...(FURTHER[id] ?? [])]) {
    for (const accept of Object.keys(operation.response(200)?.content ?? { '*/*': {} }))
      yield changed(changed(examples[0], change), { header: { accept } });
  }
}

/** Those at the root are copies of those for any dataset, which can be wrong in more ways. */
for (const operation of OPERATIONS) {
  const { operationId, responses } = operation.definition;
  const id = operationId.replace('InDataset', '');
  const isCopy = OPERATIONS.some(({ definition }) => definition.operationId === `${id}InDataset`);
  if (isCopy && id === operationId) continue;

  test(`${operation.title} is as described`, async (t) => {
    const send = await clientFor(t);
    const reads = ['one', 'all'].map((method) => t.mock.method(Parameters.prototype, method).mock);
    const seen = new Set();
    const read = new Set();
    for (const request of requestsFor(operation, id)) {
      const answer = await send(operation, request, () =>
        reads.forEach((each) => each.resetCalls()),
      );
      assertDescribed(operation, answer);
      assert.ok(answer.status < (request.isExample ? 300 : 500), answer.text);
      if (request.isWrong) assert.equal(answer.status, 400, search(request.query));
      seen.add(`${answer.status}`).add(`${answer.status} ${answer.type}`);
      for (const call of reads.flatMap(({ calls }) => calls)) read.add(call.arguments[0]);
    }

    const described = Object.keys(responses)
      .filter((status) => !NOT_REACHED.test(`${status} ${id}`))
      // The tests of live results have these.
      .filter((status) => !responses[status].$ref?.endsWith('/LiveConflict'))
      .flatMap((status) => [
        status,
        ...Object.keys(operation.response(status).content ?? {}).map((type) => `${status} ${type}`),
      ]);
    const unseen = described.filter((answer) => !seen.has(answer));
    assert.deepEqual(unseen, [], 'Described, but never answered');

    const form = operation.bodies['application/x-www-form-urlencoded']?.schema.properties ?? {};
    const inUrl = operation.parameters
      .filter((each) => each.in === 'query')
      .map(({ name }) => name);
    // Where the path names the graph, these are read only to be refused.
    if (operation.path.endsWith('{path}'))
      for (const name of ['graph', 'default']) read.delete(name);
    assert.deepEqual([...read].sort(), [...inUrl, ...Object.keys(form)].sort());
  });
}

test('the server serves the document', async (t) => {
  assert.equal((await (await serve(t, database)).get('/openapi.yaml')).text, text);
});
