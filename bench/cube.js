/** The eight KG-OLAP jobs with published times, on generated air-traffic cubes. */
import { compareWithOxigraph } from './cube/baseline.js';
import { jobsFor, runInARow, timeJob, timeStreaming } from './cube/operators.js';
import { secondsToParse } from './cube/parse-time.js';
import { GRAPH_OPERATORS } from './cube/updates.js';
import { cubeFile } from './harness/data.js';
import { highWaterMark, settled } from './harness/memory.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { count, figure, megabytes, Report } from './harness/report.js';
import { withServer } from './harness/server.js';

const PUBLISHED_QUADS = 33_916_566;

const options = benchmarkCommand('bench:cube', 'Times the OLAP operators over HTTP.')
  .option('--sizes <QUADS>', 'the sizes of the cubes', commaList, ['3.4M', `${PUBLISHED_QUADS}`])
  .option('--operators <NAMES>', 'only these, such as merge,pivot', commaList)
  .option('--in-a-row <N>', 'jobs to run one after the other, or 0', Number, 50)
  .option('--baseline <QUADS>', 'the size at which Oxigraph is run too', '200k')
  .option('--no-baseline', 'leave Oxigraph out')
  .parse()
  .opts();

const report = new Report('cube', 'KG-OLAP', options);
const serving = (file, work) =>
  withServer({ files: [file], workers: options.workers, shards: options.shards }, work);
const seconds = ['s', figure];
const extra = ['MB above the start', megabytes];

async function measureCube(server, parseSeconds) {
  const { client, pid, loadSeconds, readySeconds } = server;
  const { quads } = await client.json('/datasets/default');
  const table = (title, ...rest) => report.table(`${title}, ${count(quads)} quads`, ...rest);
  const load = { name: 'load', seconds: loadSeconds, readySeconds, peak: highWaterMark(pid) };
  load.resident = await settled(pid);
  const memory = { peak: ['peak MB', megabytes], resident: ['MB after', megabytes] };
  table('Load', { seconds, readySeconds: ['start to ready, s', figure], ...memory }, [load]);

  const entries = await jobsFor(client, options.operators);
  const jobs = [];
  for (const entry of entries) {
    const timed = await timeJob(server, entry);
    const speedUp = parseSeconds / timed.seconds;
    jobs.push({ ...timed, speedUp, ...published(entry.published, quads) });
  }
  const counts = { added: ['added', count], removed: ['removed', count], quads: ['result', count] };
  table(
    'Operators',
    {
      ...{ name: 'operator', seconds, peak: memory.peak, extra, ...counts },
      speedUp: [`n3's ${figure(parseSeconds)} s to parse the file ÷ s`, figure],
      counts: 'published counts, scaled to this size',
      spark: ['Spark, s', count],
      graphdb: ['GraphDB, s', count],
    },
    jobs,
  );

  const streamed = entries.find(({ name }) => name === 'replace-by-grouping') ?? entries[0];
  const streams = await timeStreaming(server, streamed);
  table('Streamed as N-Quads', { name: 'what', seconds, bytes: ['MB', megabytes], extra }, streams);

  if (options.inARow > 0) {
    const around = { before: ['MB before', megabytes], after: ['MB after', megabytes] };
    const row = await runInARow(server, entries, options.inARow);
    table('Jobs in a row', { jobs: ['jobs', count], seconds, ...around }, [row]);
  }
  return { quads, times: [load, ...jobs, ...streams] };
}

/** Times are shown only beside the size at which they were taken. */
function published({ added, removed, kept, spark, graphdb }, quads) {
  const scale = quads / PUBLISHED_QUADS;
  const counts = Object.entries({ added, removed, kept })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${count(Number((value * scale).toPrecision(3)))} ${name}`)
    .join(', ');
  return Math.abs(scale - 1) < 0.05 ? { counts, spark, graphdb } : { counts };
}

function reportGrowth(small, large) {
  const rows = large.times.map(({ name, seconds }, i) => {
    const before = small.times[i].seconds;
    return { name, small: before, large: seconds, ratio: seconds / before };
  });
  const at = ({ quads }) => [`s at ${count(quads)}`, figure];
  report.table(
    `Growth with ${figure(large.quads / small.quads)} times the quads`,
    { name: 'what', small: at(small), large: at(large), ratio: ['ratio', figure] },
    rows,
  );
}

async function reportBaseline(client, file) {
  const { quads } = await client.json('/datasets/default');
  const rows = [];
  for (const entry of await jobsFor(client, options.operators)) {
    if (!GRAPH_OPERATORS.includes(entry.name)) continue;
    rows.push(await compareWithOxigraph(client, file, entry));
    if (!rows.at(-1).same) report.fault(`${entry.name} gives other quads than Oxigraph.`);
  }
  const times = { quadcube: ['Quadcube, ms', figure], oxigraph: ['Oxigraph, ms', figure] };
  report.table(
    `Beside SPARQL Update on Oxigraph's JavaScript build, ${count(quads)} quads`,
    { name: 'operator', ...times, ratio: ['ratio', figure], same: 'same quads' },
    rows,
  );
}

const cubes = [];
for (const size of options.sizes) {
  const file = await cubeFile(size, { faithful: true });
  const parseSeconds = await secondsToParse(file);
  cubes.push(await serving(file, (server) => measureCube(server, parseSeconds)));
}
if (cubes.length > 1) reportGrowth(cubes[0], cubes.at(-1));
if (options.baseline) {
  const file = await cubeFile(options.baseline);
  await serving(file, ({ client }) => reportBaseline(client, file));
}
report.end();
