import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCube } from '../support/naive-olap/cube.js';
import { Dice } from '../support/naive-olap/random-cube.js';
import {
  ABSTRACTIONS,
  calendarCube,
  named,
  NAIVE_FUNCTIONS,
  randomSales,
  rollUp,
  salesByYear,
} from '../support/sales-cube.js';
import { EX, lines, load, quadsOf, run } from './run.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 6);

const numberOf = (term) => Number(term.split('"')[1]);
const sum = { property: ':sold', function: 'sum' };
const summing = { operator: 'aggregate', ...sum };
const toMonths = { operator: 'merge', levels: { ':time': ':Month' } };

function outcome(quads, steps, parts) {
  const { snapshot, warnings } = run(load(quads), steps, parts);
  const result = quadsOf(snapshot);
  const values = (name) =>
    result
      .filter(([, p]) => p === `<${EX}${name}>`)
      .map(([, , o]) => numberOf(o))
      .sort((a, b) => a - b);
  return { quads: result, values, warnings, codes: warnings.map(({ code }) => code) };
}

const shop = (amount) => `:shop a :Shop ; :chain :acme ; :sold ${amount} .`;
const fourDays = calendarCube({ d0: shop(5), d1: shop(5), d2: shop(2), d3: shop(12) });

for (const [name, abstraction] of Object.entries(ABSTRACTIONS)) {
  test(`${name}: equal sales on several days all count, unless "distinct" says otherwise`, () => {
    const total = (step) => {
      const { values, codes } = outcome(fourDays, [step]);
      return [...values('sold'), ...codes];
    };
    const plain = abstraction([sum]);
    assert.deepEqual(total(rollUp('Year', plain)), [24, 'repeated-values']);
    assert.deepEqual(total(rollUp('Year', plain, { distinct: false })), [24]);
    assert.deepEqual(total(rollUp('Year', plain, { distinct: true })), [19]);
    assert.deepEqual(total(rollUp('Year', { ...plain, distinct: true })), [19]);
    assert.deepEqual(total(rollUp('Year', abstraction([{ ...sum, distinct: true }]))), [19]);
    assert.deepEqual(total(rollUp('Year', abstraction([{ ...sum, function: 'max' }]))), [12]);
  });

  const isGrouping = name !== 'aggregate';
  const individuals = isGrouping ? [{ function: 'count', as: ':shops' }] : [];
  const combinable = ['sum', 'count', 'avg', 'min', 'max', 'stddev'];

  test(`${name}: the totals of random cubes are those of their sales`, () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { sales, quads } = randomSales(new Dice(seed));
      const all = [...Object.keys(NAIVE_FUNCTIONS).map(named), ...individuals];
      const result = outcome(quads, [rollUp('Year', abstraction(all))], 1 + (seed % 3)).quads;
      const { cells } = readCube(result);
      const yearOf = (graph) => cells.find(({ module }) => module === graph).at[`<${EX}time>`];
      const line = (year, number) => `${year} ${(number + 100).toFixed(9)}`;
      const found = (property) =>
        result
          .filter(([, p]) => p === `<${EX}${property}>`)
          .map(([, , o, g]) => line(yearOf(g), numberOf(o)));
      const wanted = (compute) =>
        salesByYear(sales, isGrouping)
          .map(({ year, own }) => line(`<${EX}${year}>`, compute(own)))
          .filter((text) => !text.includes('NaN'));
      for (const [property, compute] of Object.entries(NAIVE_FUNCTIONS)) {
        const expected = wanted((own) => compute(own.map(({ amount }) => Number(amount))));
        assert.deepEqual(found(property).sort(), expected.sort(), `seed ${seed}: ${property}`);
      }
      const shops = wanted((own) => new Set(own.map((sale) => sale.shop)).size);
      assert.deepEqual(found('shops').sort(), isGrouping ? shops.sort() : [], `seed ${seed}`);
      assert.deepEqual(found('sold'), []);
    }
  });

  test(`${name}: two steps give the very quads of one`, () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { quads } = randomSales(new Dice(seed));
      const inPlace = [
        [],
        [sum],
        [{ ...sum, function: 'min' }],
        [{ ...named('avg'), as: ':sold' }],
      ][seed % 4];
      const step = abstraction([...combinable.map(named), ...individuals, ...inPlace]);
      const after = (steps) => lines(outcome(quads, steps, 1 + (seed % 3)).quads);
      const direct = after([rollUp('Ever', step)]);
      assert.deepEqual(
        after(['Month', 'Year', 'Ever'].map((to) => rollUp(to, step))),
        direct,
        `seed ${seed}`,
      );
      assert.deepEqual(after([rollUp('Ever', step), rollUp('Ever', step)]), direct, `seed ${seed}`);
    }
  });

  test(`${name}: results with "as" survive a plain merge between two roll-ups`, () => {
    const equalMonths = calendarCube({ d0: shop(1), d1: shop(2), d2: shop(1), d3: shop(2) });
    const step = abstraction(combinable.map(named));
    const merge = { operator: 'merge', levels: { ':time': ':Year' } };
    const { values } = outcome(equalMonths, [rollUp('Month', step), merge, rollUp('Ever', step)]);
    assert.deepEqual(combinable.flatMap(values), [6, 4, 1.5, 1, 2, Math.sqrt(1 / 3)]);
  });
}

