import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { tableReader } from '../../support/read-table.js';

const read = tableReader();
const runs = { seed: 20_240_131, numRuns: Number(process.env.QUADCUBE_FUZZ_RUNS ?? 40) };

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((some) => some.join(''));

test('random texts are split as csv-parse splits them, whatever the chunks', async () => {
  const cell = textOf('x', 'é', '😀', ',', ';', '|', '"', '""', '\n', ' ');
  const files = fc.record({
    rows: fc.array(fc.tuple(cell, cell, cell), { maxLength: 25 }),
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
    chunkBytes: fc.integer({ min: 1, max: 80 }),
  });
  const property = fc.asyncProperty(
    files,
    async ({ rows, delimiter, lineEnd, quoted, chunkBytes }) => {
      const records = [['a', 'b', 'c', 'n'], ...rows.map((row, i) => [...row, 1000 + i])];
      const text = stringify(records, {
        delimiter,
        record_delimiter: lineEnd,
        quoted,
        quoted_match: '\n',
      });
      const expected = parse(text, { delimiter, from: 2 }).map((row) =>
        row.map((one) => one.trim() || null),
      );
      const [whole, cut] = [await read(text), await read(text, {}, { chunkBytes })];
      assert.deepEqual([whole.rows, whole.codes], [expected, []]);
      assert.deepEqual(cut.table, whole.table);
    },
  );
  await fc.assert(property, runs);
});

test('malformed text gives one outcome, whatever the chunks', async () => {
  const lines = fc.array(textOf('x', '1', '\t', ',', '"', '"', ' ', '\r', '\n'), { maxLength: 8 });
  const outcome = (text, chunkBytes) =>
    read(text, {}, { chunkBytes }).then(
      ({ table }) => table,
      (error) => (assert.equal(error.name, 'QuadcubeError', error.stack), error.message),
    );
  const separators = fc.constantFrom(',', '\t');
  const sizes = fc.integer({ min: 1, max: 12 });
  const property = fc.asyncProperty(lines, separators, sizes, async (some, separator, size) => {
    const text = [[...'abcde'].join(separator), ...some].join('\n');
    assert.deepEqual(await outcome(text, size), await outcome(text));
  });
  await fc.assert(property, runs);
});

test('amounts as Intl writes them for a country are read exactly', async () => {
  const locales = fc.constantFrom(
    'en-US',
    'en-IN',
    'de-DE',
    'de-CH',
    'fr-FR',
    'pt-BR',
    'sv-SE',
    'nl-NL',
  );
  const styles = fc.constantFrom(
    { minimumFractionDigits: 2 },
    { style: 'currency', currency: 'EUR' },
    { style: 'currency', currency: 'GBP', currencyDisplay: 'code' },
    { style: 'currency', currency: 'USD', currencySign: 'accounting' },
  );
  const amounts = fc.array(fc.integer({ min: -1e11, max: 1e11 }), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(locales, styles, amounts, async (locale, style, cents) => {
    const { format } = new Intl.NumberFormat(locale, style);
    const { rows } = await read(`k;v\n${cents.map((one) => `r;${format(one / 100)}\n`).join('')}`);
    assert.deepEqual(
      rows,
      cents.map((one) => ['r', String(one / 100)]),
    );
  });
  await fc.assert(property, runs);
});
