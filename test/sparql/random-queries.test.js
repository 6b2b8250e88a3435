// QUADCUBE_RANDOM_QUERIES=100000 makes it a long run, and QUADCUBE_SEED sets where it starts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { graphOrder } from '#dist/store/indexes/graph-order.js';
import { keyDirectory } from '#dist/store/indexes/key-directory.js';
import { objectKinds } from '#dist/store/indexes/object-kinds.js';
import { termIndex } from '#dist/store/indexes/term-index.js';
import { partsIndex } from '#dist/store/indexes/triple-term-parts.js';
import { PLACEMENTS } from '#dist/store/placement/placement.js';
import { answer, snapshotWithDelta, snapshotOf } from '../support/in-process.js';
import { Dice } from '../support/random-query-data.js';
import { randomCase, sameAnswers } from '../support/random-query.js';
import { shapedCase } from '../support/random-query-shapes.js';
import { allIndexes, setThresholds, TINY } from '../support/thresholds.js';

const count = Number(process.env.QUADCUBE_RANDOM_QUERIES ?? 3000);
const first = Number(process.env.QUADCUBE_SEED ?? 1);

/** Each query runs on the usual settings, and on one of these. The placements take turns. */
const SETTINGS = [
  { shards: 2, batchSize: 1, planner: 'dof' },
  { shards: 7, batchSize: 3, planner: 'written' },
  { shards: 2, batchSize: 4, hasDelta: true },
  // Tiny data never calls for the plans that large data gets, unless the planner is misled.
  { shards: 3, batchSize: 5, misled: true },
  { shards: 1, batchSize: 6, misled: true, helpers: 2 },
  { shards: 2, batchSize: 7, misled: true, helpers: 3, hasDelta: true },
  { shards: 1, batchSize: 2, misled: true, helpers: 1, mostRows: 2 },
  // Or the thresholds are as tiny as the data.
  { shards: 1, batchSize: 3, thresholds: TINY, helpers: 2 },
  { shards: 2, batchSize: 4, thresholds: TINY, helpers: 3, hasDelta: true },
  { shards: 1, batchSize: 5, thresholds: { ...TINY, indexes: allIndexes('off') } },
  // Helpers that count otherwise may come to another plan.
  {
    shards: 1,
    batchSize: 6,
    thresholds: TINY,
    helpers: 2,
    helperOptions: { distortCount: distortion(1) },
  },
];

test(`${count} random queries agree with the naive evaluator`, () => {
  const failures = [];
  let [helped, partitioned] = [0, 0];
  const INDEXES = { graphOrder, keyDirectory, objectKinds, partsIndex, termIndex };
  for (let seed = first; seed < first + count && failures.length < 5; seed++) {
    const { quads, nquads, union, text, expected } = randomCase(seed, {
      tripleTerms: seed % 3 === 0,
    });
    const placement = PLACEMENTS[Math.floor(seed / SETTINGS.length) % 2];
    for (const { shards, misled, hasDelta, thresholds, ...settings } of [
      { shards: 1 },
      SETTINGS[seed % SETTINGS.length],
    ]) {
      let actual;
      try {
        setThresholds(thresholds);
        const distortCount = misled ? distortion(seed) : undefined;
        const snapshot = hasDelta
          ? snapshotWithDelta(quads, shards, new Dice(seed), placement)
          : snapshotOf(nquads, shards, placement);
        actual = answer(snapshot, text, {
          ...settings,
          distortCount,
          onHelp: (_, contributions) =>
            (helped += Number(contributions.some(({ parts }) => parts > 0))),
          onPlan: (plan) => (partitioned += Number(plan.some(({ isLocal }) => isLocal))),
          unionDefaultGraph: union,
        });
        if (sameAnswers(expected, actual)) continue;
      } catch (error) {
        actual = error.stack;
      }
      const heading = `seed ${seed}, ${shards} shards by ${placement}${hasDelta ? ', with a delta' : ''}${union ? ', union default graph' : ''}`;
      const show = (rows) =>
        Array.isArray(rows)
          ? rows
              .map((row) => JSON.stringify(row))
              .sort()
              .join('\n')
          : rows;
      failures.push(
        [
          heading,
          nquads,
          text,
          'expected',
          show(expected.rows ?? expected.value),
          'actual',
          show(actual),
        ].join('\n'),
      );
      break;
    }
  }
  assert.equal(failures.length, 0, failures.sort((a, b) => a.length - b.length)[0]);
  assert.ok(helped > count / 100, `only ${helped} were shared`);
  assert.ok(partitioned > count / 1000, `only ${partitioned} were partitioned`);
  for (const [name, { builds }] of Object.entries(INDEXES))
    assert.ok(builds > count / 200, `only ${builds} had a ${name}`);
});

