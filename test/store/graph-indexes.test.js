/** Graphs that were read one after another, which the other random data is too small and mixed for. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADD, REMOVE } from '#dist/store/delta/delta.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { graphOrder } from '#dist/store/indexes/graph-order.js';
import { termIndex } from '#dist/store/indexes/term-index.js';
import { Snapshot } from '#dist/store/snapshot.js';
import { answer, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';

/** Each graph mostly has subjects of its own, and comes in two pieces. */
function graphsInPieces(dice, graphs, rows) {
  const quads = new Map();
  for (let piece = 0; piece < 2 * graphs; piece++) {
    for (let row = 0; row < rows; row++) {
      const quad = {
        subject: `<urn:s${dice.chance(0.005) ? 0 : piece}-${dice.between(1, rows / 3)}>`,
        predicate: `<urn:p${dice.chance(0.9) ? dice.between(0, 1) : dice.between(2, 5)}>`,
        object: `<urn:o${dice.chance(0.99) ? 0 : dice.between(1, 3)}>`,
        graph: piece % graphs === 0 ? undefined : `<urn:g${piece % graphs}>`,
      };
      quads.set(Object.values(quad).join(' '), quad);
    }
  }
  return [...quads.values()];
}

const termsOf = (quad) => Object.values(quad).filter(Boolean);
const storedAs = (quads, shards) =>
  snapshotOf(quads.map((quad) => `${termsOf(quad).join(' ')} .\n`).join(''), shards);

/** Slices with most of `all`, and a delta that makes `quads` of them. */
function withDeltaAs(all, quads, dice) {
  const late = new Set(quads.filter(() => dice.chance(0.03)));
  const stored = storedAs(all.filter((quad) => !late.has(quad)));
  const changes = [
    ...all.filter((quad) => !quads.includes(quad)).map((quad) => [REMOVE, ...termsOf(quad)]),
    ...[...late].map((quad) => [ADD, ...termsOf(quad)]),
  ];
  return new Snapshot(new DeltaWriter(stored.data).append({ quads: changes }), stored);
}

const linesOf = (rows, names) => rows.map((row) => names.map((name) => row[name]).join()).sort();

for (const [shards, hasDelta] of [
  [1, false],
  [2, false],
  [1, true],
]) {
  test(`graphs are found before and after they have indexes, in ${shards} shards${hasDelta ? ', under a delta' : ''}`, () => {
    const dice = new Dice(shards);
    const all = graphsInPieces(dice, 5, 600);
    const quads = all.filter(() => dice.chance(0.95));
    const snapshot = hasDelta ? withDeltaAs(all, quads, dice) : storedAs(quads, shards);
    const builds = [graphOrder.builds, termIndex.builds];
    for (let round = 0; round < 120; round++) {
      const sample = dice.pick(quads);
      const graphs = [...new Set(dice.several(1, 3, () => `<urn:g${dice.between(1, 5)}>`))];
      const positions = ['subject', 'predicate', 'object'];
      const bound = positions.filter((_, i) => dice.chance([0.1, 0.5, 0.3][i]));
      const free = positions.filter((position) => !bound.includes(position));
      const triple = positions.map((at) => (bound.includes(at) ? sample[at] : `?${at}`)).join(' ');
      const names = free.filter(() => dice.chance(0.7));
      const text = `SELECT ?graph ${names.map((name) => `?${name}`).join(' ')} { ${
        graphs.length === 1
          ? `GRAPH ${graphs[0]}`
          : `VALUES ?graph { ${graphs.join(' ')} } GRAPH ?graph`
      } { ${triple} } }`;
      const expected = quads.filter(
        (quad) => graphs.includes(quad.graph) && bound.every((at) => quad[at] === sample[at]),
      );
      const rows = answer(snapshot, text, {
        batchSize: dice.pick([7, 2048]),
        helpers: dice.pick([0, 2]),
        distortCount: (count) => count * 1000,
      });
      const shown = graphs.length === 1 ? names : ['graph', ...names];
      assert.deepEqual(linesOf(rows, shown), linesOf(expected, shown), text);
    }
    assert.ok(graphOrder.builds > builds[0] && termIndex.builds > builds[1]);
  });
}

test('one look at a graph builds no index, and many build one', () => {
  const lines = Array.from(
    { length: 20_000 },
    (_, i) => `<urn:s${i}> <urn:p${i % 2}> <urn:o> <urn:g${(i >> 1) % 50}> .\n`,
  );
  const snapshot = snapshotOf(lines.join(''));
  for (const [index, predicate, rows] of [
    [termIndex, '?p', 400],
    [graphOrder, '<urn:p0>', 200],
  ]) {
    const { builds } = index;
    for (let i = 0; i < 40; i++) {
      const text = `SELECT * { GRAPH <urn:g${i}> { ?s ${predicate} ?o } }`;
      assert.equal(answer(snapshot, text).length, rows);
      if (i === 0) assert.equal(index.builds, builds);
    }
    assert.equal(index.builds, builds + 1);
  }
});
