/** Does the same loads and jobs on Spark and on the embedded engine, and compares all that comes of them. */
import assert from 'node:assert/strict';
import { statement } from '#dist/spark/connect/plans.js';
import { testDatabase } from './library.js';
import { assertSameDataset } from './spark-layouts.js';
import { sparkDatabase } from './spark.js';

const warningLines = (warnings = [], withExamples) =>
  warnings
    .map(({ example, ...rest }) => JSON.stringify(withExamples ? [rest, example] : rest))
    .sort();

const outcomeOf = (work) =>
  work.then(
    (value) => value,
    (error) => {
      if (!['invalid', 'syntax'].includes(error.code)) throw error;
      return { refusal: error.message };
    },
  );

/** Gives a function that makes a new pair of datasets. With `blockBytes`, Spark splits files that small. */
export async function bothEngines({ blockBytes, ...options } = {}) {
  const notices = [];
  const spark = await sparkDatabase({ ...options, onNotice: (notice) => notices.push(notice) });
  if (blockBytes) {
    const setting = statement(`SET spark.sql.files.maxPartitionBytes=${blockBytes}`);
    await spark.warehouse.cluster.rows(setting);
  }
  const databases = [spark, await testDatabase()];
  let count = 0;
  return async () => {
    const name = `pair${++count}`;
    for (const database of databases) await database.createDataset(name);
    const compare = async (work, examples) => {
      notices.length = 0;
      const outcomes = [];
      for (const database of databases) {
        const { added, removed, warnings, refusal } = await outcomeOf(
          work(database.dataset(name), database),
        );
        outcomes.push({ added, removed, refusal, warnings: warningLines(warnings, examples) });
      }
      assert.deepEqual(...outcomes);
      await assertSameDataset(...databases.map((database) => database.dataset(name)));
      const { refusal, warnings } = outcomes[0];
      return {
        refusal,
        codes: warnings.map((line) => /"code":"(.*?)"/.exec(line)[1]),
        notices: [...notices],
      };
    };
    return {
      datasets: () => databases.map((database) => database.dataset(name)),
      /** Without `examples`, a warning may name another case. */
      load: (sources, { examples = true, ...options } = {}) =>
        compare((dataset) => dataset.load(sources, options), examples),
      /** One step, whose result replaces the dataset. */
      step: (step) =>
        compare(async (dataset) => {
          const result = await dataset.transform({ steps: [step] }, { into: name, replace: true });
          await result.close();
          return result.steps[0];
        }, false),
      update: (update) => compare((dataset) => dataset.update(update), false),
    };
  };
}