/** How each rewrite shows among the steps that gave rows. */
const REWRITES = {
  'a hash join on a BIND': ({ operator, plans }) =>
    operator === 'hash join' && plans[0].at(-1)?.operator === 'extend',
  'a path that finds its graphs': ({ operator, detail }, steps) =>
    operator === 'path' && /^GRAPH/.test(detail) && !steps.some((s) => s.operator === 'graphs'),
  extremes: ({ operator }) => operator === 'extremes',
  'a computed key': ({ operator, detail }) => operator === 'value key' && detail.includes('('),
  'a range scan': ({ operator }) => operator === 'range scan',
  'top values': ({ operator }) => operator === 'top values',
  'counts by kind': ({ operator }) => operator === 'kind counts',
  'a start from an EXISTS': ({ operator, plans }, _, text) =>
    /^[^(]*FILTER EXISTS/.test(text) &&
    !text.includes('DISTINCT') &&
    operator === 'hash join' &&
    plans[0].at(-1).operator === 'distinct',
  'a subquery that is reused': ({ operator }, steps) =>
    operator === 'shared hash join' && steps.filter((s) => s.operator === operator).length > 1,
  'a narrowed subquery': ({ operator, plans }) =>
    operator === 'group' && withInner(plans[0]).some((s) => s.operator === 'values'),
  'early aggregation': ({ operator, plans }) =>
    operator === 'group' && withInner(plans[0]).some((s) => s.operator === 'group'),
};

const NO_REWRITES = { rewriteGain: Infinity, fewPairs: Infinity, indexes: allIndexes('off') };
const withInner = (steps) => steps.flatMap((one) => [one, ...withInner(one.plans?.flat() ?? [])]);

for (const edgeValues of [false, true]) {
  const oracle = edgeValues
    ? 'their plain plans, on values that are hard to order'
    : 'the naive evaluator';
  test(`random queries of the shapes that get rewritten agree with ${oracle}`, () => {
    const cases = Math.ceil(count / 7);
    const runs = new Map(Object.keys(REWRITES).map((name) => [name, 0]));
    for (let seed = first; seed < first + cases; seed++) {
      const { quads, nquads, union, text, ...known } = shapedCase(seed, { edgeValues });
      const dice = new Dice(seed);
      const [shards, hasDelta] = [dice.between(1, 3), dice.chance(0.4)];
      const options = {
        unionDefaultGraph: union,
        batchSize: dice.pick([1, 3, 100]),
        distortCount: dice.chance(0.3) ? distortion(seed) : undefined,
      };
      setThresholds(NO_REWRITES);
      const expected = known.expected ?? {
        form: 'select',
        rows: answer(snapshotOf(nquads), text, { unionDefaultGraph: union }),
      };
      // Without its index, a range scan sifts the slice.
      setThresholds(dice.chance(0.8) ? TINY : { ...TINY, indexes: {} });
      const snapshot = hasDelta
        ? snapshotWithDelta(quads, shards, dice, dice.pick(PLACEMENTS))
        : snapshotOf(nquads, shards, dice.pick(PLACEMENTS));
      const actual = answer(snapshot, text, { ...options, helpers: dice.pick([0, 0, 2]) });
      if (!sameAnswers(expected, actual)) {
        const shown = [expected.rows, actual].map((rows) => rows.map((row) => JSON.stringify(row)));
        assert.fail(
          [`seed ${seed}`, nquads, text, ...shown.map((rows) => rows.sort().join('\n'))].join(
            '\n\n',
          ),
        );
      }
      const { steps } = new Execution(snapshot, parseQuery(text), options).explain(true);
      const ran = withInner(steps).filter(({ rows }) => rows > 0);
      for (const [name, shows] of Object.entries(REWRITES))
        if (ran.some((step) => shows(step, ran, text))) runs.set(name, runs.get(name) + 1);
    }
    if (edgeValues) runs.delete('early aggregation');
    for (const [name, times] of runs) assert.ok(times > cases / 200, `${name} ran ${times} times`);
  });
}

/** The same for each thread that plans the query. */
function distortion(seed) {
  return (rows, pattern) => {
    let state = seed;
    for (const character of Object.values(pattern).join())
      state = (Math.imul(state ^ character.charCodeAt(0), 1103515245) + 12345) >>> 0;
    return (rows + 1) * 10 ** ((state >>> 16) % 7);
  };
}
