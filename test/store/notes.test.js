import { ByteWriter } from '#dist/formats/write/byte-writer.js';
import { mergePrefixes } from '#dist/formats/write/per-prefixes.js';
import { createQuadWriter } from '#dist/formats/write/quads.js';
import { Transaction } from '#dist/sparql/update/transaction.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { withDelta } from '#dist/store/delta/noted-snapshot.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { decodeRecords, encodeRecord } from '#dist/store/disk/log/records.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Dice } from '../support/random-query-data.js';

test('writes read the stored empty graphs once in all, and the stored prefixes never', () => {
  let reads = 0;
  const counted = (object) => new Proxy(object, { get: (own, key) => (reads++, own[key]) });
  const names = Array.from({ length: 1000 }, (_, i) => `<urn:g${i}>`);
  const prefixes = counted(Object.fromEntries(names.map((name, i) => [`p${i}`, name])));
  const delta = new DeltaWriter({ ...EMPTY_SNAPSHOT, emptyGraphs: counted(names), prefixes });
  let view = new Snapshot(delta.base);
  for (let i = 0; i < 50; i++) {
    const transaction = new Transaction(view);
    transaction.keepEmpty(names[i], false);
    const { change } = transaction.finish({ addPrefixes: { [`q${i}`]: 'urn:q' } });
    view = new Snapshot(delta.append(change), view);
  }
  assert.equal(view.emptyGraphs.size, 950);
  assert.ok(reads < 3 * names.length, `${reads} reads`);
});

test('each state of a delta has its own empty graphs and prefixes, on any thread and in any order', () => {
  const dice = new Dice(1);
  const names = [...'abcdef'].map((letter) => `<urn:é${letter}>`);
  const base = { ...EMPTY_SNAPSHOT, emptyGraphs: names.slice(0, 3), prefixes: { a: 'urn:' } };
  const [delta, states] = [new DeltaWriter(base), []];
  let [view, graphs, { prefixes }] = [new Snapshot(base), new Set(base.emptyGraphs), base];
  for (let i = 0; i < 200; i++) {
    const transaction = new Transaction(view);
    for (const name of [dice.pick(names), dice.pick(names), dice.pick(names)]) {
      const exists = dice.chance(0.5);
      transaction.keepEmpty(name, exists);
      graphs[exists ? 'add' : 'delete'](name);
    }
    const addPrefixes = dice.chance(0.3) && { [dice.pick(['a', '', 'constructor'])]: `urn:\n${i}` };
    prefixes = { ...prefixes, ...addPrefixes };
    const { change } = transaction.finish(addPrefixes ? { addPrefixes } : {});
    if (change) view = new Snapshot(delta.append(change), view);
    states.push({ data: view.data, graphs: [...graphs].sort(), prefixes });
  }
  const otherBase = structuredClone(base);
  for (let i = 0; i < 400; i++) {
    const { data, ...expected } = dice.pick(states);
    const sent = data.delta ? withDelta(otherBase, structuredClone(data.delta)) : otherBase;
    for (const each of [data, sent, structuredClone(data)]) {
      const { emptyGraphs } = new Snapshot(each);
      assert.deepEqual({ graphs: [...each.emptyGraphs].sort(), prefixes: each.prefixes }, expected);
      assert.deepEqual(names.filter(emptyGraphs.has), expected.graphs);
      assert.equal(emptyGraphs.size, expected.graphs.length);
    }
  }
});

test('a record carries any term as its text, and a field that is unknown is refused', () => {
  const directed = '"שלום \\"x\\"\\n"@he--rtl';
  const nested = `<<( _:b <urn:p> <<( <urn:s> <urn:p> ${directed} )>> )>>`;
  const change = { quads: [directed, nested].map((term) => [1, '<urn:s>', '<urn:p>', term]) };
  assert.deepEqual(decodeRecords('a', EMPTY_SNAPSHOT, [encodeRecord(change)]), [change]);
  assert.throws(() => decodeRecords('a', EMPTY_SNAPSHOT, [Buffer.from('{"quads":[],"x":1}')]), {
    code: 'unsupported',
    message: /"a".*"x"/,
  });
});

test("a dataset's prefixes are gone through once, and not for each query that writes RDF", () => {
  let passes = 0;
  const ownKeys = (object) => (passes++, Reflect.ownKeys(object));
  const stored = new Proxy({ a: 'urn:a:', b: 'urn:b:' }, { ownKeys });
  const answer = (own) => {
    for (const format of ['turtle', 'rdfxml'])
      createQuadWriter(format, new Dictionary(), new ByteWriter(), mergePrefixes(stored, own));
    return mergePrefixes(stored, own);
  };
  for (let i = 0; i < 10; i++) {
    assert.equal(answer({ a: 'urn:a:' }), stored);
    assert.deepEqual(answer({ b: 'urn:c:' }), { a: 'urn:a:', b: 'urn:c:' });
  }
  assert.equal(passes, 3);
});
