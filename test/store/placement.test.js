import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyFragments } from '#dist/store/change/apply.js';
import { compact } from '#dist/store/change/compact.js';
import { FragmentBuilder } from '#dist/store/change/fragment.js';
import { fold } from '#dist/store/delta/fold.js';
import { ADD, REMOVE } from '#dist/store/delta/delta.js';
import { DeltaWriter } from '#dist/store/delta/delta-writer.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { shardOf } from '#dist/store/placement/placement.js';
import { Snapshot } from '#dist/store/snapshot.js';
import { answer, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';

const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const placed = (triples, shards, kind = 'component') =>
  snapshotOf([...triples].map((triple) => `${triple} .\n`).join(''), shards, kind);

/** A chain whose nodes share a class and a literal with all other chains. */
const chain = (name, length) =>
  times(length, (i) => [
    `<c:${name}-${i}> <c:next> <c:${name}-${i + 1}>`,
    `<c:${name}-${i}> ${TYPE} <c:Node>`,
    `<c:${name}-${i}> <c:says> "${i === 0 ? name : 'same'}"`,
  ]).flat();

const shardsOfChain = ({ tensor, dictionary }, name, length) =>
  new Set(times(length, (i) => shardOf(dictionary.find(`<c:${name}-${i}>`), tensor.placement)));

function visits(snapshot, group) {
  const { steps } = new Execution(snapshot, parseQuery(`SELECT * { ${group} }`)).explain(true);
  return steps.filter((step) => step.shards).map(({ shards }) => shards);
}

function assertBalanced({ tensor }) {
  const share = tensor.size / tensor.shards;
  for (const size of tensor.shardSizes)
    assert.ok(Math.abs(size - share) < 0.1 * share, String(tensor.shardSizes));
}

test('components stay whole and fill the shards evenly, whatever classes and literals they share', () => {
  const lengths = times(300, (i) => (i % 50 === 0 ? 150 - i / 5 : 1 + (i % 7)));
  const snapshot = placed(
    lengths.flatMap((length, i) => chain(i, length)),
    5,
  );
  lengths.forEach((length, i) => assert.equal(shardsOfChain(snapshot, i, length).size, 1));
  assertBalanced(snapshot);
});

test('a giant component is split by hash, and the others stay whole', () => {
  const snapshot = placed([...chain('giant', 2000), ...times(100, (i) => chain(i, 4)).flat()], 4);
  assert.equal(shardsOfChain(snapshot, 'giant', 2000).size, 4);
  for (let i = 0; i < 100; i++) assert.equal(shardsOfChain(snapshot, i, 4).size, 1);
  assertBalanced(snapshot);
  assert.equal(answer(snapshot, 'SELECT * { ?s <c:next>+ <c:giant-2000> }').length, 2000);
});

test('explain shows that a query anchored at a constant visits only the shards that can match', () => {
  const triples = times(40, (i) => chain(i, 5)).flat();
  const [component, subject] = ['component', 'subject'].map((kind) => placed(triples, 4, kind));
  const backwards = '?a <c:next> <c:7-4> . ?b <c:next> ?a . ?b <c:says> ?text';
  assert.deepEqual(visits(component, backwards), [1, 1, 1]);
  assert.deepEqual(visits(subject, backwards), [4, 4, 1]);
  assert.deepEqual(visits(component, '?s <c:next>+ <c:7-4>'), [1]);
  assert.deepEqual(visits(component, '?s ?p <c:7-4>'), [1]);
  assert.deepEqual(visits(component, '?s <c:says> "7"'), [1]);
  for (const shared of ['?s <c:says> "same"', '?s a <c:Node>', '?s <c:next> ?o'])
    assert.deepEqual(visits(component, shared), [4], shared);
});

/** One change of each kind that a snapshot can undergo. `changes` are `[ADD or REMOVE, s, p, o]`. */
const WRITES = {
  commit(snapshot, changes) {
    const base = snapshot.data.delta ? new Snapshot(fold(snapshot)) : snapshot;
    const builder = new FragmentBuilder(base.dictionary.fork());
    for (const [kind, ...terms] of changes) {
      const ids = terms.map((term) => builder.dictionary.intern(term));
      builder[kind === ADD ? 'added' : 'removed'].push(...ids, 0);
    }
    return applyFragments(base, [builder.finish()]).snapshot;
  },
  delta: (snapshot, quads) =>
    new DeltaWriter(snapshot.data.delta ? fold(snapshot) : snapshot.data).append({ quads }),
  fold: (snapshot, quads) => fold(new Snapshot(WRITES.delta(snapshot, quads))),
  compact: (snapshot, quads) => compact(WRITES.fold(snapshot, quads)),
  renumber(snapshot, quads) {
    const unused = times(400, (i) => [ADD, `<c:unused${i}>`, '<c:next>', '"unused"']);
    const full = new Snapshot(WRITES.commit(snapshot, [...unused, ...quads]));
    const data = WRITES.commit(
      full,
      unused.map(([, ...terms]) => [REMOVE, ...terms]),
    );
    const compacted = compact({ ...data, removedQuads: 1e6 });
    assert.equal(new Snapshot(compacted).dictionary.find('<c:unused0>'), 0);
    return compacted;
  },
};

test('lookups by object stay right while writes link components and invent subjects', () => {
  let pruned = 0;
  for (let seed = 0; seed < 12; seed++) {
    const dice = new Dice(seed);
    const triples = new Set(times(20, (i) => chain(i, 3)).flat());
    let snapshot = placed(triples, dice.pick([2, 3, 7]));
    const node = () => `<c:${dice.between(0, 23)}-${dice.between(0, 3)}>`;
    const object = () => (dice.chance(0.7) ? node() : `"${dice.between(0, 23)}"`);
    for (let step = 0; step < 12; step++) {
      const toggled = new Set(
        dice.several(1, 8, () =>
          dice.chance(0.3) ? dice.pick([...triples]) : `${node()} <c:next> ${object()}`,
        ),
      );
      const changes = [...toggled].map((triple) => [
        triples.delete(triple) ? REMOVE : (triples.add(triple), ADD),
        ...triple.split(' '),
      ]);
      const write = dice.pick(Object.keys(WRITES));
      snapshot = new Snapshot(WRITES[write](snapshot, changes));

      const check = (group, expected) => {
        const rows = answer(snapshot, `SELECT ?s ?p ?o { ${group} }`);
        const actual = rows.map(({ s, p, o }) => `${s} ${p} ${o}`);
        assert.deepEqual(actual.sort(), expected.sort(), `seed ${seed}, ${write}: ${group}`);
      };
      const column = (c) => [...new Set([...triples].map((triple) => triple.split(' ')[c]))];
      const links = [...triples].filter((triple) => triple.includes('<c:next>'));
      const predicate = 'BIND(<c:next> AS ?p)';
      for (const [variable, c] of [
        ['?s', 0],
        ['?o', 2],
      ]) {
        const values = `VALUES ${variable} { ${column(c).join(' ')} }`;
        check(`${values} ${predicate} ?s <c:next> ?o`, links);
        check(`${values} ${predicate} ?s <c:next>|<c:none> ?o`, links);
      }
      for (const [, , , o] of changes) {
        check(
          `?s ?p ${o} BIND(${o} AS ?o)`,
          [...triples].filter((triple) => triple.endsWith(` ${o}`)),
        );
        if (visits(snapshot, `?s <c:next> ${o}`)[0] === 1) pruned++;
      }
    }
  }
  assert.ok(pruned > 100, 'shards were left out');
});

test('compaction places components anew once a quarter of the quads came later', () => {
  const late = times(20, (i) => chain(`late${i}`, 6)).flat();
  const grown = WRITES.commit(
    placed(times(40, (i) => chain(i, 5)).flat(), 4),
    late.map((triple) => [ADD, ...triple.split(' ')]),
  );
  assert.ok(shardsOfChain(new Snapshot(grown), 'late3', 6).size > 1);
  const compacted = new Snapshot(compact(grown));
  assert.equal(shardsOfChain(compacted, 'late3', 6).size, 1);
  assert.equal(compacted.tensor.size, grown.tensor.size);
  assertBalanced(compacted);
});
