/** Random commits, and every way of reading their result, against a plain set of quads. */
import { IdList } from '#dist/runtime/memory/buffers.js';
import { applyFragments } from '#dist/store/change/apply.js';
import { quadsMissing } from '#dist/store/change/difference.js';
import { FragmentBuilder, NOWHERE } from '#dist/store/change/fragment.js';
import { GraphScope } from '#dist/store/quads/graph-scope.js';
import { matchQuads, steadyPace } from '#dist/store/match/match.js';
import { addNeighbours, predicatesAround } from '#dist/store/match/neighbours.js';
import { EMPTY_SNAPSHOT, Snapshot } from '#dist/store/snapshot.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rowsOf } from '../support/random-columns.js';
import { Dice } from '../support/random-query-data.js';

const POSITIONS = ['subjects', 'predicates', 'objects', 'graphs'];
const EVERYTHING = { probes: true, subjects: true, predicates: true, objects: true, graphs: true };
/** The default graph is the empty string. A quad is its four terms, joined by commas. */
const GRAPHS = ['', '<urn:g1>', '<urn:g2>', '<urn:n1>'];

function randomQuad(dice, nodes) {
  const node = () => `<urn:n${dice.between(1, nodes)}>`;
  // With many slices, patterns without a predicate get indexes of their own.
  const predicate = dice.between(0, dice.chance(0.7) ? 4 : 90);
  // Some slices keep to one graph, and one to named graphs.
  const graph = dice.pick(
    [GRAPHS.slice(0, 1), GRAPHS.slice(1, 2), GRAPHS.slice(1)][predicate] ?? GRAPHS,
  );
  return [node(), `<urn:p${predicate}>`, node(), graph].join();
}

/** Each row as often as its count says. */
function countedRows(batch, columns) {
  return Array.from({ length: batch.size }, (_, row) =>
    Array(batch.counts?.[row] ?? 1).fill(String(columns.map((column) => batch[column][row]))),
  ).flat();
}

function randomEdit(dice, quads, nodes) {
  const any = () => randomQuad(dice, nodes);
  const present = [...quads];
  return {
    moves: dice.chance(0.3)
      ? dice.several(1, 3, () => [dice.pick(GRAPHS), dice.pick([...GRAPHS, null])])
      : [],
    removed: dice.several(
      0,
      dice.pick([0, 3, quads.size]),
      () => (dice.chance(0.8) && dice.pick(present)) || any(),
    ),
    added: dice.several(0, dice.pick([0, 3, 400]), any),
  };
}

function applyPlainly(quads, edits) {
  const [moves, removed, added] = ['moves', 'removed', 'added'].map((part) =>
    edits.flatMap((edit) => edit[part]),
  );
  const moved = [...quads].flatMap((quad) => {
    const [s, p, o, graph] = quad.split(',');
    const targets = moves.filter(([source]) => source === graph).map(([, target]) => target);
    if (targets.length === 0) return [quad];
    return targets.filter((target) => target !== null).map((target) => [s, p, o, target].join());
  });
  const gone = new Set(removed);
  return new Set([...moved.filter((quad) => !gone.has(quad)), ...added]);
}

function fragmentOf(snapshot, { moves, removed, added }) {
  const builder = new FragmentBuilder(snapshot.dictionary.fork());
  const id = (term) =>
    term === null ? NOWHERE : term === '' ? 0 : builder.dictionary.intern(term);
  for (const move of moves) builder.move(...move.map(id));
  for (const quad of removed) builder.removed.push(...quad.split(',').map(id));
  for (const quad of added) builder.added.push(...quad.split(',').map(id));
  return builder.finish();
}

/** Each commit of a random history, with the quads before and after it. */
function* commits(dice, shards, count) {
  const nodes = dice.pick([3, 12, 200]);
  let before = { snapshot: new Snapshot(EMPTY_SNAPSHOT), quads: new Set() };
  for (let i = 0; i < count; i++) {
    const edits = dice.several(1, 3, () => randomEdit(dice, before.quads, nodes));
    const fragments = edits.map((edit) => fragmentOf(before.snapshot, edit));
    const { snapshot, added, removed } = applyFragments(before.snapshot, fragments, shards);
    const after = { snapshot: new Snapshot(snapshot), quads: applyPlainly(before.quads, edits) };
    yield { before, after, added, removed };
    before = after;
  }
}

