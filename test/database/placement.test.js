import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';
import { serve } from '../support/http-server.js';
import { linesOf } from '../support/library.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const STARS = {
  format: 'ntriples',
  content: Array.from({ length: 400 }, (_, i) => `<c:${i}> <c:in> <c:hub${i % 40}> .\n`).join(''),
};

const members = (hub) => `SELECT ?s { ?s <c:in> <c:hub${hub}> }`;

/** How many members a hub has, and how many shards it takes to find them. */
async function lookUp(dataset, hub) {
  const { rows, steps } = await dataset.explain(members(hub), { analyze: true });
  return [rows, steps[0].shards];
}

test('a placement by component outlasts updates, jobs and restarts, until a load changes it', async (t) => {
  const data = temporaryFolder(t);
  let database = await openDatabase({ data, workers: 1, shards: 4, placement: 'component' });
  t.after(() => database.close());
  const reopen = async (options) => {
    await database.close();
    database = await openDatabase({ data, workers: 1, ...options });
  };

  await database.dataset().load(STARS);
  const { json } = await (await serve(t, database)).get('/datasets/default');
  assert.deepEqual([json.placement, json.shardQuads], ['component', [100, 100, 100, 100]]);
  assert.deepEqual(await lookUp(database.dataset(), 39), [10, 1]);

  await database.dataset().update('INSERT DATA { <c:0> <c:in> <c:hub39> }');
  assert.deepEqual(await lookUp(database.dataset(), 39), [11, 1], 'the delta is in no shard');
  const job = { steps: [{ operator: 'degrees' }, { operator: 'components' }] };
  await (await database.dataset().transform(job, { into: 'derived' })).close();

  await reopen();
  assert.deepEqual(await lookUp(database.dataset(), 39), [11, 1]);
  assert.deepEqual(await lookUp(database.dataset('derived'), 39), [11, 4]);
  await database.dataset().load({ format: 'ntriples', content: '<c:new> <c:in> <c:hub20> .' });
  for (const dataset of database.datasets())
    assert.equal(dataset.describe().placement, 'component');
  assert.deepEqual(await lookUp(database.dataset(), 20), [11, 1]);
  const before = await linesOf(database.dataset(), 'SELECT * { ?s ?p ?o }');

  await reopen({ placement: 'subject' });
  await database.dataset().load({ format: 'ntriples', content: '' });
  assert.equal(database.dataset().describe().placement, 'subject');
  assert.deepEqual(await lookUp(database.dataset(), 20), [11, 4]);
  assert.deepEqual(await linesOf(database.dataset(), 'SELECT * { ?s ?p ?o }'), before);
});

test('an unknown placement is refused', async () => {
  await assert.rejects(openDatabase({ placement: 'graph' }), {
    code: 'invalid',
    message: /placement must be subject or component/,
  });
});
