import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { folderWith, quadcube } from '../support/command-line.js';
import { OPERATIONS, assertDescribed } from '../support/contract.js';
import { search, serve, until, warningsIn } from '../support/http-server.js';
import { testDatabase } from '../support/library.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { bearer, tokensWith } from '../support/tokens.js';

const PREFIX = 'PREFIX : <urn:x:> ';
const SALES = {
  format: 'turtle',
  content: `${PREFIX} :a a :Sale ; :city :graz ; :amount 5 . :b a :Sale ; :city :linz ; :amount 7 .
    :graz :state :styria . :linz :state :upper .`,
};
const definition = {
  prefixes: { x: 'urn:x:' },
  facts: { class: 'x:Sale' },
  dimensions: {
    place: { levels: { city: 'x:city', state: 'x:city/x:state' } },
  },
  measures: { total: { function: 'sum', of: 'x:amount' } },
};
const BUILD = { steps: [{ operator: 'build-cube', definition }] };
const REIFY = { steps: [{ operator: 'reify', predicate: 'urn:x:amount' }] };
const MOVE = `${PREFIX} DELETE DATA { :b :city :linz } ; INSERT DATA { :b :city :graz }`;
const sale = (name) => `${PREFIX} INSERT DATA { :${name} a :Sale ; :city :graz ; :amount 1 }`;
const CSV = { accept: 'text/csv' };

const shared = await testDatabase();

async function start(t, options, database = shared) {
  for (const { name } of database.datasets()) await database.dropDataset(name, { force: true });
  const source = await database.createDataset('secret');
  await source.load(SALES);
  const keep = async (job, into, from = 'secret', more = {}) => {
    (await database.dataset(from).transform(job, { into, live: true, ...more })).close();
    return database.dataset(into);
  };
  return { database, source, keep, ...(await serve(t, database, options)) };
}

const totalsOf = ({ text }) =>
  text
    .trim()
    .split('\r\n')
    .slice(1)
    .map((row) => row.split(',').at(-1))
    .join();

test('a live cube follows updates, in every kind of read', async (t) => {
  const { source, postJson, get } = await start(t);
  const made = await postJson('/datasets/secret/olap?into=cube&live=true', BUILD);
  assert.deepEqual([made.status, made.json.live.source], [201, 'secret']);
  const table = () => get('/datasets/cube/cube/table?by=place.city', CSV);
  assert.equal(totalsOf(await table()), '5,7');
  await source.update(MOVE);
  assert.equal(totalsOf(await table()), '12');

  // Asked this often, a lookup is answered on the main thread.
  const lookup = (name) =>
    get(`/datasets/cube/sparql${search({ query: `ASK { GRAPH ?g { <urn:x:${name}> ?p 1 } }` })}`);
  for (let i = 0; i < 8; i++) {
    assert.equal((await lookup(`n${i}`)).json.boolean, false);
    await source.update(sale(`n${i}`));
    assert.equal((await lookup(`n${i}`)).json.boolean, true);
  }

  const { etag } = (await get('/datasets/cube/data')).headers;
  assert.equal((await get('/datasets/cube/data', { 'if-none-match': etag })).status, 304);
  let { quads } = (await get('/datasets/cube')).json;
  for (const [i, count] of [
    async () => (await get('/datasets/cube')).json.quads,
    async () => (await get('/datasets')).json.find(({ name }) => name === 'cube').quads,
    async () =>
      (await get('/datasets/cube/data', { 'if-none-match': etag })).text.split('\n').length - 1,
    async () =>
      (await postJson('/datasets/cube/olap/reify?into=copy', { predicate: 'urn:none' })).json.quads,
  ].entries()) {
    await source.update(sale(`m${i}`));
    assert.equal(await count(), (quads += 3));
  }
});

test('the library recomputes once for all readers, and its synchronous methods do not wait', async (t) => {
  const { source, keep } = await start(t);
  const live = await keep(REIFY, 'live');
  const second = await keep({ steps: [{ operator: 'degrees' }] }, 'second', 'live');
  const [{ quads }, { version }] = [live.describe(), second];
  await source.update(`INSERT DATA { GRAPH <urn:g> { <urn:s> <urn:p> 1 } }`);
  assert.deepEqual(
    [live.describe().quads, live.describe().live.stale, live.hasGraph('urn:g')],
    [quads, true, false],
  );
  const announced = second.version;
  assert.notEqual(announced, version);

  const ask = async (view) => (await view.query('ASK { GRAPH <urn:g> { ?s ?p 1 } }')).answer;
  assert.deepEqual(await Promise.all([live, second, live, second].map(ask)), [
    true,
    true,
    true,
    true,
  ]);
  const { whole, partial } = live.describe().live.runs;
  assert.deepEqual([whole + partial, live.hasGraph('urn:g'), second.version], [2, true, announced]);

  // A reader does not make do with a recomputation that began before its write.
  const counts = [];
  for (let i = 0; i < 6; i++) {
    await source.update(`INSERT DATA { <urn:s> <urn:p> ${i} }`);
    counts.push(live.countQuads());
  }
  (await Promise.all(counts)).forEach((count, i) => assert.ok(count >= quads + 2 + i));

  await source.update(sale('c'));
  const leaving = new AbortController();
  const [left, staying] = [live.refresh({ signal: leaving.signal }), live.countQuads()];
  leaving.abort(new Error('left'));
  await assert.rejects(left, /left/);
  assert.equal(await staying, quads + 13);

  await source.update('INSERT DATA { <urn:s> <urn:says> "walrus" }');
  assert.equal((await live.search('walrus')).length, 1);
  await source.update('DELETE DATA { <urn:x:c> <urn:x:city> <urn:x:graz> }');
  const shapes = `PREFIX sh: <http://www.w3.org/ns/shacl#>
    [] sh:targetClass <urn:x:Sale> ; sh:property [ sh:path <urn:x:city> ; sh:minCount 1 ] .`;
  assert.equal((await live.validate({ content: shapes, format: 'turtle' })).conforms, false);
});

