import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collect, datasetWith, testDatabase } from '../support/library.js';

const database = await testDatabase();
const LINE = '<urn:s> <urn:p> "x"@undefined .\n';

for (const format of ['ntriples', 'turtle']) {
  test(`an overlong language tag in ${format} is kept with a warning, unless the load is strict`, async () => {
    const dataset = await datasetWith(database);
    await assert.rejects(
      dataset.load({ content: LINE, format }, { strict: true }),
      /eight letters/,
    );
    const { warnings } = await dataset.load({ content: LINE, format });
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['invalid-language-tag'],
    );
    assert.equal(Buffer.concat(await collect(await dataset.export())).toString(), LINE);
    const { answer } = await dataset.query(
      'ASK { ?s ?p ?o FILTER(?o = STRLANG("x", "undefined")) }',
    );
    assert.equal(answer, true);
  });
}
