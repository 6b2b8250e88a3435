import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EX } from '../../support/library.js';
import { assertUpdatesAlike, twins } from '../../support/spark-updates.js';
import { sparkDatabase } from '../../support/spark.js';

const pair = await twins(
  await sparkDatabase(),
  `PREFIX : <${EX}> :a :p 1, 2 . :g { :a :p 2 ; :q :b } :h { :b :q :a }`,
);

test('each operation of a request sees those before it', async () => {
  const { added, removed } = await assertUpdatesAlike(
    pair,
    `MOVE :g TO :new ; CREATE GRAPH :g ;
    DELETE { ?s :p ?n } INSERT { ?s :p 2 {| :in ?g |} } WHERE { ?s :p ?n GRAPH ?g { ?s :q [] } }`,
  );
  assert.deepEqual({ added, removed }, { added: 7, removed: 4 });
});

test('a request that fails changes nothing', async () => {
  const { version } = pair[0];
  const { code } = await assertUpdatesAlike(pair, 'DROP ALL ; DROP GRAPH :h');
  assert.equal(code, 'not-found');
  await assert.rejects(pair[0].update('DROP ALL', { ifVersion: ['old'] }), { code: 'changed' });
  assert.equal(pair[0].version, version);
});

test('graphs are counted right when a few of many are renamed or dropped', async () => {
  const graphs = Array.from({ length: 40 }, (_, i) => `:g${i} { :a :p ${i} }`);
  const many = await twins(await sparkDatabase(), `PREFIX : <${EX}> :a :p 1 . ${graphs.join(' ')}`);
  await assertUpdatesAlike(many, 'MOVE :g1 TO :new ; DROP GRAPH :g2');
  await assertUpdatesAlike(many, 'DROP NAMED');
});
