import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import { openDatabase } from 'quadcube';
import { tableReader } from '../../support/read-table.js';

const read = tableReader();
const folder = mkdtempSync(join(tmpdir(), 'quadcube-'));
const duckdb = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
after(() => rmSync(folder, { recursive: true }));

async function written(query, options = 'FORMAT parquet') {
  const path = join(folder, 'file');
  await duckdb.run(`COPY (${query}) TO '${path}' (${options})`);
  return readFileSync(path);
}

const readParquet = (bytes, settings, options) =>
  read(bytes, settings, { format: 'parquet', ...options });

test('every type of Parquet is read exactly', async () => {
  const cases = [
    ['(-9223372036854775807)::BIGINT', 'integer', '-9223372036854775807'],
    ['18446744073709551615::UBIGINT', 'integer', '18446744073709551615'],
    ['4294967295::UINTEGER', 'integer', '4294967295'],
    ['(-5)::TINYINT', 'integer', '-5'],
    ['(-1.50)::DECIMAL(4, 2)', 'decimal', '-1.5'],
    [`'123456789012345.678'::DECIMAL(18, 3)`, 'decimal', '123456789012345.678'],
    [
      `'-12345678901234567890.000000001'::DECIMAL(38, 9)`,
      'decimal',
      '-12345678901234567890.000000001',
    ],
    ['0.1::FLOAT', 'double', '1.0E-1'],
    [`'-inf'::DOUBLE`, 'double', '-INF'],
    [`'nan'::DOUBLE`, 'double', null],
    ['true', 'boolean', 'true'],
    [`DATE '0987-02-28'`, 'date', '0987-02-28'],
    [`TIMESTAMP '1969-12-31 23:59:59.999999'`, 'dateTime', '1969-12-31T23:59:59.999999'],
    [`TIMESTAMP_MS '2021-03-04 05:06:07.5'`, 'dateTime', '2021-03-04T05:06:07.5'],
    [`TIMESTAMP_NS '2021-03-04 05:06:07.123456789'`, 'dateTime', '2021-03-04T05:06:07.123456789'],
    [`TIMESTAMPTZ '2021-03-04 05:06:07+02'`, 'dateTime', '2021-03-04T03:06:07Z'],
    [`TIME '05:06:07.25'`, 'string', '05:06:07.25'],
    [
      `UUID '123e4567-e89b-12d3-a456-426614174000'`,
      'string',
      '123e4567-e89b-12d3-a456-426614174000',
    ],
    [`'Köln'`, 'string', 'Köln'],
    [`'12'`, 'string', '12'],
    [`''`, 'string', null],
    ['NULL::INTEGER', 'integer', null],
  ];
  const columns = cases.map(([sql], i) => `${sql} AS "c.${i}"`);
  const { types, rows, codes } = await readParquet(await written(`SELECT ${columns.join(', ')}`));
  const found = cases.map(([sql], i) => [sql, types[i], rows[0][i]]);
  assert.deepEqual([found, codes], [cases, []]);
});

test('row groups in any compression give the table that the CSV file gives', async () => {
  const query = `SELECT i, CASE WHEN i % 7 > 0 THEN (i % 90 / 4)::DECIMAL(9, 2) END AS price, i % 3 = 0 AS paid,
    'shop ' || (i % 13) AS shop, DATE '2020-01-01' + (i % 400)::INTEGER AS day FROM range(4500) t(i)`;
  const { table } = await read(await written(query, 'FORMAT csv'));
  const variants = ['snappy', 'gzip', 'brotli', 'lz4_raw', 'zstd, PARQUET_VERSION v2'];
  for (const variant of variants) {
    const bytes = await written(
      query,
      `FORMAT parquet, ROW_GROUP_SIZE 2048, COMPRESSION ${variant}`,
    );
    assert.deepEqual((await readParquet(bytes)).table.columns, table.columns, variant);
  }
});

test('nested and binary columns are left out with a warning', async () => {
  const query = `SELECT [1] AS list, {'a': 1} AS struct, '\\xFF'::BLOB AS blob, INTERVAL 1 DAY AS span, 5 AS n`;
  const { headers, rows, warnings } = await readParquet(await written(query));
  assert.deepEqual([headers, rows], [['n'], [['5']]]);
  assert.deepEqual([warnings[0].code, warnings[0].count], ['unread-columns', 4]);
});

test('settings and stored types apply to Parquet too', async () => {
  const bytes = await written(
    `SELECT '03/04/2021' AS day, 'NA' AS plane, 5 AS n, 1.25::DOUBLE AS x`,
  );
  const settings = { columns: { day: { format: 'DD/MM/YYYY' } }, linked: ['plane'] };
  const { rows } = await readParquet(bytes, settings, { stored: { n: 'double', x: 'decimal' } });
  assert.deepEqual(rows, [['2021-04-03', null, '5.0E0', '1.25']]);
});

test('a damaged Parquet file is refused as such', async () => {
  const bytes = await written('SELECT i FROM range(100) t(i)');
  for (const damaged of [bytes.subarray(0, -9), Buffer.from(bytes).fill(0xff, 4, 40), 'PAR1'])
    await assert.rejects(readParquet(damaged), {
      code: 'syntax',
      message: /t\.parquet is damaged/,
    });
});

test('Zstandard is unpacked, within limits, and a workbook is named', async (t) => {
  const database = await openDatabase({ workers: 1 });
  t.after(() => database.close());
  const load = (content, name = 'sales.csv.zst') => database.dataset().load({ name, content });
  const packed = await written('SELECT i AS n FROM range(50) t(i)', 'FORMAT csv, COMPRESSION zstd');
  await assert.rejects(load(packed.subarray(0, -5)), /damaged or cut short: Zstandard/);
  // A frame with a window of 256 MiB, and one block of one byte.
  await assert.rejects(load(Buffer.from('28b52ffd009009000061', 'hex')), /window above 128 MiB/);
  await assert.rejects(load(Buffer.from('PK\x03\x04'), 'a.xlsx'), /workbook.*CSV/);
  await load(packed);
  const { solutions } = await database
    .dataset()
    .query('SELECT (SUM(?n) AS ?sum) { ?row ?p ?n FILTER(isNumeric(?n)) }');
  const sums = [];
  for await (const { sum } of solutions) sums.push(sum.value);
  assert.deepEqual(sums, ['1225']);
});
