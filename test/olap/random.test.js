import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCube } from '../support/naive-olap/cube.js';
import { naiveStep, Refusal } from '../support/naive-olap/index.js';
import { isState } from '../support/naive-olap/networks.js';
import {
  NETWORK_STEPS,
  randomNetwork,
  randomNetworkStep,
} from '../support/naive-olap/random-network.js';
import { Dice, randomCube, randomStep } from '../support/naive-olap/random-cube.js';
import { literalParts } from '../support/terms.js';
import { byValue, knowledgeGraphs, lines, load, quadsOf, run } from './run.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 25);

const OPERATORS = [
  'slice-dice',
  'merge',
  'infer',
  'roll-up',
  'replace-by-grouping',
  'group-by-properties',
  'aggregate',
  'reify',
  'pivot',
];

/** The step as a user writes it. */
const asJson = (step) =>
  JSON.parse(JSON.stringify(step), (_, value) => {
    if (typeof value !== 'string' || !value.startsWith('"')) return value;
    const { lexical, datatype } = literalParts(value);
    return { value: lexical, datatype };
  });

/** The naive implementation writes no states. A wrong one shows in the next step of a chain, or in networks.test.js. */
const comparable = (quads) =>
  lines(quads.filter((quad) => !isState(quad)).map((quad) => quad.map(byValue)));

/** Gives the snapshot after the step, or the same one where both implementations refuse. */
function compare(snapshot, step, parts, seed) {
  const before = quadsOf(snapshot);
  const attempt = () => run(snapshot, [asJson(step)], parts);
  let expected;
  try {
    expected = comparable(naiveStep(before, step));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    assert.throws(attempt, { code: 'invalid' }, `seed ${seed}: ${error.message}`);
    return snapshot;
  }
  const result = attempt().snapshot;
  const actual = comparable(quadsOf(result));
  const lacking = (a, b) => a.filter((line) => !b.has(line));
  assert.deepEqual(
    {
      seed,
      step,
      missing: lacking(expected, new Set(actual)),
      extra: lacking(actual, new Set(expected)),
    },
    { seed, step, missing: [], extra: [] },
  );
  assert.deepEqual(lines(quadsOf(snapshot)), lines(before), 'the source is as it was');
  return result;
}

function forEachCube(name, check, draw = randomCube, seeds = SEEDS) {
  const offset = Buffer.from(name).reduce((sum, byte) => sum + byte) * 1e6;
  test(name, () => {
    for (let seed = offset; seed < offset + seeds; seed++) {
      const dice = new Dice(seed);
      const quads = draw(dice);
      const snapshot = load(quads, dice.pick([1, 2, 5]), seed % 2 ? 'component' : 'subject');
      check({ dice, seed, quads, snapshot });
    }
  });
}

for (const operator of OPERATORS) {
  forEachCube(
    `${operator} agrees with the naive implementation`,
    ({ dice, seed, quads, snapshot }) => {
      const step = randomStep(dice, quads, operator);
      if (step) compare(snapshot, step, dice.pick([1, 2, 3]), seed);
    },
  );
}

forEachCube('chains of steps agree with the naive implementation', ({ dice, seed, snapshot }) => {
  for (let i = 0; i < 4 && snapshot.tensor.size < 500; i++) {
    const step = randomStep(dice, quadsOf(snapshot), dice.pick(OPERATORS));
    if (step) snapshot = compare(snapshot, step, dice.pick([1, 2, 3]), seed);
  }
});

for (const kind of NETWORK_STEPS) {
  forEachCube(
    `${kind} agrees with the naive implementation, also on an earlier network`,
    ({ dice, seed, snapshot }) => {
      for (const own of [kind, dice.pick([...NETWORK_STEPS, 'merge']), dice.pick(NETWORK_STEPS)]) {
        const step = snapshot.tensor.size < 400 && randomNetworkStep(dice, quadsOf(snapshot), own);
        if (step) snapshot = compare(snapshot, step, dice.pick([1, 2, 3]), seed);
      }
    },
    randomNetwork,
    SEEDS / 5,
  );
}

forEachCube("a cell's knowledge is what covers it", ({ quads, snapshot }) => {
  const { cells, knowledgeOf } = readCube(quads);
  const filled = (graphs) => graphs.filter((g) => quads.some((quad) => quad[3] === g)).sort();
  for (const { iri, module } of cells) {
    const graphs = knowledgeGraphs(snapshot, iri).map((id) =>
      id ? snapshot.dictionary.term(id) : '',
    );
    assert.deepEqual(filled(graphs), filled(knowledgeOf(module)));
  }
});

for (const operator of ['slice-dice', 'merge', 'infer']) {
  forEachCube(`${operator} twice is ${operator} once`, ({ dice, quads, snapshot }) => {
    const step = randomStep(dice, quads, operator);
    const once = step && run(snapshot, [step]).snapshot;
    // Members are those of cells, so a cube that has lost all its cells has none left to name.
    if (!step || (operator !== 'infer' && readCube(quadsOf(once)).cells.length === 0)) return;
    const { added, removed } = run(once, [step], 2);
    assert.deepEqual({ added, removed }, { added: 0, removed: 0 });
  });
}

forEachCube('shards, parts and the order of loading change nothing', ({ dice, quads }) => {
  const step = randomStep(dice, quads, dice.pick(OPERATORS));
  const outcome = (source, shards, parts) => {
    try {
      return lines(quadsOf(run(load(source, shards), [asJson(step)], parts).snapshot));
    } catch (error) {
      if (error.code !== 'invalid') throw error;
      return 'refused';
    }
  };
  if (step) assert.deepEqual(outcome(quads.toReversed(), 7, 4), outcome(quads, 1, 1));
});

forEachCube(
  'the counts added and removed are those of the difference',
  ({ dice, quads, snapshot }) => {
    const step = randomStep(dice, quads, dice.pick(['slice-dice', 'merge', 'infer', 'reify']));
    if (!step) return;
    const { snapshot: result, added, removed } = run(snapshot, [asJson(step)], 2);
    const both = lines([...quads, ...quadsOf(result)]).length;
    assert.deepEqual([added, removed], [both - quads.length, both - result.tensor.size]);
  },
);
