import assert from 'node:assert/strict';
import { test } from 'node:test';
import { beginPhase, phasesOf } from '#dist/olap/run-step.js';
import { watchStopFlag } from '#dist/runtime/cancellation.js';
import { naiveStep, Refusal } from '../support/naive-olap/index.js';
import { Dice, randomCube, randomStep } from '../support/naive-olap/random-cube.js';
import {
  randomNetwork,
  randomWeighing,
  withAnnotations,
} from '../support/naive-olap/random-network.js';
import { literalParts } from '../support/terms.js';
import {
  build,
  checked,
  EX,
  exampleCube,
  lines,
  load,
  quadsOf,
  readProjectFile,
  run,
  transform,
  trig,
} from './run.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 60);
const ex = (name) => `<${EX}${name}>`;
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const PROPERTIES = [...['p', 'q', 'r'].map(ex), TYPE];
/** Among them are names that UTF-16 sorts otherwise, and some that are the start of others. */
const NODES = [...[...'abcdefgh', 'a!', 'ab', '\uff5e', '😀'].map(ex), '_:b', '_:b1', '<a:a>'];

const PARAMETERS = {
  components: () => ({}),
  pagerank: (dice) => dice.maybe(50, () => ({ damping: dice.pick([0, 0.3, 0.95]) })),
  'shortest-paths': (dice) => ({
    from: dice.pick(NODES.slice(0, 4)),
    ...dice.maybe(60, () => ({ directed: dice.chance(30) })),
  }),
  triangles: () => ({}),
  degrees: (dice) => dice.maybe(70, () => ({ direction: dice.pick(['in', 'out', 'both']) })),
};

function randomGraph(dice) {
  const nodes = dice.some(NODES, 3, NODES.length);
  return Array.from({ length: dice.pick([0, 4, 12, 30, 90]) }, () => [
    dice.pick(nodes),
    dice.pick(PROPERTIES),
    dice.chance(10) ? '"text"' : dice.pick(nodes),
    dice.pick(['', '', ex('notes'), ex('drafts'), '<ckr:global-inf>']),
  ]);
}

function randomAnalytic(dice, quads, operator) {
  const { cells, levels, graphs } = randomStep(dice, quads, 'reify');
  return {
    operator,
    ...PARAMETERS[operator](dice),
    ...(cells && { cells }),
    ...(levels && { levels }),
    ...(graphs && { graphs }),
    ...dice.maybe(30, () => ({ properties: dice.some([...PROPERTIES, ex('unused')], 1, 3) })),
    ...dice.maybe(20, () => ({ property: dice.pick([ex('q'), '<urn:quadcube:previous>']) })),
    ...dice.maybe(20, () => ({ graph: ex('notes') })),
  };
}

/** The lines with their doubles taken out, and those doubles. */
function apart(quads) {
  const isDouble = (quad) => quad[2].endsWith('#double>');
  const number = (quad) => (isDouble(quad) ? Number(literalParts(quad[2]).lexical) : 0);
  const rows = quads.map((quad) => [
    quad.with(2, isDouble(quad) ? 'double' : quad[2]).join(' '),
    number(quad),
  ]);
  rows.sort(([a, x], [b, y]) => (a < b ? -1 : a > b ? 1 : x - y));
  return [rows.map(([line]) => line), rows.map(([, value]) => value)];
}

function compare(dice, snapshot, operator, seed, more) {
  const before = quadsOf(snapshot);
  const step = { ...randomAnalytic(dice, before, operator), ...more };
  if (step.per) delete step.graph;
  const attempt = () => run(snapshot, [step], dice.pick([1, 2, 5])).snapshot;
  let expected;
  try {
    expected = apart(naiveStep(before, step));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = step.weight ? /Unknown node|has no|several weights/ : /Unknown node/;
    assert.throws(attempt, { code: 'invalid', message }, `seed ${seed}`);
    return snapshot;
  }
  const result = attempt();
  const actual = apart(quadsOf(result));
  assert.deepEqual({ seed, step, lines: actual[0] }, { seed, step, lines: expected[0] });
  actual[1].forEach((value, i) =>
    assert.ok(Math.abs(value - expected[1][i]) < 1e-7, `seed ${seed}`),
  );
  return result;
}

for (const operator of Object.keys(PARAMETERS)) {
  test(`${operator} agrees with the naive implementation, also after another analytic`, () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const dice = new Dice(seed + 1e6 * operator.length);
      let snapshot = load(
        dice.chance(30) ? randomCube(dice) : randomGraph(dice),
        dice.pick([1, 3]),
      );
      const earlier = dice.pick(['components', 'shortest-paths', 'degrees']);
      if (dice.chance(30)) snapshot = compare(dice, snapshot, earlier, seed);
      compare(dice, snapshot, operator, seed);
    }
  });

  test(`${operator} agrees with the naive implementation, with weights or per cell`, () => {
    for (let seed = 0; seed < SEEDS / 4; seed++) {
      const dice = new Dice(seed + 2e6 * operator.length);
      const quads = dice.chance(40)
        ? randomNetwork(dice)
        : withAnnotations(dice, randomGraph(dice));
      compare(dice, load(quads, dice.pick([1, 3])), operator, seed, randomWeighing(dice, operator));
    }
  });
}

