import { isPossible, LAYOUT_CHOICES, nameOfLayout } from '#dist/spark/warehouse/layout.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerOf, EX, testDatabase } from '../../support/library.js';
import { assertSameRows } from '../../support/same-rows.js';
import {
  assertAwkwardAnswers,
  assertSameDataset,
  awkwardDataset,
} from '../../support/spark-layouts.js';
import { sparkDatabase, sparkFolder } from '../../support/spark.js';

const embedded = await testDatabase();
const expected = await awkwardDataset(embedded);
const { schema: schemas, partition: partitions, storage: storages } = LAYOUT_CHOICES;

const layouts = schemas.flatMap((schema) =>
  partitions.flatMap((partition) => storages.map((storage) => ({ schema, partition, storage }))),
);
for (const layout of layouts.filter(isPossible)) {
  test(`${nameOfLayout(layout)} keeps awkward terms, and gives the embedded answers`, async () => {
    const dataset = await awkwardDataset(await sparkDatabase(layout));
    assert.deepEqual(dataset.describe().layout, layout);
    await assertAwkwardAnswers(dataset, expected);
  });
}

for (const [schema, storage] of [
  ['vt', 'parquet'],
  ['pt', 'csv'],
]) {
  test(`${schema} holds more predicates than it has partitions or columns`, async () => {
    const lines = Array.from(
      { length: 900 },
      (_, i) => `<${EX}s${i % 7}> <${EX}p${i < 600 ? i % 260 : i}> "a ${i}" .`,
    );
    const both = [await sparkDatabase({ schema, storage }), embedded];
    const [actual, oracle] = await Promise.all(
      both.map((database) => database.createDataset(schema)),
    );
    for (const dataset of [actual, oracle])
      await dataset.load({ content: lines.join('\n'), format: 'ntriples' });
    await assertSameDataset(actual, oracle);
    const query = 'SELECT * { { ?s :p0 ?a ; :p700 ?b ; :p707 ?c } UNION { ?s :p1|:p70|:p899 ?d } }';
    assertSameRows(await answerOf(actual, query), await answerOf(oracle, query));
  });
}

test('a load in another layout rewrites the dataset, and one that names none keeps it', async () => {
  const warehouse = sparkFolder();
  await awkwardDataset(await sparkDatabase({ warehouse }));
  for (const layout of [{ schema: 'pt', storage: 'orc' }, {}]) {
    const dataset = (await sparkDatabase({ warehouse, ...layout })).dataset('awkward');
    await dataset.load({ content: '', format: 'nquads' });
    assert.equal(nameOfLayout(dataset.describe().layout), 'pt/subject/orc');
    assert.deepEqual(
      dataset.snapshot.tables.map(({ layout }) => layout.schema),
      ['pt'],
    );
    await assertSameDataset(dataset, expected);
  }
});
