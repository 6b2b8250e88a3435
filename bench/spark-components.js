/** Joins of three hops on Spark, with the same data partitioned by subject and by component. */
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { statement } from '#dist/spark/connect/plans.js';
import { openSparkDatabase } from '#dist/spark/backend/database.js';
import { startSpark } from '../scripts/spark/cluster.js';
import { scratchFolder } from './harness/data.js';
import { count, figure, Report } from './harness/report.js';
import { geometricMean, median, secondsOf } from './harness/timing.js';
import { writeOrganisations } from './placement/organisations.js';

const options = new Command('npm run bench:spark-components --')
  .description('Times joins by component beside joins by subject, on a Spark that it starts.')
  .option('--organisations <N>', 'each is a component of about 480 quads', Number, 20_000)
  .option('--runs <N>', 'runs of each query after its first, of which half only warm up', Number, 6)
  .option('--memory <MB>', "each executor's heap", Number, 3072)
  .option('--spark <URL>', 'use this Spark, which must share our file system')
  .option('--warehouse <DIR>', 'keep the data here, and do not load it again')
  .parse()
  .opts();

const [KNOWS, REPORTS_TO] = ['<urn:knows>', '<urn:reportsTo>'];
const JOINS = {
  'a chain of one predicate': `?a ${KNOWS} ?b . ?b ${KNOWS} ?c . ?c ${KNOWS} ?d`,
  'a chain of three predicates': `?a ${REPORTS_TO} ?b . ?b ${KNOWS} ?c . ?c <urn:worksFor> ?d`,
  'along and against the edges': `?a ${KNOWS} ?b . ?b ${REPORTS_TO} ?c . ?d ${REPORTS_TO} ?c`,
};
const ANCHORED = {
  'a chain from a constant': `<urn:person:1-5> ${KNOWS} ?b . ?b ${REPORTS_TO} ?c . ?c ${KNOWS} ?d`,
};
const PARTITIONS = ['subject', 'component'];

const report = new Report('spark-components', 'Partitioning by component on Spark', options);

/** The layouts take turns, so that neither has the warmer JVMs. */
async function timeJoin(datasets, [name, group]) {
  const query = `SELECT (COUNT(*) AS ?n) { ${group} }`;
  const [times, answers] = [datasets.map(() => []), new Set()];
  for (let run = 0; run <= options.runs; run++) {
    for (const [i, dataset] of datasets.entries()) {
      const ask = async () => (await dataset.serializeQuery(query, { resultFormat: 'csv' })).text();
      times[i].push(await secondsOf(async () => answers.add(await ask())));
    }
  }
  if (answers.size > 1) report.fault(`The answers to ${name} differ.`);
  const [subject, component] = times.map((all) =>
    median(all.slice(1 + Math.floor(options.runs / 2))),
  );
  const [firstSubject, firstComponent] = times.map(([first]) => first);
  const rows = Number(/\d+/.exec([...answers][0]));
  return {
    name,
    rows,
    subject,
    component,
    ratio: subject / component,
    firstSubject,
    firstComponent,
  };
}

async function load(datasets) {
  const file = join(scratchFolder(), 'organisations.nt');
  await writeOrganisations(file, options.organisations);
  const loads = [];
  for (const [i, dataset] of datasets.entries())
    loads.push({ partition: PARTITIONS[i], seconds: await secondsOf(() => dataset.load(file)) });
  report.table('Load', { partition: 'partition', seconds: ['s', figure] }, loads);
}

async function measure(databases) {
  const datasets = databases.map((database) => database.dataset());
  if (datasets.some(({ isNew }) => isNew)) await load(datasets);
  const size = `${count(datasets[0].describe().quads)} quads in ${count(options.organisations)} components`;
  await timeJoins(`Three hops, ${size}`, datasets, ANCHORED);
  // Spark copies a side of under 10 MB to each executor. Data that needs a cluster has no such sides.
  for (const { warehouse } of databases)
    await warehouse.cluster.run(statement('SET spark.sql.autoBroadcastJoinThreshold = -1'));
  await timeJoins('Three hops, with no broadcasts in either layout', datasets);
}

async function timeJoins(title, datasets, more = {}) {
  const rows = [];
  for (const entry of Object.entries(JOINS)) rows.push(await timeJoin(datasets, entry));
  rows.push({ name: 'geometric mean', ratio: geometricMean(rows.map(({ ratio }) => ratio)) });
  for (const entry of Object.entries(more)) rows.push(await timeJoin(datasets, entry));
  const columns = {
    name: 'join',
    rows: ['solutions', count],
    subject: ['by subject, s', figure],
    component: ['by component, s', figure],
    ratio: ['times as fast', figure],
    firstSubject: ['by subject, first', figure],
    firstComponent: ['by component, first', figure],
  };
  report.table(title, columns, rows);
}

const folder = resolve(options.warehouse ?? scratchFolder());
const own = options.spark
  ? undefined
  : await startSpark({ memory: options.memory, avro: false, hive: false });
const databases = [];
try {
  for (const partition of PARTITIONS) {
    const warehouse = join(folder, `${options.organisations}-${partition}`);
    const place = { spark: options.spark ?? own.url, warehouse, create: true };
    databases.push(await openSparkDatabase({ ...place, partition, timeout: 3600 }));
  }
  await measure(databases);
} finally {
  for (const database of databases) await database.close();
  await own?.stop();
}
report.end();
