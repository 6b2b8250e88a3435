/** The random oracle on real workers, with thresholds so low that a few dozen quads take every path. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Snapshot } from '#dist/store/snapshot.js';
import { setClockRate, SLOW } from '../support/clock.js';
import { answerOf, testDatabase } from '../support/library.js';
import { Dice, lineOf } from '../support/random-query-data.js';
import { randomCases, sameAnswers } from '../support/random-query.js';
import { setThresholds, TINY } from '../support/thresholds.js';

const DATASETS = Number(process.env.QUADCUBE_RANDOM_DATASETS ?? 8);
const QUERIES = 15;

setThresholds(TINY);
const database = await testDatabase({ workers: 2 });

const data = (quads) =>
  quads
    .map(({ subject, predicate, object, graph }) => {
      const triple = `${subject} ${predicate} ${object} .`;
      return graph ? `GRAPH ${graph} { ${triple} }` : triple;
    })
    .join('\n');

test('random queries agree with the naive evaluator, between writes that change nothing', async (t) => {
  setClockRate(t, SLOW);
  const { mock } = t.mock.method(database.dataset().engine.pool, 'run');
  const met = new Set();
  for (let seed = 1; seed <= DATASETS; seed++) {
    const [cases, dice] = [randomCases(seed), new Dice(seed)];
    const { quads, union } = cases.next().value;
    const dataset = await database.createDataset(`random${seed}`);
    // These come first, so that all ids change when their terms are given up.
    const spares = Array.from({ length: 40 }, (_, i) => `<urn:spare${i}> <urn:spare> "${i}" .\n`);
    await dataset.load({ content: [...spares, ...quads.map(lineOf)].join(''), format: 'nquads' });
    for (let i = 0; i < spares.length; i += 10)
      await dataset.update(`DELETE DATA { ${spares.slice(i, i + 10).join('')} }`);
    const named = quads.filter((quad) => !lineOf(quad).includes('_:'));

    for (let i = 0; i < QUERIES; i++) {
      if (i % 3 === 0 && named.length > 0) {
        const some = data(dice.several(1, 2, () => dice.pick(named)));
        await dataset.update(`DELETE DATA { ${some} }`);
        await dataset.update(`INSERT DATA { ${some} }`);
      }
      const { text, expected } = cases.next().value;
      if (dataset.snapshot.delta) met.add('delta');
      if (new Snapshot(dataset.snapshot).dictionary.find('<urn:spare0>') === 0)
        met.add('compaction');
      const actual = await answerOf(dataset, text, { unionDefaultGraph: union });
      assert.ok(sameAnswers(expected, actual), `seed ${seed}\n${text}`);
      for (const { name } of dataset.describe().indexes) met.add(name);
    }
  }
  for (const call of mock.calls) met.add(call.arguments[0]);
  const indexes = ['key-directory', 'graph-order', 'term-index', 'object-kinds'];
  for (const path of ['delta', 'fold', 'compaction', 'help', ...indexes])
    assert.ok(met.has(path), `no query met ${path}`);
});
