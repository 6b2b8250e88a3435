/** What durability costs: reopening, single inserts, many writers, and queries beside a writer. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cubeFile, scratchFolder, sp2benchFile } from './harness/data.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { count, figure, Report } from './harness/report.js';
import { runCommand, withServer } from './harness/server.js';
import { geometricMean, median, percentile, repeat } from './harness/timing.js';
import { timeFirstRuns, timeWarm } from './peers/time-query.js';
import { sp2benchQueries } from './peers/workloads/sp2bench-queries.js';
import { bareSync, countInserted, Writer } from './writes/writers.js';

const options = benchmarkCommand('bench:writes', 'Times durable updates over HTTP.')
  .option('--size <QUADS>', 'the size of the cube', '33916566')
  .option('--folder <DIR>', 'where to put the data folders, and so which disk is measured')
  .option('--inserts <N>', 'single inserts to time, after three times as many', Number, 1000)
  .option('--clients <N>', 'clients that write at once', Number, 16)
  .option('--seconds <N>', 'for how long they do', Number, 10)
  .option('--rate <N>', 'updates a second while queries are timed', Number, 1000)
  .option('--queries <NAMES>', 'of SP²Bench, such as q1,star; by default its own 17', commaList)
  .parse()
  .opts();

const queries = sp2benchQueries().filter(
  ({ name }) => options.queries?.includes(name) ?? /^q\d/.test(name),
);
const report = new Report('writes', 'Durable writes', options);

async function measureWrites(name, file, alsoMeasure) {
  const folder = scratchFolder(options.folder);
  const settings = { data: join(folder, 'data'), workers: options.workers, shards: options.shards };
  await runCommand(['load', file], settings);

  const row = await withServer(settings, async ({ client, readySeconds }) => {
    const { quads } = await client.json('/datasets/default');
    const writer = new Writer(client);
    await alsoMeasure?.(client, writer);
    const insertMany = (least) => repeat({ least }, () => writer.insert());
    await insertMany(3 * options.inserts);
    const times = await insertMany(options.inserts);
    const sync = await bareSync(join(folder, 'sync'), options.inserts);
    const { clients, seconds } = options;
    const { perSecond } = await writer.during({ clients }, () => sleep(1000 * seconds));
    const insert = { median: median(times), slowest: percentile(times, 0.99) };
    return { name, quads, readySeconds, ...insert, sync, perSecond, inserts: writer.inserts };
  });

  return withServer(settings, async ({ client, readySeconds }) => {
    const kept = await countInserted(client);
    if (kept !== row.inserts) report.fault(`${name} kept ${kept} of ${row.inserts} inserts.`);
    return { ...row, readyAgainSeconds: readySeconds };
  });
}

async function measureQueries(client, writer) {
  const timeAll = async () => {
    const times = [];
    for (const query of queries) {
      const [server, limits] = [
        { client, path: '/sparql' },
        { seconds: 1, timeout: 60 },
      ];
      const early = await timeFirstRuns(server, query, limits);
      const { answer, error = 'timeout' } = early;
      const { median } = answer ? await timeWarm(server, query, early, limits) : {};
      const fault = answer ? answer.fault : error;
      if (fault) report.fault(`${query.name}: ${fault}`);
      times.push(median);
    }
    return times;
  };
  // The first round warms the server up.
  await timeAll();
  const quiet = await timeAll();
  const { result: busy, perSecond } = await writer.during(options, timeAll);
  const rowOf = (name, quiet, busy) => ({ name, quiet, busy, ratio: busy / quiet });
  report.table(
    `SP²Bench beside ${count(perSecond)} updates a second`,
    {
      name: 'query',
      quiet: ['alone, ms', figure],
      busy: ['beside the writers, ms', figure],
      ratio: ['ratio', figure],
    },
    [
      ...queries.map(({ name }, i) => rowOf(name, quiet[i], busy[i])),
      rowOf('geometric mean', geometricMean(quiet), geometricMean(busy)),
    ],
  );
}

report.table(
  'Reopening and inserting',
  {
    name: 'data',
    quads: ['quads', count],
    readySeconds: ['start to ready, s', figure],
    median: ['one insert, median ms', figure],
    slowest: ['99th percentile', figure],
    sync: ['bare sync, ms', figure],
    perSecond: [`updates a second from ${options.clients} clients`, count],
    readyAgainSeconds: ['start to ready after them, s', figure],
  },
  [
    await measureWrites('SP²Bench', sp2benchFile(), measureQueries),
    await measureWrites('cube', await cubeFile(options.size)),
  ],
);
report.end();
