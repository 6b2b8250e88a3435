/** Tables of random cubes, also after operators, against the embedded engine. */
import { test } from 'node:test';
import * as handWritten from '../../support/hand-written-cubes.js';
import { datasetWith } from '../../support/library.js';
import { Dice } from '../../support/naive-olap/random-cube.js';
import { randomCube, randomTable, sourcesOf } from '../../support/random-cubes.js';
import { levelsOf } from '../../support/random-tables.js';
import {
  afterBoth,
  assertSameTable,
  embeddedDatabase as embedded,
  onBoth,
  withoutFloatingOrder,
} from '../../support/spark-tables.js';

const CUBES = Number(process.env.QUADCUBE_RANDOM_CUBES ?? 6);
const FIRST = Number(process.env.QUADCUBE_FIRST_CUBE ?? 0);

async function checkSome(cube, both, count, options) {
  for (let i = 0; i < count; i++) {
    const request = withoutFloatingOrder(randomTable(cube, options), cube.definition);
    await assertSameTable(both, request, `Cube ${cube.seed}`);
  }
}

for (let seed = FIRST; seed < FIRST + CUBES; seed++) {
  test(`defined cube ${seed} gives the same tables, also rolled up once and twice`, async () => {
    const cube = randomCube(seed);
    const dataset = await embedded.createDataset(`defined${seed}`);
    await dataset.load(sourcesOf(cube), { cube: cube.definition });
    let both = await onBoth(dataset);
    await checkSome(cube, both, 5);
    await assertSameTable(both, { facts: true, where: randomTable(cube).where });
    await assertSameTable(both, { cells: true, where: randomTable(cube).where, offset: 1 });

    const left = levelsOf(cube);
    for (let step = 0; step < 2; step++) {
      const levels = {};
      for (const name of cube.dice.some(Object.keys(left), 1, 4)) {
        const level = (levels[name] = cube.dice.pick([...left[name], 'all']));
        const above = level === 'all' ? [] : left[name].slice(left[name].indexOf(level));
        left[name] = level === 'week' ? [level] : above;
      }
      both = await afterBoth(both, { operator: 'roll-up', levels });
      await checkSome(cube, both, 2, { levels: left, definedOnly: true });
      await checkSome(cube, both, 1, { definedOnly: true });
    }
  });

  test(`hand-written cube ${seed} gives the same tables`, async () => {
    const dice = new Dice(seed);
    const cube = handWritten.randomCube(dice);
    const dataset = await datasetWith(embedded, handWritten.trigOf(cube));
    const steps = [{ operator: 'infer' }];
    const both = await onBoth(cube.isInferred ? await dataset.transform({ steps }) : dataset);
    const request = () => handWritten.requestOf(handWritten.randomRequest(dice, cube));
    for (let i = 0; i < 3; i++) await assertSameTable(both, request(), `Cube ${seed}`);
    await assertSameTable(both, { ...request(), measures: [] });
    await assertSameTable(both, { facts: true, where: request().where, order: ['-value'] });
    const { where, measures } = request();
    await assertSameTable(both, { cells: true, where, measures, limit: 4, offset: 1 });
    await assertSameTable(both, {
      facts: true,
      where,
      measures: [
        { function: 'count', pattern: '?s :sold ?v', per: dice.pick(['cell', 'solution']) },
      ],
    });
  });
}
