import { test } from 'node:test';
import { Dice } from '../../support/naive-olap/random-cube.js';
import { byVenue, definedPapers, rollPapers } from '../../support/papers-cube.js';
import {
  ABSTRACTIONS,
  calendarCube,
  named,
  randomSales,
  rollUp,
} from '../../support/sales-cube.js';
import {
  assertSameOutcome,
  assertSameRefusal,
  datasetOf,
  jobOf,
} from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
const sales = await datasetOf(database, randomSales(new Dice(2)).quads);
const papers = await datasetOf(database, definedPapers());
const odd = await datasetOf(
  database,
  calendarCube(
    {
      m0: ':shop :sold 5e0 ; :note "a \\"b\\" \\\\ c\\n" .',
      d0: ':shop :sold 5e0, 1e0 ; :note "z" ; :staff 2 .',
      d1: ':shop :sold 5e0 ; :staff 2 .',
      d2: ':shop :sold 9e0 . :stall :sold 2e0 ; :note "b" .',
      d5: ':shop :sold 4e0 .',
    },
    ':d0 olap:directlyRollsUpTo :m1 .',
  ),
);

const sum = { property: ':sold', function: 'sum' };
const individuals = { function: 'count', as: ':shops' };
const twoSteps = (step) => jobOf([rollUp('Month', step), rollUp('Year', step)]);

const AGGREGATES = {
  aggregate: [sum, named('stddev'), named('median')],
  'replace-by-grouping': [named('avg'), named('min'), individuals],
  'group-by-properties': [sum, named('count'), named('count-distinct')],
};

for (const [name, aggregates] of Object.entries(AGGREGATES)) {
  test(`${name}: two roll-ups give the embedded engine's totals and warnings`, () =>
    assertSameOutcome(sales, twoSteps(ABSTRACTIONS[name](aggregates))));
}

test('doubles, texts and several parents give the same', () => {
  const note = { property: ':note', function: 'min', as: ':first' };
  return assertSameOutcome(odd, twoSteps(ABSTRACTIONS.aggregate([named('stddev'), note])));
});

test('an intersection, and the set meaning, give the same', () => {
  const step = ABSTRACTIONS.aggregate([sum, { ...named('sum'), distinct: true }]);
  return assertSameOutcome(odd, jobOf([rollUp('Month', step, { method: 'intersection' })]));
});

test('a result beside its values, and a merge of it, give the same', () => {
  const step = { operator: 'aggregate', ...named('sum') };
  return assertSameOutcome(
    odd,
    jobOf([step, { operator: 'merge', levels: { ':time': ':Year' } }, step]),
  );
});

test("a defined cube's facts count once, in measures too", () => {
  const step = byVenue([
    { measure: 'papers' },
    { measure: 'mean' },
    { property: ':pages', function: 'sum' },
  ]);
  return assertSameOutcome(papers, jobOf([rollPapers('field', step), rollPapers('all', step)]));
});

test('a result is not written over other values', () =>
  assertSameRefusal(odd, jobOf([{ operator: 'aggregate', ...sum, as: ':staff' }])));

test('a measure with an expression, and a roll-up without an abstraction, give the same', async () => {
  for (const step of [byVenue([{ measure: 'long' }]), rollPapers('all')])
    await assertSameOutcome(papers, jobOf([step]));
});