function rowsIn(batches, columns = POSITIONS) {
  return [...batches].flatMap((batch) => rowsOf(columns.map((column) => batch[column])));
}

function idsOf({ snapshot: { dictionary }, quads }) {
  return [...quads].map((quad) =>
    quad
      .split(',')
      .map((term) => term && dictionary.find(term))
      .map(Number),
  );
}

const sorted = (rows) => rows.map(String).sort();
const everyQuad = ({ tensor }) =>
  rowsIn(matchQuads(tensor, { size: 1 }, GraphScope.ALL, EVERYTHING));

/** Each scope, with the test of a graph that it stands for. */
function scopesOf({ dictionary }) {
  const [g1, g2] = GRAPHS.slice(1).map((graph) => dictionary.fork().intern(graph));
  const some = (graphs, merged) => [
    GraphScope.of(graphs, { merged }),
    (g) => graphs.includes(g),
    merged,
  ];
  return [
    [GraphScope.ALL, () => true],
    [GraphScope.NAMED, (graph) => graph !== 0],
    [GraphScope.UNION, () => true, true],
    [GraphScope.DEFAULT, (graph) => graph === 0],
    some([]),
    some([g1]),
    some([0, g2]),
    some([g1, g2], true),
  ];
}

for (const shards of [1, 2, 7]) {
  test(`commits change ${shards} shards as they would a set, and no earlier snapshot`, () => {
    for (let seed = 0; seed < 8; seed++) {
      for (const { before, after, added, removed } of commits(
        new Dice(seed * 8 + shards),
        shards,
        6,
      )) {
        const { tensor } = after.snapshot;
        const quads = idsOf(after);
        assert.deepEqual(sorted(everyQuad(after.snapshot)), sorted(quads));
        assert.deepEqual(sorted(everyQuad(before.snapshot)), sorted(idsOf(before)));
        const fresh = [...after.quads].filter((quad) => !before.quads.has(quad));
        const lost = before.quads.size + fresh.length - quads.length;
        assert.deepEqual([tensor.size, added, removed], [quads.length, fresh.length, lost]);
        assert.deepEqual(
          sorted(rowsIn(quadsMissing(tensor, before.snapshot.tensor))),
          sorted(idsOf({ ...after, quads: fresh })),
        );

        const distinct = (rows, position) =>
          [...new Set(rows.map((row) => row[position]))].sort((a, b) => a - b);
        assert.deepEqual([...tensor.predicates], distinct(quads, 1));
        assert.deepEqual([...tensor.namedGraphs], distinct(quads, 3).filter(Boolean));
        for (const graph of distinct(quads, 3)) {
          assert.equal(tensor.graphSize(graph), quads.filter((quad) => quad[3] === graph).length);
        }
        for (const slice of tensor.slices()) {
          const own = quads.filter((quad) => quad[1] === slice.predicate);
          assert.equal(slice.distinctSubjects, distinct(own, 0).length);
          assert.equal(slice.distinctObjects, distinct(own, 2).length);
        }
      }
    }
  });

  test(`matchQuads answers every pattern shape in every scope over ${shards} shards`, () => {
    let matched = 0;
    for (let seed = 0; seed < 4; seed++) {
      const dice = new Dice(seed * 8 + shards);
      const { after } = [...commits(dice, shards, 4)].at(-1);
      const quads = idsOf(after);
      for (const [scope, has, merged] of scopesOf(after.snapshot)) {
        // Merged graphs count as one, which has no name to ask for.
        for (let shape = 0; shape < (merged ? 8 : 16); shape++) {
          const bound = [0, 1, 2, 3].filter((position) => shape & (1 << position));
          const patterns = dice.several(0, bound.length > 1 ? 30 : 3, () =>
            (dice.pick(quads) ?? [1, 1, 1, 1]).map((id) =>
              dice.chance(0.9) ? id : dice.between(1, 20),
            ),
          );
          const onePredicate = shape & 2 && patterns.length > 0 && dice.chance(0.5);
          if (onePredicate) for (const pattern of patterns) pattern[1] = patterns[0][1];
          const probes = { size: patterns.length };
          for (const at of bound)
            probes[POSITIONS[at]] = Uint32Array.from(patterns, (ids) => ids[at]);
          if (onePredicate) probes.predicates = patterns[0][1];

          const columns = ['probes', ...POSITIONS].slice(0, merged ? 4 : 5);
          const rows = patterns.flatMap((pattern, probe) =>
            quads
              .filter((quad) => has(quad[3]) && bound.every((at) => quad[at] === pattern[at]))
              .map((quad) => String([probe, ...quad].slice(0, columns.length))),
          );
          const expected = [...new Set(rows)].sort();
          // So many searches by graph bring about the orders by graph, unless an index serves.
          if (seed % 2)
            for (const slice of after.snapshot.tensor.slices()) slice.rowsSifted = Infinity;
          // A new view has none of the indexes that use brings about.
          for (const { tensor } of [new Snapshot(after.snapshot.data), after.snapshot]) {
            const batchSize = dice.pick([1, 16, 2048]);
            const batches = [
              ...matchQuads(tensor, probes, scope, EVERYTHING, steadyPace(batchSize)),
            ];
            assert.deepEqual(
              sorted(rowsIn(batches, columns)),
              expected,
              `seed ${seed}, shape ${shape}`,
            );
            assert.ok(batches.every(({ size }) => size <= batchSize));
            const subset = columns.filter(() => dice.chance(0.4));
            const wanted = Object.fromEntries([...subset, 'counts'].map((name) => [name, true]));
            const hasParts = shape & 2 ? (shape & 5) !== 5 : (shape & 5) === 0;
            const count = hasParts && probes.size > 0 ? dice.between(1, 4) : 1;
            const counted = Array.from({ length: count }, (_, index) => {
              const part = count > 1 ? { index, count } : undefined;
              return [
                ...matchQuads(tensor, { ...probes, part }, scope, wanted, steadyPace(batchSize)),
              ];
            });
            assert.deepEqual(
              counted
                .flat()
                .flatMap((batch) => countedRows(batch, subset))
                .sort(),
              expected
                .map((row) => String(row.split(',').filter((_, i) => subset.includes(columns[i]))))
                .sort(),
              `seed ${seed}, shape ${shape}, ${subset} in ${count} parts`,
            );
            const counts = [...matchQuads(tensor, probes, scope, {})];
            assert.equal(
              counts.reduce((sum, { size }) => sum + size, 0),
              expected.length,
            );
          }
          matched += expected.length;
        }
      }
    }
    assert.ok(matched > 5000);
  });

  test(`the neighbours of a node are found over ${shards} shards`, () => {
    const dice = new Dice(shards);
    const { after } = [...commits(dice, shards, 6)].at(-1);
    const quads = idsOf(after);
    assert.ok(quads.length > 0);
    for (const [scope, has] of scopesOf(after.snapshot)) {
      for (const [end, near, far] of [
        ['subject', 0, 2],
        ['object', 2, 0],
      ]) {
        const [node, found] = [dice.pick(quads)[near], new IdList()];
        for (const predicate of predicatesAround(after.snapshot.tensor, node, end)) {
          addNeighbours(after.snapshot.tensor, node, { predicate, end, scope }, found);
        }
        const expected = quads.filter((quad) => quad[near] === node && has(quad[3]));
        assert.deepEqual(new Set(found.view()), new Set(expected.map((quad) => quad[far])));
      }
    }
  });
}

test('changing the number of shards keeps the quads', () => {
  const { after } = [...commits(new Dice(1), 2, 4)].at(-1);
  assert.ok(after.quads.size > 0);
  for (const shards of [1, 5, 256]) {
    const { snapshot, added, removed } = applyFragments(after.snapshot, [], shards);
    assert.deepEqual([snapshot.tensor.shards, added, removed], [shards, 0, 0]);
    assert.deepEqual(sorted(everyQuad(new Snapshot(snapshot))), sorted(idsOf(after)));
  }
});
