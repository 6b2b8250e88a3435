/** The KG-OLAP jobs on a Spark with two executors on this machine. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { startSpark } from '../scripts/spark/cluster.js';
import { jobsFor, timeJob, timeStreaming } from './cube/operators.js';
import { GRAPH_OPERATORS } from './cube/updates.js';
import { cubeFile, scratchFolder } from './harness/data.js';
import { highWaterMark } from './harness/memory.js';
import { commaList } from './harness/options.js';
import { count, figure, megabytes, Report } from './harness/report.js';
import { withServer } from './harness/server.js';

const options = new Command('npm run bench:spark --')
  .description('Times the OLAP operators over HTTP, on a Spark that it starts.')
  .option('--size <QUADS>', 'the size of the cube', '33916566')
  .option('--operators <NAMES>', 'these, such as merge,pivot', commaList, [
    'slice-dice',
    'merge',
    ...GRAPH_OPERATORS,
  ])
  .option('--memory <MB>', "each executor's heap", Number, 4096)
  .option('--warehouse <DIR>', 'keep the cube here, and do not load it again')
  .option('--spark <URL>', 'use this cluster, which must share our file system')
  .option('--stream', "also send one job's whole result to the client")
  .parse()
  .opts();

const report = new Report('spark', 'KG-OLAP on Spark', options);
const warehouse = resolve(options.warehouse ?? scratchFolder());
const seconds = ['s', figure];
const peak = ["Node's peak, MB", megabytes];

function bytesIn(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map((name) =>
    statSync(join(folder, name)),
  );
  return sizes.reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}

async function measure(server) {
  const { client, pid, loadSeconds } = server;
  const { quads } = await client.json('/datasets/default');
  const table = (title, ...rest) => report.table(`${title}, ${count(quads)} quads`, ...rest);
  if (loadSeconds) {
    const bytes = bytesIn(join(warehouse, 'tables'));
    const load = { seconds: loadSeconds, peak: highWaterMark(pid), bytes };
    table('Load', { seconds, peak, bytes: ['tables, MB', megabytes] }, [load]);
  }

  const entries = await jobsFor(client, options.operators);
  const jobs = [];
  for (const entry of entries) {
    const job = await timeJob(server, entry);
    jobs.push({ ...job, share: loadSeconds && job.seconds / loadSeconds });
    console.error(`${entry.name} took ${figure(jobs.at(-1).seconds)} s.`);
  }
  const counts = { added: ['added', count], removed: ['removed', count] };
  const share = loadSeconds ? { share: ['of the load', figure] } : {};
  table('Operators', { name: 'operator', seconds, ...share, peak, ...counts }, jobs);

  if (!options.stream) return;
  const streams = await timeStreaming(server, entries[0]);
  const sizes = { bytes: ['MB', megabytes], extra: ['MB above the start', megabytes] };
  table('Streamed as N-Quads', { name: 'what', seconds, ...sizes }, streams);
}

const files = existsSync(join(warehouse, 'manifest')) ? [] : [await cubeFile(options.size)];
const own = options.spark
  ? undefined
  : await startSpark({ memory: options.memory, avro: false, hive: false });
try {
  await withServer({ files, spark: options.spark ?? own.url, warehouse }, measure);
} finally {
  await own?.stop();
}
report.end();
