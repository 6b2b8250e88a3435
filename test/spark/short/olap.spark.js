import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exampleCube, exampleJobs, trig } from '../../olap/run.js';
import {
  assertSameDescription,
  assertSameOutcome,
  assertSameRefusal,
  datasetOf,
  embeddedOutcome,
  jobOf,
} from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
const example = await datasetOf(database, exampleCube);

test('the cube is described as by the embedded engine', () => assertSameDescription(example));

for (const [name, job] of exampleJobs.filter(([own]) =>
  ['group-by-properties', 'reify'].includes(own),
)) {
  test(`the example job ${name} gives what the embedded engine gives`, () =>
    assertSameOutcome(example, job));
}

test('a merge warns of equal numbers, and of graphs that belong to no cell', async () => {
  const more = trig(`:fjord-mon-mod { :a :n 7 } :tundra-mon-mod { :a :n 7 }
    :stray { :a :b :c } <urn:quadcube:validation> { :a :b :c }`);
  const source = await datasetOf(database, [...exampleCube, ...more]);
  const job = jobOf([{ operator: 'merge', levels: { ':place': ':Region' } }]);
  const { warnings } = embeddedOutcome(source.quads, job);
  assert.match(warnings.join(), /equal-numbers-merged.*graphs-skipped 1/);
  await assertSameOutcome(source, job);
});

test('an unknown level is refused with the nearest names', () =>
  assertSameRefusal(example, jobOf([{ operator: 'merge', levels: { ':place': ':Regio' } }])));