test('a live result takes no writes, and no circle is made', async (t) => {
  const { keep, send, postJson, get } = await start(t);
  await keep(REIFY, 'live');
  await keep(REIFY, 'second', 'live');
  for (const [method, path, type, body] of [
    ['POST', 'sparql', 'application/sparql-update', sale('c')],
    ['POST', 'data', 'text/turtle', '<urn:a> <urn:b> 1 .'],
    ['PUT', 'data', 'text/turtle', ''],
    ['DELETE', 'data', 'text/turtle'],
  ]) {
    const { status, json } = await send(
      method,
      `/datasets/live/${path}`,
      { 'content-type': type },
      body,
    );
    assert.deepEqual([status, /live result.*read-only/.test(json.detail)], [403, true]);
  }
  for (const from of ['secret', 'live', 'second']) {
    const { status, json } = await postJson(
      `/datasets/${from}/olap?into=secret&live=true&replace=true&force=true`,
      REIFY,
    );
    assert.deepEqual([status, /live result of itself/.test(json.detail)], [409, true]);
  }
  assert.match((await postJson('/olap?live=true', REIFY)).json.detail, /"live" needs "into"/);
  assert.equal((await send('DELETE', '/datasets/second', { 'if-match': '"old"' })).status, 412);
  const { etag } = (await get('/datasets/second/data')).headers;
  assert.equal((await send('DELETE', '/datasets/second', { 'if-match': etag })).status, 204);
  const plain = await postJson('/datasets/secret/olap?into=live&replace=true', REIFY);
  assert.deepEqual([plain.status, plain.json.live], [201, undefined]);
  assert.equal((await send('DELETE', '/datasets/secret')).status, 204);
});

test('a failing recomputation is an error, whose cause only readers of the source learn', async (t) => {
  const tokens = tokensWith({ ops: ['admin'], guest: ['read:live', 'write:mine'] });
  const { source, keep, get, postJson } = await start(t, { tokens });
  const sum = { steps: [{ operator: 'aggregate', property: 'urn:x:amount', function: 'sum' }] };
  await source.update(`${PREFIX} INSERT DATA { :a :amount 6 }`);
  await keep(sum, 'live');
  assert.deepEqual((await get('/datasets/live', bearer('guest'))).json.live, { stale: false });
  assert.equal(
    (await postJson('/datasets/secret/olap?into=mine&live=true', sum, bearer('guest'))).status,
    404,
  );
  assert.equal(
    (await postJson('/datasets/live/olap?into=mine&live=true', REIFY, bearer('guest'))).status,
    201,
  );

  const spoil = (verb) => source.update(`${PREFIX} ${verb} DATA { :a :amount "secret" }`);
  await spoil('INSERT');
  const failure = await get('/datasets/live/data', bearer('ops'));
  assert.deepEqual(
    [failure.status, /from "secret".*aggregate/.test(failure.json.detail)],
    [409, true],
  );
  assertDescribed(
    OPERATIONS.find(({ definition }) => definition.operationId === 'getDataInDataset'),
    failure,
  );
  for (const path of ['live', 'live/data', 'mine/cube', 'mine/sparql?query=ASK{}']) {
    const { status, text } = await get(`/datasets/${path}`, bearer('guest'));
    assert.deepEqual([status, text.includes('secret')], [409, false], path);
  }
  const list = await get('/datasets', bearer('guest'));
  assert.deepEqual([list.json[0].live, list.text.includes('secret')], [{ stale: true }, false]);
  await spoil('DELETE');
  assert.equal((await get('/datasets/mine/data', bearer('guest'))).status, 200);
});

