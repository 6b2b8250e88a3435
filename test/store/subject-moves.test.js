import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyFragments } from '#dist/store/change/apply.js';
import { FragmentBuilder, NOWHERE } from '#dist/store/change/fragment.js';
import { Snapshot } from '#dist/store/snapshot.js';
import { lines, load, quadsOf } from '../olap/run.js';
import { Dice } from '../support/naive-olap/random-cube.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 100);
const terms = (letter, count) => Array.from({ length: count }, (_, i) => `<urn:${letter}${i}>`);
const [NODES, PREDICATES, GRAPHS] = [terms('n', 6), terms('p', 3), ['', ...terms('g', 3)]];
const TARGETS = [...GRAPHS, ...terms('new', 3)];

/** Half of the cases are like a table: all quads in one graph, and one target for each subject. */
function randomCase(dice) {
  const isTable = dice.chance(50);
  const graphs = isTable ? [dice.pick(GRAPHS)] : GRAPHS;
  const quad = () => [NODES, PREDICATES, NODES, graphs].map((choices) => dice.pick(choices));
  const quads = dice.several(1, 60, quad);
  const subjects = [...new Set(quads.map(([subject]) => subject))];
  const targets = isTable ? dice.some(TARGETS, 1, 5) : [...TARGETS, NOWHERE];
  const moving = isTable ? subjects : dice.several(1, 8, () => dice.pick(subjects));
  return {
    quads,
    moves: moving.map((subject) => [subject, dice.pick(targets), dice.below(2)]),
    spared: dice.chance(30) ? [dice.pick(quads)[3]] : [],
    graphMove: dice.chance(25) ? [dice.pick(quads)[3], dice.pick(TARGETS)] : undefined,
    removed: dice.chance(25) ? [dice.pick(quads)] : [],
    added: dice.chance(25) ? [quad()] : [],
  };
}

function naive({ quads, moves, spared, graphMove, removed, added }) {
  const moved = quads.flatMap(([s, p, o, g]) => {
    const own = moves.filter(([subject]) => subject === s).map(([, target]) => target);
    const graphs =
      own.length === 0 || spared.includes(g) ? [g] : own.filter((target) => target !== NOWHERE);
    return graphs.map((graph) => [s, p, o, graph === graphMove?.[0] ? graphMove[1] : graph]);
  });
  return [
    ...moved.filter((quad) => !removed.some((other) => other.join() === quad.join())),
    ...added,
  ];
}

function commit(snapshot, { moves, spared, graphMove, removed, added }) {
  const fragments = [0, 1].map((part) => {
    const builder = new FragmentBuilder(snapshot.dictionary.fork());
    const id = (term) => (term === NOWHERE ? term : term ? builder.dictionary.intern(term) : 0);
    const own = moves.filter((move) => move[2] === part);
    const [subjects, targets] = [0, 1].map((i) => Uint32Array.from(own, (move) => id(move[i])));
    builder.moveSubjects(subjects, targets, Uint32Array.from(spared, id));
    if (part === 0) {
      if (graphMove) builder.move(...graphMove.map(id));
      for (const quad of removed) builder.removed.push(...quad.map(id));
      for (const quad of added) builder.added.push(...quad.map(id));
    }
    return builder.finish();
  });
  return applyFragments(snapshot, fragments);
}

/** From the order by object, which is stored beside that by subject. */
function quadsByObject({ tensor, dictionary }) {
  return Array.from(tensor.predicates).flatMap((predicate) =>
    tensor.slice(predicate).byObject.flatMap(({ subjects, objects, graphs }) =>
      Array.from(subjects, (subject, row) => {
        const graph = graphs?.[row] ?? tensor.slice(predicate).onlyGraph;
        return [subject, predicate, objects[row], graph].map((id) =>
          id ? dictionary.term(id) : '',
        );
      }),
    ),
  );
}

test("moving subjects' quads to other graphs agrees with a naive model", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const dice = new Dice(seed);
    const change = randomCase(dice);
    const before = load(change.quads, dice.pick([1, 3]), dice.pick(['subject', 'component']));
    const committed = commit(before, change);
    const snapshot = new Snapshot(committed.snapshot);
    const [old, expected] = [lines(change.quads), lines(naive(change))];
    const listed = (quads) => quads.map((quad) => quad.join(' ')).sort();
    const sizes = TARGETS.slice(1)
      .map((graph) => snapshot.dictionary.find(graph))
      .map((id) => (snapshot.tensor.namedGraphs.includes(id) ? snapshot.tensor.graphSize(id) : 0));
    assert.deepEqual(
      {
        seed,
        bySubject: listed(quadsOf(snapshot)),
        byObject: listed(quadsByObject(snapshot)),
        sizes,
        added: committed.added,
        removed: committed.removed,
        before: lines(quadsOf(before)),
      },
      {
        seed,
        bySubject: expected,
        byObject: expected,
        sizes: TARGETS.slice(1).map(
          (graph) => expected.filter((line) => line.endsWith(graph)).length,
        ),
        added: expected.filter((line) => !old.includes(line)).length,
        removed: old.filter((line) => !expected.includes(line)).length,
        before: old,
      },
    );
  }
});
