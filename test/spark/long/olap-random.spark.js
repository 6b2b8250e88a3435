import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lines } from '../../olap/run.js';
import { collect, rowOfQuad } from '../../support/library.js';
import { inGraphs, readCube } from '../../support/naive-olap/cube.js';
import { randomNetwork, randomNetworkStep } from '../../support/naive-olap/random-network.js';
import { Dice, randomCube } from '../../support/naive-olap/random-cube.js';
import {
  assertSameDescription,
  assertSameOutcome,
  datasetOf,
  embeddedOutcome,
} from '../../support/spark-olap.js';
import { sparkDatabase } from '../../support/spark.js';
import { literalParts } from '../../support/terms.js';

const FIRST_SEED = Number(process.env.QUADCUBE_TEST_FIRST_SEED ?? 1);
const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 4);

/** Every cube gets each of these jobs. */
const JOBS = [
  ['infer'],
  ['replace-by-grouping', 'slice-dice'],
  ['group-by-properties', 'merge', 'aggregate'],
  ['pivot', 'reify'],
  ['roll-up'],
];

/** And each of these, once its edges have annotations. */
const NETWORK_JOBS = [
  ['connect', 'roll-up with weights'],
  ['weights', 'roll-up with connect'],
];

/** Most random steps select nothing, which is too little to spend Spark's time on. */
const ATTEMPTS = 10;

/** The step as a user writes it. */
const asJson = (step) =>
  JSON.parse(JSON.stringify(step), (_, value) => {
    if (typeof value !== 'string' || !value.startsWith('"')) return value;
    const { lexical, datatype } = literalParts(value);
    return { value: lexical, datatype };
  });

/** Steps that each change something. The last may be one that is refused. */
function randomJob(dice, quads, operators) {
  const steps = [];
  for (const operator of operators) {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const drawn = randomNetworkStep(dice, quads, operator);
      if (!drawn) break;
      const step = asJson(drawn);
      try {
        const outcome = embeddedOutcome(quads, { steps: [step] });
        if (outcome.counts[0].added + outcome.counts[0].removed === 0) continue;
        ({ quads } = outcome);
      } catch (error) {
        if (error.code !== 'invalid') throw error;
        return { steps: [...steps, step], refusal: error.message };
      }
      steps.push(step);
      break;
    }
  }
  return { steps };
}

const database = await sparkDatabase();

for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
  let loading;
  const loaded = () => (loading ??= datasetOf(database, randomCube(new Dice(seed))));

  test(`cube ${seed}: its description and a cell's knowledge are the embedded ones`, async () => {
    const source = await loaded();
    await assertSameDescription(source);
    const { cells, covering, knowledgeOf } = readCube(source.quads);
    const [cell] = cells.toSorted((a, b) => covering(b).length - covering(a).length);
    if (!cell) return;
    const result = await source.dataset.query('CONSTRUCT WHERE { ?s ?p ?o }', {
      cell: cell.iri.slice(1, -1),
    });
    const known = (await collect(result.quads)).map((quad) => Object.values(rowOfQuad(quad)));
    const expected = inGraphs(source.quads, knowledgeOf(cell.module)).map((quad) =>
      quad.slice(0, 3),
    );
    assert.deepEqual(lines(known), lines(expected));
  });

  let annotating;
  const annotated = () => (annotating ??= datasetOf(database, randomNetwork(new Dice(seed))));

  [...JOBS, ...NETWORK_JOBS].forEach((operators, i) => {
    test(`cube ${seed}: ${operators.join(', ')} as on the embedded engine`, async (t) => {
      const source = await (i < JOBS.length ? loaded : annotated)();
      const dice = new Dice(seed * 100 + i);
      const { steps, refusal } = randomJob(dice, source.quads.toSorted(), operators);
      if (steps.length === 0) return t.skip('These operators find nothing to change in this cube.');
      if (!refusal) return assertSameOutcome(source, { steps }, `seed ${seed}`);
      // Of several values that are no numbers, either back end may name any.
      const [reason] = refusal.replace('Step 1', `Step ${steps.length}`).split(', but ');
      await assert.rejects(source.dataset.transform({ steps }), ({ code, message }) => {
        assert.deepEqual([code, message.split(', but ')[0]], ['invalid', reason]);
        return true;
      });
    });
  });
}
