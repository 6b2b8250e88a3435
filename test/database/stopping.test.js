// Work that is stopped while it waits for others, or in a loop of its own, takes nothing else with it.
import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { mockServer } from '../support/loopback.js';

const LINKS = 60_000;
const database = await openDatabase({ workers: 1, allowRemote: ['127.0.0.1'] });
test.after(() => database.close());
const chain = database.dataset();
const links = Array.from({ length: LINKS }, (_, i) => `<urn:n${i}> <urn:p> <urn:n${i + 1}> .\n`);
await chain.load({ format: 'ntriples', content: links.join('') });

/** A result of several chunks can be read to its end only by the worker that began it. */
async function assertWorkerSurvives(work) {
  const output = await chain.serializeQuery('SELECT * { ?s ?p ?o }');
  await assert.rejects(work({ timeout: 0.5 }), { code: 'limit' });
  assert.equal(JSON.parse(await output.text()).results.bindings.length, LINKS);
}

test('a load that waits for its stream can be cancelled, and lets the next writer in', async () => {
  const dataset = await database.createDataset('stalled');
  const [content, stop] = [new PassThrough(), new AbortController()];
  content.write('<urn:a> <urn:p> "lost" .\n');
  const loading = dataset.load({ content, format: 'ntriples' }, { signal: stop.signal });
  const next = dataset.update('INSERT DATA { <urn:b> <urn:p> 1 }');
  await sleep(20);
  stop.abort();
  await assert.rejects(loading, { name: 'AbortError' });
  content.end();
  await next;
  assert.equal(await dataset.countQuads(), 1);
});

test('closing fails a load that waits for its stream, and the writes behind it', async () => {
  const closing = await openDatabase({ workers: 1 });
  const writes = [
    closing.dataset().load({ content: new PassThrough(), format: 'ntriples' }),
    closing.dataset().update('CLEAR ALL'),
  ].map((write) => assert.rejects(write, { code: 'cancelled' }));
  await Promise.all([closing.close(), ...writes]);
});

test('a LOAD from a silent server stops without costing the worker', async (t) => {
  const { url } = await mockServer(t, () => {});
  await assertWorkerSurvives((options) => chain.update(`LOAD SILENT <${url}/data.ttl>`, options));
});

test('a path that repeats one walk for many solutions stops without costing the worker', () =>
  assertWorkerSurvives((options) =>
    chain.query(
      'SELECT (COUNT(*) AS ?n) { ?a <urn:p> ?b OPTIONAL { <urn:n0> <urn:p>+ ?c } }',
      options,
    ),
  ));

const BACKTRACKS = `"${'a'.repeat(50)}!", "^(a+)+$"`;
const squarings = Array.from({ length: 40 }, (_, i) => `BIND(?n${i} * ?n${i} AS ?n${i + 1})`);

for (const [name, query] of Object.entries({
  'a regular expression': `ASK { FILTER REGEX(${BACKTRACKS}) }`,
  'a replacement': `SELECT (REPLACE(${BACKTRACKS}, "") AS ?x) {}`,
  'huge arithmetic': `SELECT ?n40 { BIND(7 AS ?n0) ${squarings.join(' ')} }`,
  parsing: `ASK { VALUES ?x { ${'1 '.repeat(8_000_000)} } }`,
})) {
  test(`stopping ${name} fails no other request`, () =>
    assertWorkerSurvives((options) => chain.query(query, options)));
}

test('another server is asked once, though the work had to wait for a worker', async (t) => {
  const { url, requests } = await mockServer(t, (_, response) =>
    setTimeout(() => response.end('<urn:a> <urn:p> 1 .'), 300),
  );
  const dataset = await database.createDataset('fetched');
  const runaway = chain.query('ASK { ?a ?p ?b . ?c ?q ?d FILTER(RAND() < 0) }', { timeout: 2 });
  const loading = dataset.update(`LOAD <${url}/data.ttl>`);
  await assert.rejects(runaway, { code: 'limit' });
  assert.equal((await loading).added, 1);
  assert.equal(requests.length, 1);
});
