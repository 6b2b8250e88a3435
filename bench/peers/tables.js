/** The comparisons of some workloads, as Markdown. */
import { count, describeMachine, figure, markdownTable, megabytes } from '../harness/report.js';
import { meanRatio, meanTime } from './comparison.js';
import { OURS } from './engines.js';

/** From this many milliseconds on one worker, a query is heavy. */
const HEAVY = 50;
const ONE_WORKER = '1 worker';

const section = (title, columns, rows) =>
  rows.length === 0 ? [] : [`### ${title}\n`, markdownTable(columns, rows)];

function cell({ label, ...times } = {}, time = 'milliseconds') {
  const milliseconds = times[time];
  if (label === 'timeout') return `timeout (${count(milliseconds)})`;
  if (label && milliseconds) return `${label} (${figure(milliseconds)})`;
  return label ?? milliseconds;
}

function timeTable(title, queries, engines, extra = {}, time = undefined) {
  const names = engines.filter((engine) => engine?.queries).map(({ name }) => name);
  const across = (valueOf) => Object.fromEntries(names.map((name) => [name, valueOf(name)]));
  const rows = queries.map(({ name, of, fastest }) => ({
    query: name,
    rows: Object.values(of).find(({ label }) => !label)?.rows,
    lead: of[fastest]?.milliseconds / of[OURS]?.milliseconds || undefined,
    ...across((engine) => cell(of[engine], time)),
  }));
  if (rows.length === 0) return [];
  rows.push({ query: '**geometric mean**', ...across((name) => meanTime(queries, name, time)) });
  if (names.length > 1 && names.includes(OURS)) {
    rows.push({ query: `**÷ ${OURS}**`, ...across((name) => meanRatio(queries, name, time)) });
  }
  const columns = { query: 'query', rows: ['rows', count], ...across((name) => [name, figure]) };
  return section(title, { ...columns, ...extra }, rows);
}

function loadTable({ engines, ours }) {
  const quads = ours?.load?.quads;
  const rows = engines
    .filter(({ family, name, isOnDisk }) => family !== OURS || name === OURS || isOnDisk)
    .map(({ name, load, isOnDisk }) => ({
      name,
      ...load,
      loadSeconds: load ? (load.loadSeconds ?? (isOnDisk ? 'kept' : '')) : 'did not load',
      rate: quads / load?.loadSeconds || undefined,
      indexBytes: load?.indexBytes / quads || undefined,
    }));
  const columns = {
    name: 'engine',
    loadSeconds: ['load, s', figure],
    rate: ['quads a second', count],
    startSeconds: ['cold start, s', figure],
    resident: ['resident MB', megabytes],
    residentAfter: ['after the queries', megabytes],
    indexBytes: ['index bytes a quad', figure],
  };
  return section(quads ? `Load of ${count(quads)} quads` : 'Load', columns, rows);
}

function lookupTable({ engines, lookups }) {
  const rows = engines
    .filter((engine) => engine.lookups)
    .map(({ name, lookups: { one, many } }) => ({
      name: lookups[name].label ? `${name} (${lookups[name].label})` : name,
      one: one?.perSecond,
      median: one?.median,
      many: many?.perSecond,
      p99: many?.p99,
    }));
  const columns = {
    name: 'engine',
    one: ['1 client, a second', count],
    median: ['median ms', figure],
    many: ['16 clients, a second', count],
    p99: ['99th percentile ms', figure],
  };
  return section('Short lookups', columns, rows);
}

function variantTable({ queries, ours, variants }) {
  if (!variants.some((variant) => variant.queries)) return [];
  return timeTable('Planners and workers, median ms', queries, [ours, ...variants]);
}

/** Over all workloads, since each has only a few heavy queries. */
function heavyTable(comparisons) {
  const heavy = comparisons.flatMap(({ title, queries }) =>
    queries
      .filter(({ of }) => of[ONE_WORKER]?.milliseconds >= HEAVY && of[OURS]?.milliseconds)
      .map((query) => ({ ...query, title })),
  );
  if (heavy.length === 0) return [];
  const rows = heavy.map((query) => ({
    workload: query.title,
    query: query.name,
    one: cell(query.of[ONE_WORKER]),
    all: cell(query.of[OURS]),
    gain: meanRatio([query], ONE_WORKER),
  }));
  rows.push({
    query: '**geometric mean**',
    one: meanTime(heavy, ONE_WORKER),
    all: meanTime(heavy, OURS),
    gain: meanRatio(heavy, ONE_WORKER),
  });
  const columns = {
    workload: 'workload',
    query: 'query',
    one: [`${ONE_WORKER}, ms`, figure],
    all: ['all workers, ms', figure],
    gain: ['times as fast', figure],
  };
  return [`## Queries that take one worker ${HEAVY} ms or more\n`, markdownTable(columns, rows)];
}

function remarks({ engines, queries, lookups }) {
  const losses = queries.filter(({ isLoss }) => isLoss);
  const lines = [
    ...losses.map(({ name, fastest }) => `${OURS} is slower than ${fastest} on ${name}.`),
    ...engines.flatMap(({ name, failure }) => (failure ? `${name} failed: ${failure}` : [])),
    ...[...queries, { name: 'lookups', of: lookups }].flatMap(({ name, of }) =>
      Object.entries(of).flatMap(([engine, { label, reason }]) =>
        reason ? `${engine}, ${name}, ${label}: ${reason}` : [],
      ),
    ),
  ];
  if (lines.length === 0) return [];
  return ['### Losses and faults\n', lines.map((line) => `- ${line}\n`).join('')];
}

function engineTable(comparisons) {
  const all = comparisons.flatMap(({ engines }) => engines);
  const rows = [...new Map(all.map((engine) => [engine.name, engine])).values()];
  return markdownTable({ name: 'engine', version: 'version', settings: 'settings' }, rows);
}

export function tables(comparisons) {
  const parts = comparisons.flatMap((comparison) => {
    const { title, queries, ours, peers } = comparison;
    const lead = ours && peers.length > 0 ? { lead: [`fastest peer ÷ ${OURS}`, figure] } : {};
    return [
      `## ${title}\n`,
      ...loadTable(comparison),
      ...timeTable('Queries, first run, ms', queries, [ours, ...peers], {}, 'first'),
      ...timeTable(
        'Queries, best of the first three, ms',
        queries,
        [ours, ...peers],
        {},
        'bestOfThree',
      ),
      ...timeTable('Queries, warm, median ms', queries, [ours, ...peers], lead),
      ...lookupTable(comparison),
      ...variantTable(comparison),
      ...remarks(comparison),
    ];
  });
  const machine = `${describeMachine(comparisons[0].machine)}\n`;
  return [
    '## Engines\n',
    machine,
    engineTable(comparisons),
    ...parts,
    ...heavyTable(comparisons),
  ].join('\n');
}