/** By the nodes' local names. */
function valuesOf(snapshot, step, parts) {
  const rows = quadsOf(run(snapshot, [step], parts).snapshot)
    .filter(([, predicate]) => predicate === `<urn:quadcube:${step.operator}>`)
    .map(([node, , value]) => [
      node.slice(EX.length + 1, -1),
      value[0] === '"' ? Number(literalParts(value).lexical) : value,
    ]);
  return Object.fromEntries(rows);
}

/** `linksOf` gives the nodes that one links to. */
function numbered(count, linksOf, shards) {
  return build(({ added, dictionary }) => {
    const ids = Array.from({ length: count }, (_, i) => dictionary.intern(ex(i)));
    const link = dictionary.intern(ex('link'));
    ids.forEach((id, i) => linksOf(i).forEach((other) => added.push(id, link, ids[other], 0)));
  }, shards);
}

test('no digit of a rank depends on shards or workers', () => {
  const count = 20_000;
  const linksOf = (i) => (i % 7 === 0 ? [] : [(i * i) % count, (i * 31) % 50, (i + 1) % count]);
  const ranks = valuesOf(numbered(count, linksOf, 1), { operator: 'pagerank' }, 1);
  assert.deepEqual(valuesOf(numbered(count, linksOf, 4), { operator: 'pagerank' }, 3), ranks);
  assert.ok(Math.abs(Object.values(ranks).reduce((a, b) => a + b) - 1) < 1e-12);
});

test('undamped ranks settle even where rank would go round for ever', () => {
  const snapshot = load(trig(':a :p :b . :b :p :a, :c . :c :p :b .'));
  const { a, b, c } = valuesOf(snapshot, { operator: 'pagerank', damping: 1 });
  assert.deepEqual(
    [a, b, c].map((rank) => rank.toFixed(8)),
    ['0.25000000', '0.50000000', '0.25000000'],
  );
});

test('a tolerance below what doubles can tell ends all the same', () => {
  const ranks = valuesOf(load(exampleCube), { operator: 'pagerank', tolerance: 1e-300 });
  assert.ok(Math.abs(Object.values(ranks).reduce((a, b) => a + b) - 1) < 1e-14);
});

test('triangles are counted over several rounds in a dense graph', () => {
  const clique = numbered(800, (i) => Array.from({ length: i }, (_, other) => other));
  const [phase] = phasesOf(checked(clique, [{ operator: 'triangles' }]).steps[0]);
  assert.ok(beginPhase(clique, phase).rounds > 1);
  const counts = Object.values(valuesOf(clique, { operator: 'triangles' }, 2));
  assert.deepEqual(counts, Array(800).fill((799 * 798) / 2));
});

test('a malformed cube is no hindrance unless the scope needs it', () => {
  const snapshot = load([...exampleCube, ...trig('ckr:global { :stray a olap:Cell }')]);
  assert.equal(valuesOf(snapshot, { operator: 'degrees' }).runway1, 4);
  assert.throws(() => run(snapshot, [{ operator: 'degrees', cells: [':root'] }]), /malformed/);
});

test('wrong parameters are refused by name', () => {
  const example = load(exampleCube);
  for (const [step, message] of [
    [{ operator: 'pagerank', damping: 1.01 }, /"damping": It must be a number from 0 to 1/],
    [{ operator: 'pagerank', damping: -0.1 }, /"damping": It must be a number from 0 to 1/],
    [{ operator: 'pagerank', damping: '0.5' }, /"damping": It must be a number from 0 to 1/],
    [{ operator: 'pagerank', tolerance: 0 }, /"tolerance": It must be greater than 0/],
    [{ operator: 'degrees', direction: 'inn' }, /Unknown direction "inn". Nearest: in,/],
    [{ operator: 'shortest-paths' }, /"from": It is required/],
    [
      { operator: 'shortest-paths', from: ':runwy1' },
      /^Step 1 .*"from": Unknown node .* Nearest: <\S+runway1>/,
    ],
    [{ operator: 'shortest-paths', from: ':Closure', cells: [':fjord-mon'] }, /an edge in scope/],
    [{ operator: 'components', cells: [':fjord'] }, /Unknown cell/],
    [{ operator: 'triangles', cells: [], graphs: [] }, /scope is already given/],
  ]) {
    assert.throws(() => run(example, [step]), { code: 'invalid', message });
  }
});

test('every analytic stops when told to', (t) => {
  const example = load(exampleCube);
  t.after(() => watchStopFlag(new Int32Array(1)));
  watchStopFlag(Int32Array.of(1));
  for (const operator of Object.keys(PARAMETERS)) {
    const step = { operator, ...(operator === 'shortest-paths' && { from: ':runway1' }) };
    assert.throws(() => run(example, [step]), { code: 'cancelled' }, operator);
  }
});

test('every example in the manual adds to the example cube', () => {
  const examples = [...readProjectFile('docs/analytics.md').matchAll(/```json\n([^`]*)```/g)];
  assert.ok(examples.length >= 5);
  for (const [, text] of examples) {
    const json = JSON.parse(text);
    const job = { prefixes: { ex: EX }, steps: json.steps ?? [json] };
    assert.ok(
      lines(transform(exampleCube, job)).some((line) => line.includes('<urn:quadcube:')),
      text,
    );
  }
});
