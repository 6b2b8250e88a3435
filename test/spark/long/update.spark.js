import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { createApp } from '#dist/index.js';
import { answerOf, EX, prefixes } from '../../support/library.js';
import { assertUpdatesAlike, twins } from '../../support/spark-updates.js';
import { sparkDatabase } from '../../support/spark.js';

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  after(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

const DOCUMENTS = {
  '/a.ttl': '[] <p> <#o> .',
  '/graphs.trig': '<g> { <s> <p> 1 }',
  '/bad.ttl': '<s> <p> 1 . <s> <p>',
};
let onStall;
const host = await listen(({ url }, response) => {
  if (url === '/stall') onStall();
  else response.writeHead(url in DOCUMENTS ? 200 : 404).end(DOCUMENTS[url]);
});
const database = await sparkDatabase({ allowRemote: [host] });
const DATA = `PREFIX : <${EX}> :a :p 1 . :g { :a :p 1, 2 } :h { :a :p 2 ; :q 3 }`;

test('LOAD keeps documents apart, and SILENT forgives one whole', async () => {
  const dataset = await database.createDataset('fetched');
  const run = (text) => dataset.update(text, { base: `http://${host}/` });
  const { added } = await run(`LOAD <a.ttl> INTO GRAPH <g> ; LOAD <a.ttl> INTO GRAPH <g> ;
    LOAD SILENT <bad.ttl> ; LOAD SILENT <missing> ; LOAD <graphs.trig>`);
  assert.equal(added, 3);
  assert.ok(
    await answerOf(dataset, `ASK { GRAPH <http://${host}/g> { ?s ?p <http://${host}/a.ttl#o> } }`),
  );
  await assert.rejects(run('LOAD <graphs.trig> INTO GRAPH <h>'), { code: 'invalid' });
  await assert.rejects(run('LOAD <bad.ttl>'), { code: 'syntax' });
  const closed = (await sparkDatabase()).dataset();
  await assert.rejects(closed.update(`LOAD <http://${host}/a.ttl>`), { code: 'forbidden' });
});

test('an update that is stopped halfway has not happened, even under SILENT', async () => {
  const [dataset] = await twins(database, DATA);
  const { version } = dataset;
  const controller = new AbortController();
  onStall = () => controller.abort(new Error('Enough.'));
  const text = `DROP GRAPH :g ; LOAD SILENT <http://${host}/stall>`;
  await assert.rejects(dataset.update(text, { prefixes, signal: controller.signal }), /Enough/);
  onStall = () => {};
  await assert.rejects(dataset.update(text, { prefixes, timeout: 0.2 }), { code: 'limit' });
  assert.equal(dataset.version, version);
  assert.ok(await dataset.hasGraph(`${EX}g`));
});

test('a deletion that misses named graphs warns, and is refused if strict', async () => {
  const pair = await twins(database, DATA);
  const options = { unionDefaultGraph: true };
  const strict = { ...options, strict: true, prefixes };
  await assert.rejects(pair[0].update('DELETE WHERE { ?s :p ?o }', strict), { code: 'invalid' });
  const { warnings } = await assertUpdatesAlike(pair, 'DELETE WHERE { ?s :p ?o }', options);
  assert.deepEqual(warnings, [{ code: 'not-deleted', count: 3 }]);
});

test('graphs are renamed, emptied and filled again beside files that stay', async () => {
  const pair = await twins(database, DATA);
  const [{ table }] = pair[0].snapshot.data.segments;
  for (const text of [
    'MOVE :g TO :k ; MOVE :h TO :g ; MOVE DEFAULT TO :h',
    'MOVE :k TO DEFAULT ; CLEAR GRAPH :h',
    'INSERT DATA { GRAPH :k { :a :p 1 } GRAPH :h { :a :p 1 } }',
  ])
    await assertUpdatesAlike(pair, text);
  assert.ok(pair[0].snapshot.tables.some(({ name }) => name === table.name));
  await assertUpdatesAlike(pair, 'CLEAR ALL ; ADD :g TO :new');
});

test('many small writes leave a large table alone', async () => {
  const triples = Array.from({ length: 2000 }, (_, i) => `<${EX}subject> <${EX}p> ${i} .`);
  const pair = await twins(database, '');
  await assertUpdatesAlike(pair, `INSERT DATA { ${triples.join('\n')} }`);
  const [large] = pair[0].snapshot.tables;
  const small = Array.from(
    { length: 13 },
    (_, i) => `INSERT DATA { :a :q${i} 1 } ; DELETE DATA {}`,
  );
  await assertUpdatesAlike(pair, small.join(' ; '));
  const { tables } = pair[0].snapshot;
  assert.ok(tables.length < 12 && tables.some(({ name }) => name === large.name));
});

test('over HTTP an update has its conditions, its rights and its report', async () => {
  const post = async (app, headers) =>
    fetch(`http://${await listen(app)}/sparql`, {
      method: 'POST',
      headers: { 'content-type': 'application/sparql-update', ...headers },
      body: 'INSERT DATA { <urn:s> <urn:p> 1 }',
    });
  assert.equal((await post(createApp(database, { readOnly: true }))).status, 403);
  assert.equal((await post(createApp(database), { 'if-match': '"old"' })).status, 412);
  const first = await post(createApp(database));
  assert.deepEqual(await first.json(), { added: 1, removed: 0 });
  const again = await post(createApp(database), { 'if-match': first.headers.get('etag') });
  assert.deepEqual(await again.json(), { added: 0, removed: 0 });
  assert.equal(again.headers.get('etag'), first.headers.get('etag'));
});

test("an update and a query may use a table's name as a prefix", async () => {
  const dataset = await database.createDataset('sales');
  await dataset.load({ name: 'sales.csv', content: 'shop,sold\nnorth,5\nsouth,7\n' });
  assert.equal((await dataset.update('DELETE WHERE { ?row sales:sold 5 }')).removed, 1);
  assert.ok(await answerOf(dataset, 'ASK { ?row sales:sold 7 }'));
  await assert.rejects(dataset.update('CLEAR GRAPH other:g'), /is not declared/);
});
