/**
 * What a second core gains on BSBM, for many clients and for one heavy query. Cores share caches, and
 * the client needs some too, so the yardstick is what two independent servers gain on this machine.
 */
import { bsbmFile, drive, PRODUCTS } from './harness/bsbm.js';
import { benchmarkCommand } from './harness/options.js';
import { count, figure, Report } from './harness/report.js';
import { withServer } from './harness/server.js';
import { geometricMean, median, repeat } from './harness/timing.js';
import { requestFor } from './peers/answers.js';
import { bsbmQueries } from './peers/workloads/bsbm-queries.js';

/** From this many milliseconds on one worker, a query is heavy. */
const HEAVY = 20;

const options = benchmarkCommand('bench:cores', 'Times BSBM on one core and on two.')
  .option('--products <N>', 'the size of the data', Number, PRODUCTS)
  .option('--mixes <N>', "the driver's query mixes in each run", Number, 300)
  .parse()
  .opts();
const { products, mixes } = options;

const report = new Report('cores', 'Two cores', options);
const files = [await bsbmFile(products)];
const queries = await bsbmQueries(products, 'bi');
const sum = (values) => values.reduce((a, b) => a + b);
const percent = (share) => `${count(100 * share)}%`;
const gains = {
  gain: ['gain', figure],
  apart: ['two servers gain', figure],
  share: ['share', percent],
};

function withGains(row, one, both, two) {
  const [gain, apart] = [both / one, two / one];
  return { ...row, gain, apart, share: gain / apart };
}

async function measureClients(whole, halves) {
  let seed = 0;
  const rate = ({ url }, clients) =>
    drive(`${url}/sparql`, {
      products,
      useCase: 'explore',
      warmUp: mixes,
      mixes,
      clients,
      seed: ++seed,
    });
  const [one, four] = [await rate(whole), await rate(whole, 4)];
  const two = sum(await Promise.all(halves.map((half) => rate(half, 2))));
  const columns = { one: ['1 client', count], four: ['4 clients', count], ...gains };
  report.table("BSBM's driver, mixes an hour", columns, [withGains({ one, four }, one, four, two)]);
}

async function perSecond({ client }, text) {
  const run = async () => (await client.expect('/sparql', requestFor(text))).milliseconds;
  // A helper runs only some parts of each query, so V8 takes longer to compile its code.
  await repeat({ least: 3, seconds: 1.5 }, run);
  return 1000 / median(await repeat({ least: 5, seconds: 1 }, run));
}

async function measureHeavy(whole, halves) {
  const rows = [];
  for (const { name, text } of queries) {
    const one = await perSecond(halves[0], text);
    if (1000 / one < HEAVY) continue;
    const both = await perSecond(whole, text);
    const two = sum(await Promise.all(halves.map((half) => perSecond(half, text))));
    rows.push(withGains({ name, one: 1000 / one, both: 1000 / both }, one, both, two));
  }
  const means = Object.keys(gains).map((key) => [key, geometricMean(rows.map((row) => row[key]))]);
  rows.push({ name: '**geometric mean**', ...Object.fromEntries(means) });
  const times = { one: ['1 worker, ms', figure], both: ['2 workers, ms', figure] };
  report.table('Heavy queries', { name: 'query', ...times, ...gains }, rows);
}

await withServer({ files, workers: 2 }, (whole) =>
  withServer({ files, workers: 1 }, (first) =>
    withServer({ files, workers: 1 }, async (second) => {
      await measureHeavy(whole, [first, second]);
      await measureClients(whole, [first, second]);
    }),
  ),
);
report.end();
