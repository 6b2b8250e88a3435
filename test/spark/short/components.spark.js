import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, prefixes, testDatabase } from '../../support/library.js';
import {
  assertSameJoins,
  HOPS,
  physicalPlanOf,
  rings,
  waysOf,
} from '../../support/spark-components.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase({ partition: 'component' });
const data = rings(40, 150);
const [actual, expected] = [
  await datasetWith(database, data),
  await datasetWith(await testDatabase(), data),
];
const explain = (group) => actual.explain(`SELECT * { ${group} }`, { prefixes });

test('joins are right along edges, across a split component, and through what components share', () =>
  assertSameJoins(actual, expected));

test('a connected pattern needs no shuffle, but in the pieces of a giant component', async () => {
  assert.deepEqual(waysOf(await explain(HOPS)), [
    'within partitions: 6 of 8',
    'across partitions: 2 of 8',
  ]);
  for (const group of [`${HOPS} . ?d :volts ?v`, `${HOPS} . ?d :team :t2`]) {
    const plan = await physicalPlanOf(database, await explain(group));
    assert.match(plan, /ShuffledHashJoin.*Bucketed: true/s);
    assert.doesNotMatch(plan, /Exchange hashpartitioning/);
  }
});

test('a partition that lacks a constant or a predicate is not read', async () => {
  const anchored = await explain(':r0_0 :next ?b . ?b :next ?c');
  assert.deepEqual(waysOf(anchored), ['within partitions: 1 of 8']);
  assert.match(await physicalPlanOf(database, anchored), /SelectedBucketsCount: 1 out of 8/);
  assert.deepEqual(waysOf(await explain('?a :next :nobody')), ['within partitions: 0 of 8']);
  // The machines are half of the small components, and lie together.
  assert.match(
    waysOf(await explain('?a :volts ?v ; :next ?b')).join(),
    /^within partitions: [34] of 8$/,
  );
});
