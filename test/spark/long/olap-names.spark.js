import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exampleCube, load, quadsOf, run, trig } from '../../olap/run.js';
import { BUILD, SALES } from '../../support/defined-cube.js';
import {
  assertSameDescription,
  assertSameOutcome,
  assertSameRefusal,
  datasetOf,
  jobOf,
} from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();
const sales = await datasetOf(database, quadsOf(run(load(trig(SALES)), [BUILD]).snapshot));
const slice = (vector) => ({ operator: 'slice-dice', coordinates: [vector] });

test('an exported defined cube is described with its names and keys', () =>
  assertSameDescription(sales));

test('a job takes the names and keys of an exported defined cube', async () => {
  const toWeeks = { operator: 'merge', levels: { time: 'week' } };
  await assertSameOutcome(sales, jobOf([slice({ time: 2013, subject: ':biology' }), toWeeks]));
  await assertSameRefusal(sales, jobOf([slice({ place: 'Portlnd' })]));
});

test('steps warn of cells left behind, and of a slice without cells', async () => {
  const islet = trig('ckr:global { :islet-mon a olap:Cell ; :place :islet ; :time :monday }');
  const { dataset } = await datasetOf(database, [...exampleCube, ...islet]);
  const result = await dataset.transform(
    jobOf([
      { operator: 'merge', levels: { ':place': ':Region' } },
      { ...slice({ ':place': ':fjord' }), inherited: false },
    ]),
  );
  const codes = result.steps.map(({ warnings }) => warnings.map(({ code }) => code));
  await result.close();
  assert.deepEqual(codes, [['cells-left-behind'], ['no-cell-kept']]);
});
