import { openDatabase } from '#dist/index.js';
import { Transaction } from '#dist/sparql/update/transaction.js';
import { applyFragments } from '#dist/store/change/apply.js';
import { compact } from '#dist/store/change/compact.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { DataFolder } from '#dist/store/disk/data-folder.js';
import { STORE_LIMITS } from '#dist/store/limits.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { FOLDER, statesOn } from '../support/stored-history.js';

const EMPTY = new Snapshot(EMPTY_SNAPSHOT);
const refusal = (message) => ({ code: 'too-large', message });

/** For this thread, until the test ends. */
function limit(t, limits) {
  const before = { ...STORE_LIMITS };
  Object.assign(STORE_LIMITS, limits);
  t.after(() => Object.assign(STORE_LIMITS, before));
}

/** `added` and `removed` are quads such as `p1`: a predicate's letter and a subject's digit. */
function commit(base, added, removed = '', shards = undefined) {
  const builder = new FragmentBuilder(base.dictionary.fork());
  const id = (name) => builder.dictionary.intern(`<urn:${name}>`);
  for (const [list, quads] of [
    [builder.added, added],
    [builder.removed, removed],
  ])
    for (const [p, s] of quads.match(/\S+/g) ?? []) list.push(id(s), id(p), id('o'), 0);
  return new Snapshot(applyFragments(base, [builder.finish()], shards).snapshot);
}

test('a predicate is refused one quad past its limit, however its slice is built', (t) => {
  const beyond = commit(EMPTY, 'p1 p2 p3 p4 p5');
  limit(t, { quadsInPredicate: 3 });
  const tooMany = refusal(/A predicate can have at most 3 quads/);
  for (const shards of [1, 2]) {
    assert.throws(() => commit(EMPTY, 'p1 p2 p3 p4', '', shards), tooMany);
    const full = commit(EMPTY, 'p1 p2 p3 q1', '', shards);
    assert.throws(() => commit(full, 'p4'), tooMany);
    assert.throws(() => commit(full, 'p4', '', 3), tooMany);
    assert.equal(commit(full, 'p3 p4', 'p1').tensor.size, 4);
  }
  assert.equal(commit(beyond, '', 'p1').tensor.size, 4);
});

test('a dataset and a write are refused one quad past their limits', (t) => {
  limit(t, { quadsInDataset: 4, quadsInWrite: 3 });
  const full = commit(commit(EMPTY, 'p1 p2 q1'), 'r1');
  assert.throws(() => commit(full, 's1'), refusal(/A dataset can have at most 4 quads/));
  assert.throws(() => commit(full, 'p1 p1 p1', 'p2'), refusal(/One write .* at most 3 quads/));
  assert.equal(commit(full, 's1', 'p1').tensor.size, 4);
});

test('a small write past a limit is refused before it is logged, and later ones go on', async (t) => {
  const database = await openDatabase({ workers: 1 });
  t.after(() => database.close());
  const dataset = database.dataset();
  await dataset.load({ content: Buffer.from('<urn:s> <urn:p> 1, 2 .'), format: 'turtle' });
  limit(t, { quadsInPredicate: 3, quadsInDataset: 4 });
  const insert = (p, o) => dataset.update(`INSERT DATA { <urn:s> <urn:${p}> ${o} }`);
  await insert('p', 3);
  await assert.rejects(insert('p', 4), refusal(/A predicate/));
  await insert('q', 1);
  await assert.rejects(insert('r', 1), refusal(/A dataset/));
  await dataset.update('DELETE DATA { <urn:s> <urn:p> 1 }');
  await insert('p', 4);
  assert.equal(await dataset.countQuads(), 4);
});

test('slices are moved together only as far as one buffer has room', (t) => {
  const wasteful = commit(commit(EMPTY, 'p1 q1 r1 r2 r3 r4 r5 r6 r7'), '', 'r1');
  limit(t, { wordsInBuffer: 12 });
  const { tensor } = new Snapshot(compact(wasteful.data));
  assert.deepEqual([tensor.size, tensor.data.buffers.length], [8, 3]);
  assert.throws(() => commit(wasteful, 'p2 q2'), refusal(/at most 12 words/));
});

test('empty graphs are refused past their limit', (t) => {
  limit(t, { emptyGraphs: 2 });
  const transaction = new Transaction(EMPTY);
  for (const name of ['<urn:a>', '<urn:b>', '<urn:a>']) transaction.keepEmpty(name, true);
  assert.throws(() => transaction.keepEmpty('<urn:c>', true), refusal(/at most 2 empty graphs/));
});

test('a record or a checkpoint that could not be read back is not written', async (t) => {
  limit(t, { bytesOfJson: 300 });
  const files = new SimulatedDisk();
  const { folder } = await DataFolder.open(FOLDER, { files });
  await folder.checkpoint('a', 0, EMPTY_SNAPSHOT);
  const tooLong = refusal(/at most 300 bytes/);
  const long = { ...EMPTY_SNAPSHOT, prefixes: { a: 'x'.repeat(300) } };
  await assert.rejects(folder.checkpoint('a', 1, long), tooLong);
  await assert.rejects(folder.append('a', 1, Buffer.alloc(301)), tooLong);
  await folder.append('a', 1, Buffer.from('x'.padEnd(300)));
  assert.deepEqual(await statesOn(files.afterPowerCut()), { a: '1: x' });
});
