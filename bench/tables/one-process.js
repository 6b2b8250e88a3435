/** Loads the flights into one engine, in this process, and asks each table. Its last line is the times as JSON. */
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, repeat, secondsOf } from '../harness/timing.js';

const { engine, folder, flights, runs, workers = 2, shards } = JSON.parse(process.argv[2]);
const expected = JSON.parse(readFileSync(join(flights, 'expected.json'), 'utf8'));

/** Each gives `load`, `ask` for a table's rows as JavaScript values, and `close`. */
const ENGINES = {
  async quadcube() {
    const { openDatabase } = await import('#dist/index.js');
    const database = await openDatabase({
      workers: Number(workers),
      shards: shards && Number(shards),
    });
    const dataset = database.dataset();
    return {
      load: () => dataset.load([], { cube: join(folder, 'cube.yaml') }),
      async ask({ table }) {
        const { head, results } = JSON.parse(await (await dataset.serializeTable(table)).text());
        return results.bindings.map((row) => head.vars.map((name) => row[name]?.value ?? null));
      },
      close: () => database.close(),
    };
  },

  /** The tables' SQL reads `f`, which is stored with its joins done and its local day and bin worked out. */
  async duckdb() {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const instance = await DuckDBInstance.create(':memory:', { threads: String(workers) });
    const connection = await instance.connect();
    const files = {
      flights: 'flights.csv.gz',
      airlines: 'airlines.csv',
      airports: 'airports.csv',
      planes: 'planes.csv',
    };
    return {
      async load() {
        for (const [name, file] of Object.entries(files)) {
          await connection.run(`CREATE TABLE ${name} AS FROM read_csv($1, nullstr = 'NA')`, [
            join(folder, file),
          ]);
        }
        await connection.run(`CREATE TABLE f AS SELECT flights.*, seats,
            CAST(timezone('America/New_York', time_hour) AS DATE) AS d,
            coalesce(tzone, '(unknown)') AS zone_, coalesce(manufacturer, '(unknown)') AS maker,
            CASE WHEN distance < 500 THEN '<500' WHEN distance < 1500 THEN '500-1500' ELSE '>=1500' END AS bin
          FROM flights LEFT JOIN airports ON dest = faa LEFT JOIN planes USING (tailnum)`);
      },
      ask: async ({ sql }) => (await connection.runAndReadAll(sql)).getRows(),
      close: () => instance.closeSync(),
    };
  },
};

function digestOf(rows) {
  const text = (value) =>
    value === null || isNaN(Number(value)) ? value : Number(value).toPrecision(10);
  return hash(
    'sha256',
    rows
      .map((row) => JSON.stringify(row.map(text)))
      .sort()
      .join(),
  );
}

const { load, ask, close } = await ENGINES[engine]();
const seconds = await secondsOf(load);
const peak = 1024 * process.resourceUsage().maxRSS;

// All first runs come before any repeat, as they do for someone who asks each question once.
const tables = [];
for (const entry of expected) {
  let rows;
  const first = 1000 * (await secondsOf(async () => (rows = await ask(entry))));
  tables.push({ first, digest: digestOf(rows) });
}
for (const [i, entry] of expected.entries()) {
  tables[i].warm = 1000 * median(await repeat({ least: runs }, () => secondsOf(() => ask(entry))));
}
await close();
console.log(JSON.stringify({ seconds, peak, tables }));
