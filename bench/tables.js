/** From CSV files to tables of numbers, beside DuckDB, on the flights from New York in 2013. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, succeeded } from './harness/child.js';
import { flightsFolder } from './harness/data.js';
import { benchmarkCommand } from './harness/options.js';
import { count, figure, megabytes, Report } from './harness/report.js';
import { geometricMean, median } from './harness/timing.js';
import { manyYears } from './tables/many-years.js';

const ENGINES = ['quadcube', 'duckdb'];

const options = benchmarkCommand('bench:tables', 'Times loading and tables, beside DuckDB.')
  .option('--rounds <N>', 'fresh processes for each engine', Number, 3)
  .option('--runs <N>', 'runs of each table after its first', Number, 30)
  .option('--times <N>', 'also with this many times the rows, or 1', Number, 10)
  .parse()
  .opts();

const report = new Report('tables', 'Tables beside DuckDB', options);
const flights = flightsFolder();
const expected = JSON.parse(readFileSync(join(flights, 'expected.json'), 'utf8'));

/** Each figure is the median of the rounds, in which the engines take turns. */
async function measure(folder) {
  const rounds = { quadcube: [], duckdb: [] };
  for (let round = 0; round < options.rounds; round++) {
    for (const engine of ENGINES) {
      const task = JSON.stringify({ ...options, engine, folder, flights });
      const script = join(import.meta.dirname, 'tables/one-process.js');
      const child = launch(process.execPath, [script, task]);
      rounds[engine].push(JSON.parse((await succeeded(child)).trim().split('\n').at(-1)));
    }
  }
  expected.forEach(({ name }, i) => {
    const [ours, theirs] = ENGINES.map((engine) => rounds[engine][0].tables[i].digest);
    if (ours !== theirs) report.fault(`The engines disagree on ${name}.`);
  });
  return (read) => {
    const [quadcube, duckdb] = ENGINES.map((engine) => median(rounds[engine].map(read)));
    return { quadcube, duckdb, ratio: quadcube / duckdb };
  };
}

function show(title, both) {
  const meanOf = (key) => (round) => geometricMean(round.tables.map((table) => table[key]));
  const row = (name, warm, first) => {
    const firsts = Object.entries(both(first)).map(([key, value]) => [`first-${key}`, value]);
    return { name, ...both(warm), ...Object.fromEntries(firsts) };
  };
  report.table(
    `Tables, ${title}`,
    {
      name: 'ms',
      ...{ quadcube: ['Quadcube', figure], duckdb: ['DuckDB', figure], ratio: ['ratio', figure] },
      'first-quadcube': ['Quadcube, first', figure],
      'first-duckdb': ['DuckDB, first', figure],
      'first-ratio': ['ratio', figure],
    },
    [
      ...expected.map(({ name }, i) =>
        row(
          name,
          ({ tables }) => tables[i].warm,
          ({ tables }) => tables[i].first,
        ),
      ),
      row('geometric mean', meanOf('warm'), meanOf('first')),
    ],
  );
  const load = { seconds: both(({ seconds }) => seconds), peak: both(({ peak }) => peak) };
  report.table(
    `From the files, ${title}`,
    { name: '', seconds: ['s', figure], peak: ['peak MB', megabytes] },
    [
      ...ENGINES.map((name) => ({ name, seconds: load.seconds[name], peak: load.peak[name] })),
      { name: 'ratio', seconds: load.seconds.ratio, peak: figure(load.peak.ratio) },
    ],
  );
  return {
    load: load.seconds.quadcube,
    memory: load.peak.quadcube,
    tables: both(meanOf('warm')).quadcube,
  };
}

const once = show('one year', await measure(flights));
if (options.times > 1) {
  const title = `${count(options.times)} years`;
  const many = show(title, await measure(await manyYears(flights, options.times)));
  const growth = Object.keys(once).map((name) => ({ name, times: many[name] / once[name] }));
  report.table(`Growth from one year to ${title}`, { name: '', times: ['times', figure] }, growth);
}
report.end();