test('a deviation of doubles keeps its digits far from zero, in two steps', () => {
  const amounts = [1, 2, 3, 6].map((n, i) => [`d${i}`, shop(`${1e9 + n}e0`)]);
  const step = ABSTRACTIONS.aggregate([named('stddev')]);
  const steps = [rollUp('Month', step), rollUp('Year', step)];
  const { values } = outcome(calendarCube(Object.fromEntries(amounts)), steps);
  assert.deepEqual(values('stddev'), [Math.sqrt(14 / 3)]);
});

test("a target's own triples count, and an intersection counts what it keeps once for each cell", () => {
  const cube = calendarCube({ m0: shop('5, 1'), d0: shop('5, 1, 7'), d1: shop(5) });
  const total = (method) => outcome(cube, [rollUp('Month', summing, { method })]).values('sold');
  assert.deepEqual([total('union'), total('intersection')], [[24], [16]]);
});

test('inferred modules are merged as sets, and add nothing to a total', () => {
  const inferred = calendarCube({ d0: shop(5), d1: shop(5) }).flatMap(([s, p, o, g]) =>
    p === `<${EX}sold>`
      ? [
          [s, p, o, g],
          [s, p, o, g.replace('-mod', '-inf')],
        ]
      : [[s, p, o, g]],
  );
  assert.deepEqual(outcome(inferred, [rollUp('Month', summing)]).values('sold'), [5, 10]);
});

test('a cell under several parents counts in each, with a warning', () => {
  const cube = calendarCube({ d0: shop(3), d2: shop(4) }, ':d0 olap:directlyRollsUpTo :m1 .');
  const { values, warnings } = outcome(cube, [rollUp('Month', summing)], 2);
  assert.deepEqual(values('sold'), [3, 7]);
  const [{ code, count, example }, ...others] = warnings;
  assert.deepEqual([code, count, example, others], ['several-parents', 1, `<${EX}d0-cell>`, []]);
  assert.deepEqual(outcome(cube, [rollUp('Year', summing)]).values('sold'), [7]);
});

test('a partial result under several parents still counts once further up', () => {
  const cube = calendarCube({ d0: shop(3), d4: shop(4) }, ':m0 olap:directlyRollsUpTo :y1 .');
  const step = ABSTRACTIONS.aggregate([named('sum')]);
  const { values, codes } = outcome(
    cube,
    ['Month', 'Year', 'Ever'].map((to) => rollUp(to, step)),
  );
  assert.deepEqual([values('sum'), codes], [[7], []]);
});

test('equal numbers of a subject that the abstraction passes over are warned of', () => {
  const { values, codes } = outcome(fourDays, [rollUp('Year', { ...summing, class: ':Stall' })]);
  assert.deepEqual([values('sold'), codes], [[2, 5, 12], ['equal-numbers-merged']]);
});

