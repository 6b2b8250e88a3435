// Full-text search beside Virtuoso's bif:contains and Fuseki with Lucene: building the index of all
// string literals, its size, and searches whose words are never asked twice.
import { cpSync, existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { benchmarkCommand, commaList } from './harness/options.js';
import { figure, Report } from './harness/report.js';
import { geometricMean, median } from './harness/timing.js';
import { requestFor } from './peers/answers.js';
import { processorTicks, Session } from './peers/session.js';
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
  .option('--build-limit <SECONDS>', 'after which a peer is stopped, and does not search', Number)
  .option('--stores <DIR>', 'that bench:peers has kept, which are copied in place of a load')
  .parse()
  .opts();

const file = resolve(options.file);
const texts = await readTexts(file);
const kinds = searchesOf(texts.samples, 2 * options.searches);
const engines = searchEngines(texts, { workers: options.workers, shards: options.shards });

/** Of each kind, so many searches after the start count as the first. */
const FIRST = Math.min(20, options.searches);

/** Of all its threads, and NaN without /proc. */
const processorMs = ({ pid }) => (existsSync('/proc') ? 10 * processorTicks(pid) : NaN);

/** The kinds take turns, so that none has the server colder than another. */
async function timeSearches({ client, path, child }, queryOf) {
  const timed = Object.fromEntries(Object.keys(kinds).map((kind) => [kind, []]));
  let before;
  for (let i = 0; i < 2 * options.searches; i++) {
    if (i === options.searches) before = processorMs(child);
    for (const [kind, searches] of Object.entries(kinds)) {
      const { body, milliseconds } = await client.expect(path, requestFor(queryOf(searches[i])));
      timed[kind].push({ milliseconds, rows: String(body).trimEnd().split('\n').length - 1 });
    }
  }
  const count = options.searches * Object.keys(kinds).length;
  return { timed, processor: (processorMs(child) - before) / count };
}

/** Indexing changes a store, so a kept one is only ever copied. */
async function fill(session) {
  const names = { virtuoso: 'virtuoso', fuseki: 'fuseki-tdb2' };
  const kept =
    options.stores && join(options.stores, `${names[session.engine.key]}-${basename(file)}`);
  if (!kept || !existsSync(`${kept}.loaded`)) return session.load();
  cpSync(kept, session.folder, { recursive: true, filter: (name) => !name.endsWith('.lck') });
}

async function measure(key) {
  const engine = engines[key];
  if (!engine) throw new Error(`There is no engine ${key}.`);
  const version = await engine.version().catch(() => {
    throw new Error(`${engine.name} is not installed. Run: ${engine.install}`);
  });
  const session = new Session({ ...engine, key }, file, {
    ...options,
    stores: undefined,
    timeout: 3600,
    warmUp: 0,
  });
  const name = `${engine.name} ${version}`;
  let signal;
  const limited = () =>
    (signal = options.buildLimit && AbortSignal.timeout(1000 * options.buildLimit));
  try {
    await fill(session);
    const index = await engine.index(session, limited).catch((error) => {
      if (!signal?.aborted) throw error;
    });
    if (!index)
      return { key, name: `${name}, stopped while building`, seconds: options.buildLimit };
    console.error(`${engine.name}: indexed in ${figure(index.seconds)} s`);
    return { key, name, ...index, ...(await timeSearches(session.server, engine.queryOf)) };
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
const [COLD, WARM] = [[0, FIRST], [options.searches]];
const timeOf = (kind, range) => (one) =>
  one.timed && median(one.timed[kind].slice(...range).map(({ milliseconds }) => milliseconds));
const meanOf = (range) => (one) =>
  one.timed && geometricMean(Object.keys(kinds).map((kind) => timeOf(kind, range)(one)));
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
    ...Object.keys(kinds).flatMap((kind) => [
      rowOf(`${kind}, the first ${FIRST}, ms`, timeOf(kind, COLD)),
      rowOf(`${kind}, warm, ms`, timeOf(kind, WARM)),
    ]),
    rowOf('the first searches, geometric mean', meanOf(COLD)),
    rowOf('warm searches, geometric mean', meanOf(WARM)),
    rowOf("the server's CPU for a warm search, ms", ({ processor }) => processor),
  ],
);
for (const [kind, searches] of Object.entries(kinds)) {
  const [first, ...others] = results.filter(({ timed }) => timed);
  for (const { name, timed } of others) {
    const at = timed[kind].findIndex(({ rows }, i) => rows !== first.timed[kind][i].rows);
    if (at < 0) continue;
    const counts = `${timed[kind][at].rows} rows, and ${first.name} ${first.timed[kind][at].rows}`;
    report.fault(`For ${searches[at].lucene}, ${name} has ${counts}.`);
  }
}
report.end();
