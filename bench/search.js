// Full-text search beside Virtuoso's bif:contains and Fuseki with Lucene: building the index of all
// string literals, its size, and searches whose words are never asked twice.
import { resolve } from 'node:path';
import { benchmarkCommand, commaList } from './harness/options.js';
import { figure, Report } from './harness/report.js';
import { geometricMean, median } from './harness/timing.js';
import { requestFor } from './peers/answers.js';
import { Session } from './peers/session.js';
import { searchEngines } from './search/engines.js';
import { readTexts, searchesOf } from './search/searches.js';

const options = benchmarkCommand('bench:search', 'Times full-text search beside other engines.')
  .requiredOption('--file <FILE>', "N-Triples, such as BSBM's")
  .option('--engines <NAMES>', 'quadcube, virtuoso, fuseki', commaList, [
    'quadcube',
    'virtuoso',
    'fuseki',
  ])
  .option('--searches <N>', 'of each kind that are timed, after as many to warm up', Number, 500)
  .option('--load-limit <SECONDS>', 'for a load, an index or a start', Number, 3600)
  .parse()
  .opts();

const file = resolve(options.file);
const texts = await readTexts(file);
const kinds = searchesOf(texts.samples, 2 * options.searches);
const engines = searchEngines(texts, { workers: options.workers, shards: options.shards });

/** The kinds take turns, so that none has the server colder than another. */
async function timeSearches({ client, path }, queryOf) {
  const timed = Object.fromEntries(Object.keys(kinds).map((kind) => [kind, []]));
  for (let i = 0; i < 2 * options.searches; i++) {
    for (const [kind, searches] of Object.entries(kinds)) {
      const { body, milliseconds } = await client.expect(path, requestFor(queryOf(searches[i])));
      const rows = String(body).trimEnd().split('\n').length - 1;
      if (i >= options.searches) timed[kind].push({ milliseconds, rows });
    }
  }
  return timed;
}

async function measure(key) {
  const engine = engines[key];
  if (!engine) throw new Error(`There is no engine ${key}.`);
  const version = await engine.version().catch(() => {
    throw new Error(`${engine.name} is not installed. Run: ${engine.install}`);
  });
  const session = new Session({ ...engine, key }, file, { ...options, timeout: 3600, warmUp: 0 });
  try {
    await session.load();
    const index = await engine.index(session);
    console.error(`${engine.name}: indexed in ${figure(index.seconds)} s`);
    const timed = await timeSearches(session.server, engine.queryOf);
    return { key, name: `${engine.name} ${version}`, ...index, timed };
  } finally {
    await session.close();
  }
}

const report = new Report('search', 'Full-text search', options);
const results = [];
for (const key of options.engines) results.push(await measure(key));

const rowOf = (what, valueOf) => {
  const row = { what, ...Object.fromEntries(results.map((one) => [one.key, valueOf(one)])) };
  const peers = results.filter(({ key }) => key !== 'quadcube').map(valueOf);
  const ratio = Math.min(...peers.filter(Number.isFinite)) / row.quadcube;
  return Number.isFinite(ratio) ? { ...row, ratio } : row;
};
const timeOf = (kind) => (one) => median(one.timed[kind].map(({ milliseconds }) => milliseconds));
report.table(
  `${figure(texts.bytes / 2 ** 20)} MiB of text`,
  {
    what: '',
    ...Object.fromEntries(results.map(({ key, name }) => [key, [name, figure]])),
    ratio: ['better peer ÷ Quadcube', figure],
  },
  [
    rowOf('building, s', ({ seconds }) => seconds),
    rowOf('index, % of the text', ({ bytes }) => bytes && (100 * bytes) / texts.bytes),
    ...Object.keys(kinds).map((kind) => rowOf(`${kind}, ms`, timeOf(kind))),
    rowOf('all searches, geometric mean', (one) =>
      geometricMean(Object.keys(kinds).map((kind) => timeOf(kind)(one))),
    ),
  ],
);
for (const [kind, searches] of Object.entries(kinds)) {
  const [first, ...others] = results;
  for (const { name, timed } of others) {
    const at = timed[kind].findIndex(({ rows }, i) => rows !== first.timed[kind][i].rows);
    if (at < 0) continue;
    const counts = `${timed[kind][at].rows} rows, and ${first.name} ${first.timed[kind][at].rows}`;
    report.fault(`For ${searches[options.searches + at].lucene}, ${name} has ${counts}.`);
  }
}
report.end();
