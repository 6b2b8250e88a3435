// Whoever reads a table's file on Spark, it gives the quads and warnings of the embedded engine.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { assertSameDataset } from '../../support/spark-layouts.js';
import { bothEngines } from '../../support/spark-loads.js';
import { sparkFolder } from '../../support/spark.js';
import { spelledTable } from '../../support/spelled-table.js';
import { setThresholds } from '../../support/thresholds.js';

const SMALL = { clusterTableBytes: 1000, convertedCells: 60 };
setThresholds(SMALL);
const newPair = await bothEngines();
const folder = sparkFolder();
const lines = spelledTable(1);

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function assertWay(way, path, options) {
  const { refusal, notices, codes } = await (await newPair()).load([path], options);
  assert.equal(refusal, undefined);
  assert.match(notices.join('\n'), way);
  return codes;
}

const EXECUTORS = /^The executors read [^\n]*$/;

test('executors read each plain spelling, and the rare ones of few cells', async () => {
  const codes = await assertWay(EXECUTORS, file('plain.csv', lines.join('\n')));
  for (const code of ['stray-words', 'two-digit-years', 'missing-word-kept'])
    assert.ok(codes.includes(code), code);
});

test('executors read a gzipped file with a BOM, CRLF and a title, under a definition', async () => {
  const text = `\ufeffSales of the year\r\n\r\n${spelledTable(2).join('\r\n')}\r\n\r\n`;
  const cube = {
    tables: { sales: { key: 'id', label: 'note', missing: ['-999'], links: { name: 'sales' } } },
    facts: 'sales',
    dimensions: {
      time: { date: 'at', levels: ['hour', 'week', 'month'], timezone: 'Asia/Kathmandu' },
      size: { number: 'mass', bins: [0, 7, 1e20] },
    },
  };
  await assertWay(EXECUTORS, file('sales.csv.gz', gzipSync(text)), { cube });
});

test('executors read each flat type of Parquet', async () => {
  const path = join(folder, 'typed.parquet');
  const duckdb = await DuckDBInstance.create();
  const connection = await duckdb.connect();
  await connection.run(`COPY (SELECT i, (i % 100)::TINYINT AS "a.b \`c", i % 2 = 0 AS even,
    ((i - 700) / 8)::DECIMAL(9, 3) AS small, (i * 1e-9)::DECIMAL(30, 12) AS fine,
    CASE i WHEN 1 THEN 'nan'::DOUBLE WHEN 2 THEN '-inf'::DOUBLE WHEN 3 THEN -0e0 ELSE pow(-1.07, i - 900) END AS d,
    (i / 7)::FLOAT AS f, (i % 5 / 10)::FLOAT AS few, DATE '1500-02-27' + (i * 200)::INT AS day,
    TIMESTAMP '1969-12-31 23:50:00' + to_microseconds(i * 1250001) AS local,
    (TIMESTAMPTZ '2021-03-04 00:00:00+00' + to_seconds(i)) AS utc,
    make_timestamp_ns(1600000000000000000 + i * 10) AS nanos,
    CASE i % 9 WHEN 0 THEN '' WHEN 1 THEN NULL WHEN 2 THEN 'NA' ELSE ' "é' || chr(10) || i END AS text
    FROM range(1700) AS numbers(i)) TO '${path}'`);
  connection.closeSync();
  duckdb.closeSync();
  await assertWay(EXECUTORS, path);
});

const numbers = Array.from({ length: 7000 }, (_, i) => `s${i % 5},${i % 7},${i % 3}`);

test('the rows of a file that several tasks read keep their numbers', async () => {
  const pair = await (await bothEngines({ blockBytes: 20_000 }))();
  const { notices } = await pair.load([
    file('split.csv', ['shop,sold,left', ...numbers].join('\n')),
  ]);
  assert.match(notices.join('\n'), EXECUTORS);
});

const ODD = {
  'line 7002 is no plain text in UTF-8': Buffer.from('caf\xe9,1,2', 'latin1'),
  'line 7002 is not one row of 3 cells': '"two\nlines",1,2',
  'may be the total of others': 'Total,21000,6999',
  'may be a note': 'Source: the ledger,,',
  'may repeat its header': 'shop,sold,left\ns1,1,1',
  'rare spelling': Array.from({ length: 70 }, (_, i) => `s1,1,$${i}`).join('\n'),
};

for (const [reason, last] of Object.entries(ODD)) {
  test(`Quadcube reads a file itself, and says so: ${reason}`, async () => {
    const start = Buffer.from(`shop,sold,left\n${numbers.join('\n')}\n`);
    const path = file(
      `odd${reason.length}${last.length}.csv`,
      Buffer.concat([start, Buffer.from(last)]),
    );
    await assertWay(new RegExp(`passes through this process, since .*${reason}`), path);
  });
}

test('a repeated key and an ambiguous date are refused with their lines', async () => {
  const pair = await newPair();
  const rows = numbers.map((row, i) => `${i === 6000 ? 17 : i},${row},03/04/2021`);
  const path = file('keyed.csv', ['id,shop,sold,left,day', ...rows].join('\n'));
  assert.match((await pair.load([path])).refusal, /ambiguous/);
  const tables = { keyed: { key: 'id', columns: { day: { type: 'string' } } } };
  const { refusal } = await pair.load([path], { cube: { tables, facts: 'keyed' } });
  assert.match(refusal, /on line 19 and line 6002/);
});

test('tables at a URI load as their local copies do, also under a guess', async () => {
  const [spark, embedded] = (await newPair()).datasets();
  const paths = [
    file('far.csv', ['shop,sold,left', ...numbers].join('\n')),
    file('shops.csv', 'shop;city\ns0;Graz\ns1;Graz\ns2;Linz\ns3;Linz\ns4;Wels\n'),
  ];
  await spark.load(
    paths.map((path) => `file:${path}`),
    { cube: 'auto' },
  );
  await embedded.load(paths, { cube: 'auto' });
  await assertSameDataset(spark, embedded);
  await assert.rejects(spark.load(`file:${folder}`), { message: /load when they are named/ });
});

test("a definition's file may be a pattern on the cluster", async () => {
  const [spark, embedded] = (await newPair()).datasets();
  const paths = [1, 2].map((part) => file(`part-${part}.csv`, `shop,sold\ns${part},${part}\n`));
  const cubeOf = (given) => ({ cube: { tables: { sales: { file: given } }, facts: 'sales' } });
  await spark.load([], cubeOf(`file:${folder}/part-*.csv`));
  await embedded.load([], cubeOf(paths));
  await assertSameDataset(spark, embedded);
  await assert.rejects(spark.load([], cubeOf(`file:${folder}/absent`)), /Spark finds no file/);
});

test('a guess from a sample says so', async (context) => {
  setThresholds({ ...SMALL, guessedCells: 3000, sampledQuads: 3000 });
  context.after(() => setThresholds(SMALL));
  const [spark] = (await newPair()).datasets();
  const path = file('many.csv', ['shop,sold,left', ...numbers].join('\n'));
  const { warnings } = await spark.load(path, { cube: 'auto' });
  assert.equal(
    warnings.find(({ code }) => code === 'sampled-guess').example,
    '1000 of its 7000 rows',
  );
  const suggestion = await spark.suggestCube();
  assert.equal(suggestion.definition.facts, 'many');
  assert.equal(suggestion.warnings[0].code, 'sampled-guess');
});
