// QUADCUBE_RANDOM_QUERIES sets how many run on each dataset, and QUADCUBE_SEED the first dataset.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerOf } from '../../support/library.js';
import { randomCases, sameAnswers } from '../../support/random-query.js';
import { sharedDatasets } from '../../support/spark-datasets.js';

const count = Number(process.env.QUADCUBE_RANDOM_QUERIES ?? 18);
const first = Number(process.env.QUADCUBE_SEED ?? 1);

const SETTINGS = [
  { schema: 'vt' },
  { schema: 'pt' },
  { schema: 'vt', unionDefaultGraph: true },
  { schema: 'pt', planner: 'written' },
  { schema: 'st' },
  { schema: 'pt', unionDefaultGraph: true },
  { schema: 'vt', partition: 'component' },
];

for (const [i, { schema, partition, planner, unionDefaultGraph = false }] of SETTINGS.entries()) {
  const datasetOf = await sharedDatasets(`random-${i}`, { schema, partition, unionDefaultGraph });
  let seed = (first + i) * 100;
  while (randomCases(seed).next().value.union !== unionDefaultGraph) seed++;
  const cases = randomCases(seed);

  for (let n = 1; n <= count; n++) {
    const { nquads, text, expected } = cases.next().value;
    test(`query ${n} of seed ${seed} on ${schema}${partition ? ` by ${partition}` : ''} agrees with the naive evaluator`, async () => {
      const dataset = await datasetOf([{ source: { content: nquads, format: 'nquads' } }]);
      const actual = await answerOf(dataset, text, { planner }).catch((error) => error);
      const show = (answer) => answer.stack ?? JSON.stringify(answer).replaceAll('},', '},\n');
      const report = [
        nquads,
        text,
        'expected',
        show(expected.rows ?? expected.value),
        'actual',
        show(actual),
      ];
      assert.ok(!(actual instanceof Error) && sameAnswers(expected, actual), report.join('\n'));
    });
  }
}
