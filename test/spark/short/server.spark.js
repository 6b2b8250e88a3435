import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { EXAMPLE, quadcube, ROOT, serve } from '../../support/command-line.js';
import { clientOf, EX, search, until, warningsIn } from '../../support/http-server.js';
import { SPARK, sparkFolder } from '../../support/spark.js';
import { bearer, tokensWith } from '../../support/tokens.js';

const place = ['--spark', SPARK, '--warehouse', join(sparkFolder(), 'a warehouse')];
const MERGE = join(ROOT, 'examples/jobs/merge.json');
const sorted = (text) => text.split('\n').sort();

const missing = await quadcube(['serve', '--port', '0', ...place]);
const loaded = await quadcube(['spark', 'load', ...place, '--schema', 'pt', EXAMPLE]);
const { url, greeting } = await serve({ after }, place, { timeout: 400_000 });
const client = clientOf(url);

test('a warehouse that is missing is refused, and one that was loaded is served', async () => {
  assert.equal(missing.status, 1);
  assert.match(
    missing.stderr,
    /^quadcube: There is no warehouse at .*"quadcube spark load".*\.\n$/,
  );
  assert.match(loaded.stderr, /holds 63 quads, in the layout pt\/subject\/parquet/);
  assert.match(greeting, /The warehouse .* holds 63 quads in 1 dataset/);
  const { json } = await client.get('/datasets/default');
  assert.deepEqual([json.quads, json.namedGraphs, json.layout.schema], [63, 6, 'pt']);
});

test('a query is answered in the bytes of the embedded engine, and explained by its SQL', async () => {
  const query = `SELECT ?c ?h { GRAPH ?g { ?c <${EX}hours> ?h ; <${EX}reason> [] } } ORDER BY ?c`;
  for (const format of ['json', 'csv']) {
    const { stdout } = await quadcube(['query', EXAMPLE, '-e', query, '--format', format]);
    assert.equal((await client.query(query, search({ format }))).text, stdout);
  }
  const { json } = await client.query(query, '?explain=plan');
  assert.equal(json.sql.match(/FROM quadcube_/g).length, 1, 'a star is one scan');
});

test('a table is answered in the bytes of the embedded engine, also at the end of a job', async () => {
  const table = { measures: [{ name: 'hours', function: 'sum', of: `<${EX}hours>` }] };
  const { stdout } = await quadcube([
    'table',
    EXAMPLE,
    '--measure',
    `hours=sum(<${EX}hours>)`,
    '--format',
    'csv',
  ]);
  assert.equal((await client.postJson('/cube/table?format=csv', table)).text, stdout);
  const job = { predicate: 'urn:absent', table };
  assert.equal((await client.postJson('/olap/reify?format=csv', job)).text, stdout);
  assert.match((await client.postJson('/cube/table?explain=sparql', table)).text, /SELECT \(.*SUM/);
});

test('what Spark does not offer is 501, and named', async () => {
  for (const [answer, name] of [
    [await client.query(`SELECT * { SERVICE <${url}/sparql> { ?s ?p ?o } }`), /SERVICE/],
    [await client.get('/data?format=graphml'), /property graph/],
    [await client.postJson('/olap/infer?into=kept&live=true', {}), /live result/],
  ]) {
    assert.equal(answer.status, 501);
    assert.match(answer.json.detail, name);
  }
});

test('a step warns as in the embedded engine, and a strict job keeps nothing', async () => {
  const idle = { predicate: 'urn:absent' };
  const [warning] = warningsIn(await client.postJson('/olap/reify?output=delta', idle));
  assert.deepEqual([warning.code, warning.step], ['nothing-selected', 1]);
  assert.equal((await client.postJson('/olap/reify?strict=true&into=never', idle)).status, 422);
  assert.equal((await client.get('/datasets/never')).status, 404);
});

test('a query ends at its timeout', async () => {
  const { status, json } = await client.query(
    'SELECT * { GRAPH ?g { ?s ?p ?o } }',
    '?timeout=0.01',
  );
  assert.equal(status, 503);
  assert.match(json.detail, /timeout of 0.01 s/);
});

test('an asynchronous job gives the embedded result, whole or as a difference', async () => {
  const job = JSON.parse(readFileSync(MERGE, 'utf8'));
  const { status, headers } = await client.postJson('/olap', job, { prefer: 'respond-async' });
  assert.equal(status, 202);
  await until(async () => (await client.get(headers.location)).json.expires, 300);
  for (const [parameters, flags] of [
    ['', []],
    ['?output=delta', ['--delta']],
  ]) {
    const { stdout } = await quadcube(['olap', MERGE, EXAMPLE, ...flags]);
    const { text } = await client.get(`${headers.location}/result${parameters}`);
    assert.deepEqual(sorted(text), sorted(stdout));
  }
});

test('rights hide and guard the datasets of a warehouse', async (t) => {
  const tokens = JSON.stringify(tokensWith({ ann: ['write:ann-*'] }));
  const { get, send } = clientOf((await serve(t, place, { env: { QUADCUBE_TOKENS: tokens } })).url);
  const ann = bearer('ann');
  const status = async (...request) => (await send(...request)).status;
  assert.equal(await status('GET', '/data'), 401);
  for (const name of ['default', 'ann-1'])
    assert.match(
      (await get(`/datasets/${name}/data`, ann)).json.detail,
      /that the token "ann" may/,
    );
  assert.equal(await status('PUT', '/datasets/other', ann), 403);
  assert.equal(await status('PUT', '/datasets/ann-1', ann), 201);
  assert.deepEqual(
    (await get('/datasets', ann)).json.map(({ name }) => name),
    ['ann-1'],
  );
  assert.equal(await status('DELETE', '/datasets/ann-1', ann), 204);
});
