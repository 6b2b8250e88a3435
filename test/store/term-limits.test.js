import { compact } from '#dist/store/change/compact.js';
import { stackLayer } from '#dist/store/change/stage.js';
import { ADD } from '#dist/store/delta/delta.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { TERM_LIMITS } from '#dist/store/dictionary/limits.js';
import { TermTable } from '#dist/store/dictionary/term-table.js';
import { Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { answer, snapshotOf } from '../support/in-process.js';

const REAL = { ...TERM_LIMITS };
const limit = (limits) => Object.assign(TERM_LIMITS, limits);
afterEach(() => limit(REAL));

/** Two terms, and one more for each line. */
const lines = (count) =>
  Array.from({ length: count }, (_, n) => `<urn:s> <urn:p> "${1000 + n}" .\n`).join('');
const refusal = (message) => ({ code: 'too-large', message });
const objectsOf = (snapshot) => answer(snapshot, 'SELECT ?o { ?s ?p ?o }').map(({ o }) => o);

test('a load may fill a layer with terms, and is refused at one more', () => {
  limit({ termsInLayer: 50 });
  assert.equal(objectsOf(snapshotOf(lines(48))).length, 48);
  assert.throws(() => snapshotOf(lines(49)), refusal(/can add at most 50 distinct terms/));
});

test('text beyond the last arena is refused', () => {
  limit({ arenas: 4, arenaBytes: 64 });
  assert.equal(objectsOf(snapshotOf(lines(35))).length, 35);
  assert.throws(() => snapshotOf(lines(45)), refusal(/4 blocks of at most 64 bytes/));
});

test('a term may have the most bytes, and no more', () => {
  limit({ termBytes: 12 });
  assert.deepEqual(objectsOf(snapshotOf('<urn:s> <urn:p> "ééééé" .')), ['"ééééé"']);
  assert.throws(
    () => snapshotOf('<urn:s> <urn:p> "ééééé!" .'),
    refusal('A term has 13 bytes, and none can have more than 12.'),
  );
});

test('a write that runs out of ids leaves nothing behind, and known terms still go in', () => {
  limit({ ids: 5 });
  const snapshot = snapshotOf(lines(2));
  const writer = new DeltaWriter(snapshot.data);
  const adding = (...objects) => ({ quads: objects.map((o) => [ADD, '<urn:s>', '<urn:p>', o]) });
  const full = refusal(/at most 5 distinct terms/);
  assert.throws(() => writer.append(adding('"fifth"', '"sixth"')), full);
  const after = new Snapshot(writer.append(adding('<urn:s>')));
  assert.deepEqual(objectsOf(after).sort(), ['"1000"', '"1001"', '<urn:s>']);
  assert.throws(() => answer(snapshot, 'SELECT * { ?s ?p ?o BIND (CONCAT(?o, ?o) AS ?x) }'), full);
});

test('layers that would not fit one are neither merged nor compacted', () => {
  limit({ termsInLayer: 30 });
  const open = (layers) => new Dictionary(layers.map((layer) => new TermTable(layer)));
  const { data } = snapshotOf(lines(20));
  const dictionary = open(data.layers);
  for (let n = 0; n < 20; n++) dictionary.intern(`"unused ${n}"`);
  const layers = stackLayer(data.layers, dictionary.overlay.data);
  assert.deepEqual([layers.length, open(layers).find('"unused 19"')], [2, 42]);

  const due = { ...data, layers, removedQuads: 10_000 };
  assert.equal(compact(due).layers.length, 2);
  limit(REAL);
  assert.equal(compact(due).layers.length, 1);
});
