/** The flights' tables on Spark, beside hand-written Spark SQL over one Parquet table made for them. */
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { openSparkDatabase } from '#dist/spark/backend/database.js';
import { Workspace } from '#dist/spark/workspace.js';
import { startSpark } from '../scripts/spark/cluster.js';
import { flightsFolder, scratchFolder } from './harness/data.js';
import { count, figure, Report } from './harness/report.js';
import { geometricMean, median, secondsOf } from './harness/timing.js';
import { handWritten, prepareFlights } from './tables/spark-sql.js';

const options = new Command('npm run bench:spark-tables --')
  .description("Times the flights' tables on Spark, beside hand-written Spark SQL.")
  .option(
    '--runs <N>',
    'runs of each table after its first, of which half only warm up',
    Number,
    20,
  )
  .option('--memory <MB>', "each executor's heap", Number, 4096)
  .option('--spark <URL>', 'a Spark that shares this file system, instead of one that it starts')
  .option('--warehouse <DIR>', 'keep the cube here, and do not load it again')
  .option('--sample', 'use the flights in examples/')
  .parse()
  .opts();

const report = new Report('spark-tables', 'Tables on Spark', options);
const tables = JSON.parse(readFileSync(join(flightsFolder(), 'expected.json'), 'utf8'));
const folder = options.sample ? join(import.meta.dirname, '../examples/flights') : flightsFolder();

async function rowsOf(dataset, table) {
  const { variables, solutions } = await dataset.table(table);
  const rows = [];
  for await (const row of solutions) rows.push(variables.map((name) => row[name]?.value ?? null));
  return rows;
}

/** Whatever the order of rows, and the last digits of numbers. */
function digest(rows) {
  const plain = (value) => (value === null || isNaN(value) ? value : Number(value).toPrecision(10));
  return rows
    .map((row) => JSON.stringify(row.map(plain)))
    .sort()
    .join();
}

/** Each run's ms. The two take turns, so that both meet the same state of the JVMs. */
async function timeBoth(name, ways) {
  const times = { quadcube: [], sql: [] };
  for (let run = 0; run <= options.runs; run++) {
    const answers = new Set();
    for (const way of run % 2 === 0 ? ['sql', 'quadcube'] : ['quadcube', 'sql']) {
      let rows;
      times[way].push(1000 * (await secondsOf(async () => (rows = await ways[way]()))));
      answers.add(digest(rows));
    }
    if (answers.size > 1) report.fault(`The answers to ${name} differ in run ${run}.`);
  }
  const warm = (all) => median(all.slice(1 + Math.floor(options.runs / 2)));
  const { quadcube, sql } = times;
  return { name, warm: warm(quadcube), warmSql: warm(sql), first: quadcube[0], firstSql: sql[0] };
}

async function measure(database) {
  const dataset = database.dataset();
  if (dataset.isNew) await dataset.load([], { cube: join(folder, 'cube.yaml') });
  const workspace = new Workspace(database.warehouse, new AbortController().signal);
  let flights;
  const seconds = await secondsOf(async () => (flights = await prepareFlights(folder, workspace)));

  const rows = [];
  for (const { name, table } of tables) {
    const sql = async () => (await workspace.rows(handWritten(flights)[name])).map(Object.values);
    rows.push(await timeBoth(name, { quadcube: () => rowsOf(dataset, table), sql }));
    console.error(`Timed ${name}.`);
  }
  const inAll = (key) => rows.reduce((sum, row) => sum + row[key], 0) / 1000;
  const once = { quadcube: inAll('first'), sql: inAll('firstSql') + seconds, preparing: seconds };
  const keys = ['warm', 'warmSql', 'first', 'firstSql'];
  const means = keys.map((key) => [key, geometricMean(rows.map((row) => row[key]))]);
  rows.push({ name: 'geometric mean', ...Object.fromEntries(means) });
  report.table(
    `Tables of ${count(dataset.describe().quads)} quads`,
    {
      name: 'ms',
      ...{ warm: ['Quadcube', figure], warmSql: ['Spark SQL', figure], ratio: ['ratio', figure] },
      ...{ first: ['Quadcube, first', figure], firstSql: ['Spark SQL, first', figure] },
    },
    rows.map((row) => ({ ...row, ratio: row.warm / row.warmSql })),
  );
  // Quadcube's first runs derive its columns, so their peer includes making the Parquet table.
  report.table(
    'Each table once',
    {
      quadcube: ['Quadcube, s', figure],
      sql: ['Spark SQL, s', figure],
      preparing: ['of which making its table', figure],
      ratio: ['ratio', figure],
    },
    [{ ...once, ratio: once.quadcube / once.sql }],
  );
}

const own = options.spark
  ? undefined
  : await startSpark({ memory: options.memory, avro: false, hive: false });
const warehouse = resolve(options.warehouse ?? scratchFolder());
try {
  const database = await openSparkDatabase({
    spark: options.spark ?? own.url,
    warehouse,
    create: true,
  });
  await measure(database).finally(() => database.close());
} finally {
  await own?.stop();
}
report.end();
