/** Random jobs with `connect` and `weights` are in olap-random.spark.js. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { load, quadsOf, run, trig } from '../../olap/run.js';
import {
  assertLinks,
  CONNECT,
  duckdbLinks,
  rollUpTo,
  ZONES,
} from '../../support/flight-networks.js';
import { Dice } from '../../support/naive-olap/random-cube.js';
import { randomNetwork, WEIGHT } from '../../support/naive-olap/random-network.js';
import { assertSameValues, bothEngines } from '../../support/spark-analytics.js';
import { assertSameOutcome, datasetOf, jobOf } from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';

const FIRST_SEED = Number(process.env.QUADCUBE_TEST_FIRST_SEED ?? 1);
const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 2);
const database = await sparkDatabase();

for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
  test(`network ${seed}: analytics with weights and per cell are the embedded ones`, async () => {
    const dice = new Dice(seed);
    const properties = [':p', ':q', ':r'];
    const parallel = dice.pick(['sum', 'min', 'max']);
    const weighed = { properties, weight: WEIGHT, parallel, defaultWeight: dice.pick([1, 0.5]) };
    const per = seed % 2 ? 'cell' : undefined;
    await assertSameValues(database, randomNetwork(dice), [
      { operator: 'degrees', direction: dice.pick(['in', 'out', 'both']), ...weighed, per },
      { operator: 'pagerank', damping: 0.3, tolerance: 1e-4, ...weighed, per },
      { operator: 'shortest-paths', from: ':a', directed: dice.chance(50), ...weighed, per },
      { operator: per ? 'components' : 'triangles', properties, per: 'cell' },
    ]);
  });
}

test('bad weights are refused in the same words', async () => {
  const agree = await bothEngines(database, trig(':a :p :b {| :w -1 ; :x "a b" ; :y 1, 2 |} .'));
  for (const weight of [':w', ':x', ':y', ':z'])
    assert.equal(await agree({ operator: 'degrees', weight }), 'refused');
});

test("a defined cube's fact in several cells counts once, and a median is dropped in a second step", async () => {
  const facts = trig(`:t a :Trip ; :tag :x, :y ; :from :a ; :to :b ; :late 1 . :b :in :B .
    :u a :Trip ; :tag :x ; :from :a ; :to :b ; :late 4.5, 8 .`);
  const definition = {
    facts: { class: '<http://example.org/Trip>' },
    dimensions: { tag: { levels: { tag: '<http://example.org/tag>' } } },
  };
  const built = quadsOf(run(load(facts), [{ operator: 'build-cube', definition }]).snapshot);
  const aggregates = ['median', 'stddev'].map((name) => ({
    property: ':late',
    function: name,
    as: `:${name}`,
  }));
  const connect = { operator: 'connect', from: ':from', to: ':to', predicate: ':link', aggregates };
  const steps = [
    connect,
    { operator: 'roll-up', levels: { tag: 'all' }, abstraction: connect },
    { operator: 'replace-by-grouping', groupingProperty: ':in' },
  ];
  await assertSameOutcome(await datasetOf(database, built), jobOf(steps));
});

test('an edge list loads with its weights', async () => {
  const dataset = await database.createDataset('list');
  const list = { name: 'edges.csv', content: 'src,dst,km\na,b,2\na,b,2\n' };
  await dataset.load(list, { format: 'edge-list', base: 'urn:' });
  const { answer } = await dataset.query(
    'ASK { { SELECT (SUM(?km) AS ?all) { <urn:a> <urn:edge> <urn:b> {| <urn:km> ?km |} } } FILTER(?all = 4) }',
  );
  assert.equal(answer, true);
});

test("the flights' network of time zones has DuckDB's figures", async () => {
  const file = (name) =>
    fileURLToPath(new URL(`../../../examples/flights/${name}`, import.meta.url));
  const dataset = await database.createDataset('flights');
  await dataset.load([], { cube: file('cube.yaml') });
  const expected = await duckdbLinks(file('flights.csv'), file('airports.csv'), true);
  await assertLinks(dataset, [rollUpTo('all', CONNECT), ZONES], expected);
});
