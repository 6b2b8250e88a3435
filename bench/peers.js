/** Quadcube and its peers, each in turn on the same data and queries, with the answers compared. */
import { mkdirSync, readFileSync, existsSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { benchmarkCommand, commaList } from './harness/options.js';
import { RESULTS, thisMachine } from './harness/report.js';
import { chart } from './peers/chart.js';
import { compare } from './peers/comparison.js';
import { chooseEngines, runningEngine } from './peers/engines.js';
import { measureEngine } from './peers/measure-engine.js';
import { tables } from './peers/tables.js';
import { WORKLOADS } from './peers/workloads.js';

const command = benchmarkCommand('bench', 'Times Quadcube and the peers that are installed.')
  .option('--workloads <NAMES>', `of ${Object.keys(WORKLOADS).join(', ')}`, commaList, ['sp2bench'])
  .option('--engines <NAMES>', 'see docs/benchmarks.md', commaList, ['quadcube', 'peers'])
  .option('--beside <NAME=URL...>', 'other SPARQL endpoints that serve the same file')
  .option('--queries <NAMES>', 'only these, such as q1,star,lookups', commaList)
  .option('--timeout <SECONDS>', 'for one run of a query', Number, 5)
  .option('--load-limit <SECONDS>', 'for a load', Number, 180)
  .option('--warm-up <N>', 'other requests to send before any is timed', Number, 3000)
  .option('--seconds <N>', 'the least time for which a query is timed', Number, 1)
  .option('--lookup-seconds <N>', 'the time for which 16 clients send lookups', Number, 4)
  .option('--stores <DIR>', 'keeps stores on disk here, and uses those that it finds', (path) =>
    resolve(path),
  )
  .option(
    '--output <DIR>',
    'for the results, tables and chart',
    join(relative('.', RESULTS), 'peers'),
  )
  .option('--add', 'keeps the saved results of the engines that do not run')
  .option('--render', 'runs nothing, and makes the tables and chart of all saved results')
  .parse();
const options = command.opts();

const pathOf = (workload) => join(options.output, `${workload}.json`);
const saved = (workload) =>
  existsSync(pathOf(workload)) ? JSON.parse(readFileSync(pathOf(workload), 'utf8')) : undefined;

async function installedEngines() {
  const { engines, beside = [], workers, shards } = options;
  const installed = [];
  for (const engine of [
    ...chooseEngines(engines, { workers, shards }),
    ...beside.map(runningEngine),
  ]) {
    const version = await engine.version().catch(() => undefined);
    if (version) installed.push({ ...engine, version });
    else console.error(`${engine.name} is skipped. To install it: ${engine.install}`);
  }
  return installed;
}

async function prepare(key) {
  if (!(key in WORKLOADS)) throw new Error(`There is no workload ${key}.`);
  const { title, queries, lookups, file: makeFile } = WORKLOADS[key];
  const file = await makeFile();
  const isChosen = ({ name }) => options.queries?.includes(name) ?? true;
  const chosen = { queries: (await queries(file)).filter(isChosen) };
  if (isChosen({ name: 'lookups' })) chosen.lookups = lookups;
  return { key, title, file, ...chosen };
}

async function run() {
  const workloads = [];
  for (const key of options.workloads) workloads.push(await prepare(key));
  if (options.beside && workloads.length > 1) throw new Error('--beside takes one workload.');
  const names = workloads.flatMap(({ queries, lookups }) => [
    ...queries.map(({ name }) => name),
    lookups && 'lookups',
  ]);
  const unknown = options.queries?.find((name) => !names.includes(name));
  if (unknown)
    throw new Error(`There is no query ${unknown} in ${options.workloads.join(' or ')}.`);

  const engines = await installedEngines();
  for (const workload of workloads) {
    const { key, title } = workload;
    const earlier = options.add ? saved(key)?.engines : undefined;
    const results = { title, machine: thisMachine(), options, engines: { ...earlier } };
    for (const engine of engines) {
      results.engines[engine.name] = await measureEngine(engine, workload, options);
      writeFileSync(pathOf(key), `${JSON.stringify(results, null, 2)}\n`);
    }
  }
}

function render(workloads) {
  const comparisons = workloads.map(saved).filter(Boolean).map(compare);
  if (comparisons.length === 0) throw new Error(`There are no results in ${options.output}.`);
  const markdown = tables(comparisons);
  console.log(markdown);
  writeFileSync(join(options.output, 'tables.md'), markdown);
  writeFileSync(join(options.output, 'chart.svg'), chart(comparisons));
  console.error(`The results, tables.md and chart.svg are in ${options.output}`);
  if (comparisons.some(({ hasFailed }) => hasFailed)) process.exitCode = 1;
}

try {
  mkdirSync(options.output, { recursive: true });
  if (!options.render) await run();
  render(options.render ? Object.keys(WORKLOADS) : options.workloads);
} catch (error) {
  command.error(error.message, { exitCode: 2 });
}