test('a second roll-up drops a median, with a warning, and a third does not bring it back', () => {
  const cube = calendarCube({ d0: shop(1), d1: shop(2), d2: shop(9), y1: shop(4) });
  const step = ABSTRACTIONS.aggregate([named('median'), named('count')]);
  const after = (...levels) =>
    outcome(
      cube,
      levels.map((to) => rollUp(to, step)),
    );
  assert.deepEqual(after('Month').values('median'), [1.5, 9]);
  const second = after('Month', 'Ever');
  assert.deepEqual(
    [second.values('median'), second.values('count'), second.codes],
    [[], [4], ['measure-dropped']],
  );
  assert.deepEqual(after('Month', 'Year', 'Ever').values('median'), []);
});

test('an average of averages warns, within a job or where partial results show it', () => {
  const average = (more) => ({ ...summing, function: 'avg', distinct: false, ...more });
  const twice = outcome(fourDays, [rollUp('Month', average()), rollUp('Year', average())]);
  assert.deepEqual(twice.codes, ['aggregate-of-aggregates']);
  const months = outcome(fourDays, [rollUp('Month', average({ as: ':mean' }))]).quads;
  const again = outcome(months, [rollUp('Year', average({ property: ':mean' }))]);
  assert.deepEqual(again.codes, ['aggregate-of-aggregates']);
});

test('"aggregate" by itself keeps the values beside a result with "as", and they do not count twice', () => {
  const cube = calendarCube({ d0: shop('1, 2'), d1: shop('1, 2') });
  const total = { operator: 'aggregate', ...named('sum') };
  const daily = outcome(cube, [total, { operator: 'aggregate', ...named('max') }]);
  assert.deepEqual(['sold', 'sum', 'max'].map(daily.values), [
    [1, 1, 2, 2],
    [3, 3],
    [2, 2],
  ]);
  assert.deepEqual(outcome(daily.quads, [rollUp('Month', total)]).values('sum'), [6]);
  assert.deepEqual(outcome(daily.quads, [toMonths, total]).values('sum'), [6]);
});

test('an aggregate that can have no effect warns', () => {
  assert.deepEqual(outcome(fourDays, [{ ...summing, property: ':soled' }]).codes, [
    'unused-aggregate',
  ]);
  const step = { ...ABSTRACTIONS['replace-by-grouping']([sum]), properties: [':other'] };
  assert.deepEqual(outcome(fourDays, [step]).codes, ['unused-aggregate']);
});

const both = ABSTRACTIONS.aggregate([sum, named('avg')]);
const grouping = ABSTRACTIONS['replace-by-grouping'];
const REFUSED = [
  [[{ ...summing, as: ':chain' }], /shop> already has a <\S+chain> that this aggregate did not/],
  [[rollUp('Month', both), rollUp('Year', both, { method: 'intersection' })], /cannot combine/],
  [
    [rollUp('Month', both), { ...toMonths, levels: { ':time': ':Year' } }, both],
    /cannot be told apart/,
  ],
  [[{ operator: 'aggregate', function: 'count', as: ':n' }], /"property": It is required/],
  [[{ operator: 'aggregate', property: ':sold' }], /"function": It is required/],
  [[{ ...summing, aggregates: [sum] }], /"property": It cannot be given with "aggregates"/],
  [[{ ...summing, distinct: true }], /"distinct": Unknown key/],
  [[{ operator: 'aggregate', measure: 'sales' }], /The cube has no definition/],
  [[grouping([{ function: 'count' }])], /"aggregates\[0\].as": It is required/],
  [[grouping([{ measure: 'sales', function: 'sum' }])], /cannot be given with "measure"/],
  [
    [grouping([named('sum'), { ...sum, property: ':sum', as: ':more' }])],
    /Another aggregate reads/,
  ],
];

test('aggregates that would lose or mix up values are refused', () => {
  const ragged = calendarCube({ d0: shop(1), d1: shop(2), d5: shop(9) });
  for (const [steps, message] of REFUSED)
    assert.throws(() => outcome(ragged, steps), { code: 'invalid', message });
});