test('a reader waits for a recomputation only up to its timeout, and the work goes on for the next', async (t) => {
  const { database, source, keep, get } = await start(t);
  const live = await keep(REIFY, 'live');
  await source.update(sale('c'));
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const queued = database.engine.jobs.enqueue(() => held, new AbortController().signal);
  const late = await get('/datasets/live/sparql?query=ASK{}&timeout=0.05');
  assert.deepEqual([late.status, /timeout/.test(late.json.detail)], [503, true]);
  await source.update(sale('d'));
  release();
  await queued;
  await until(() => live.describe().live.runs.whole === 2);
  assert.match((await get('/datasets/live/data')).text, /#subject> <urn:x:d>/);
});

test('a strict live result fails once its job warns', async (t) => {
  const { source, keep } = await start(t);
  const [strict, lenient] = [
    await keep(REIFY, 'strict', 'secret', { strict: true }),
    await keep(REIFY, 'lenient'),
  ];
  await source.update('DELETE WHERE { ?s <urn:x:amount> ?o }');
  await assert.rejects(strict.refresh(), { code: 'conflict', message: /"strict" allows no/ });
  await lenient.refresh();
  assert.deepEqual(
    lenient.describe().live.warnings.map(({ code }) => code),
    ['nothing-selected'],
  );
});

test('a source goes only by force, which its owner always has', async (t) => {
  const tokens = tokensWith({ owner: ['write:secret', 'read:seen'] });
  const { database, keep, send } = await start(t, { tokens });
  const [seen] = [await keep(REIFY, 'seen'), await keep(REIFY, 'hidden')];
  const owner = (method, query) => send(method, `/datasets/secret${query}`, bearer('owner'));
  for (const { status, json } of [await owner('DELETE', ''), await owner('PUT', '?replace=true')]) {
    assert.equal(status, 409);
    assert.match(json.detail, /source of 2 live results, among them "seen"\. /);
  }
  assert.equal((await owner('PUT', '?replace=true&force=true')).status, 201);
  assert.equal(await seen.countQuads(), 0);
  assert.equal((await owner('DELETE', '?force=true')).status, 204);
  await (await database.createDataset('secret')).load(SALES);
  await assert.rejects(seen.countQuads(), { code: 'conflict', message: /was dropped/ });
  await database.dropDataset('secret');
});

test('a backup keeps the job, and a command reads the result without writing', async (t) => {
  const [data, copy] = [temporaryFolder(t), temporaryFolder(t)];
  const { database, source } = await start(t, {}, await openDatabase({ data, workers: 1 }));
  await database.close();
  const job = join(folderWith(t, { 'job.json': JSON.stringify(BUILD) }), 'job.json');
  const made = await quadcube([
    'olap',
    job,
    '--data',
    data,
    '--dataset',
    source.name,
    '--into',
    'cube',
    '--live',
  ]);
  assert.match(made.stderr, /"cube" holds/);

  const again = await openDatabase({ data, workers: 1 });
  await again.dataset('secret').update(MOVE);
  await again.backup(copy).finally(() => again.close());
  const files = () => readdirSync(copy).map((name) => [name, statSync(join(copy, name)).mtimeMs]);
  const before = files();
  const { stdout } = await quadcube([
    'table',
    '--data',
    copy,
    '--dataset',
    'cube',
    '--by',
    'place.city',
    '--format',
    'csv',
  ]);
  assert.match(stdout, /graz.*,12\s*$/);
  assert.deepEqual(files(), before);
});

test('a table on a cube that is not live warns of the facts that an update has left in their old cells', async (t) => {
  const { database, source, get } = await start(t);
  const warned = async (name = 'cube') =>
    warningsIn(await get(`/datasets/${name}/cube/table?by=place.state`))
      .filter(({ code }) => code === 'facts-misplaced')
      .map(({ count, example }) => `${count} ${example}`);
  const change = (subject, property, value) =>
    database.dataset('cube').update(`${PREFIX}
      DELETE { GRAPH ?g { ${subject} ${property} ?old } } INSERT { GRAPH ?g { ${subject} ${property} ${value} } }
      WHERE { GRAPH ?g { ${subject} ${property} ?old } }`);
  const run = async (from, job, into) =>
    (await from.transform(job, { into, replace: true })).close();
  const merge = { steps: [{ operator: 'merge', levels: { place: 'state' } }] };
  await run(source, BUILD, 'cube');
  const cube = database.dataset('cube');
  await change(':b', ':amount', 9);
  await run(cube, merge, 'merged');
  assert.deepEqual([await warned(), await warned('merged')], [[], []]);

  await change(':b', ':city', ':graz');
  await run(cube, merge, 'merged');
  assert.deepEqual([await warned(), await warned('merged')], [['1 <urn:x:b>'], ['1 <urn:x:b>']]);
  await run(cube, { steps: [{ operator: 'build-cube' }] }, 'cube');
  assert.deepEqual(await warned(), []);
  assert.match(
    await text(await cube.serializeTable({ by: ['place.city'] }, { resultFormat: 'csv' })),
    /,14\s*$/,
  );

  await cube.update(
    `${PREFIX} DELETE DATA { :graz :state :styria } ; INSERT DATA { :graz :state :upper }`,
  );
  assert.deepEqual(await warned(), ['2 <urn:x:a>']);
});
