/** A thread builds indexes and patches as it reads. Work that is stopped must leave none half built. */
import { runInline } from '#dist/runtime/inline.js';
import { ADD, REMOVE } from '#dist/store/delta/delta.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, snapshotOf } from '../support/in-process.js';

const quad = (i) => [`<urn:s${i % 20}>`, '<urn:p>', `<urn:o${i}>`, `<urn:g${i % 3}>`];
const numbers = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const stored = snapshotOf(
  numbers(0, 100)
    .map((i) => `${quad(i).join(' ')} .\n`)
    .join(''),
).data;

/** It has quads 2 to 101, and has been read after the first of its two changes. */
function changedSnapshot() {
  const delta = new DeltaWriter(stored);
  const change = (added, removed) =>
    delta.append({
      quads: [
        [ADD, ...quad(added)],
        [REMOVE, ...quad(removed)],
      ],
    });
  const first = new Snapshot(change(100, 0));
  answer(first, 'ASK { GRAPH ?g { <urn:s0> <urn:p> ?o } }');
  return new Snapshot(change(101, 1), first);
}

const QUERIES = {
  'GRAPH ?g { ?s <urn:p> ?o }': () => true,
  'GRAPH <urn:g1> { ?s ?p ?o }': (i) => i % 3 === 1,
  'GRAPH ?g { <urn:s0> <urn:p>+ ?o }': (i) => i % 20 === 0,
};

test('a query that is stopped at any of its checks changes no later answer', (t) => {
  let ticks = 0;
  t.mock.method(performance, 'now', () => ticks++);
  for (const [pattern, isMatch] of Object.entries(QUERIES)) {
    const query = `SELECT ?o { ${pattern} }`;
    const expected = numbers(2, 102).flatMap((i) => (isMatch(i) ? quad(i)[2] : []));
    for (let checks = 0, isDone = false; !isDone; checks++) {
      const snapshot = changedSnapshot();
      try {
        isDone = runInline(checks, () => answer(snapshot, query));
      } catch (error) {
        assert.equal(error.code, 'cancelled');
      }
      const found = answer(snapshot, query).map(({ o }) => o);
      assert.deepEqual(found.sort(), expected.sort(), `${query} after ${checks} checks`);
    }
  }
});

test('inline work gives up before long terms, however much time it has left', () => {
  const long = 'é'.repeat(1 << 19);
  const snapshot = snapshotOf(
    numbers(0, 4)
      .map((i) => `<urn:s> <urn:p> "${long}${i}" .\n`)
      .join(''),
  );
  for (const condition of ['STRLEN(?o) = 0', 'LCASE(?o) = ""', '?o < ""']) {
    const ask = () => answer(snapshot, `ASK { ?s ?p ?o FILTER (${condition}) }`);
    assert.throws(() => runInline(Infinity, ask), { code: 'cancelled' });
    assert.equal(ask(), false);
  }
});
