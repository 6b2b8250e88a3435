import { test } from 'node:test';
import { trig } from '../../olap/run.js';
import { assertSameValues } from '../../support/spark-analytics.js';
import { assertSameOutcome, datasetOf, jobOf } from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const database = await sparkDatabase();

test('connect counts individuals and earlier edges as the embedded engine does', async () => {
  const trips = trig(
    `:t :from :a ; :to :b . :u :from :a ; :to :b, "c" . :v :from :a . :a :link :b {| :by :x |} .`,
  );
  const step = { operator: 'connect', from: ':from', to: ':to', predicate: ':link' };
  await assertSameOutcome(await datasetOf(database, trips), jobOf([step]));
});

test('weighted degrees per cell are those of the embedded engine', async () => {
  const graphs = trig(':g { :a :p :b {| :w 2 |} {| :w 3 |}, :c } :h { :a :p :b {| :w 7 |} }');
  const step = {
    operator: 'degrees',
    weight: ':w',
    parallel: 'sum',
    defaultWeight: 1,
    per: 'cell',
  };
  await assertSameValues(database, graphs, [step]);
});
