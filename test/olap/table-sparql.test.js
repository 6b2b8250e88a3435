import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertExplained, oxigraphCopy } from '../support/explained-tables.js';
import { collect, datasetWith, testDatabase } from '../support/library.js';
import { levelsOf, randomCube, randomTable, sourcesOf } from '../support/random-cubes.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 6);
const FIRST = Number(process.env.FIRST ?? 0);
const database = await testDatabase();

/** Whether the table has an answer. If it is refused, so is its query, in the same words. */
async function agrees(dataset, request, store) {
  const refusal = await dataset.table(request).then(
    async ({ solutions }) => void (await collect(solutions)),
    (error) => error,
  );
  if (refusal) await assert.rejects(dataset.explainTable(request), { code: refusal.code, message: refusal.message });
  else await assertExplained(dataset, request, store);
  return !refusal;
}

/** Oxigraph's integers have 64 bits, and its decimals 18 places. */
const fitsOxigraph = ({ rows }) => !/\d{16}/.test(JSON.stringify(rows.sales.map(({ units, price }) => [units, price])));

for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
  test(`tables of random cube ${seed} agree with their SPARQL, also merged and rolled up`, async () => {
    const cube = randomCube(seed);
    const { dice } = cube;
    const dataset = await datasetWith(database);
    await dataset.load(sourcesOf(cube), { cube: cube.definition });
    let answered = 0;
    const ask = async (count, options) => {
      const store = fitsOxigraph(cube) ? await oxigraphCopy(dataset) : undefined;
      for (let i = 0; i < count; i++) {
        const request = { ...randomTable(cube, options), labels: dice.chance(25) };
        const listing = { facts: true, where: request.where, limit: request.limit };
        answered += await agrees(dataset, dice.chance(10) ? listing : request, store);
      }
    };
    await ask(6);

    const levels = levelsOf(cube);
    const [name, own] = dice.pick(Object.entries(levels));
    const place = dice.below(own.length);
    levels[name] = own.slice(place);
    await dataset.run({ steps: [{ operator: 'merge', levels: { [name]: own[place] } }] });
    await ask(2, { levels });
    await dataset.run({ steps: [{ operator: 'roll-up', levels: { [name]: own[place] } }] });
    await ask(4, { levels, definedOnly: true });
    assert.ok(answered > 0);
  });
}
