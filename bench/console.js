/** From a click in the console's pivot table to its answer on the screen, in Chromium. */
import { join } from 'node:path';
import { launchBrowser, openPage, skip } from '../test/support/browser.js';
import { clicksFor, timeClick } from './console/clicks.js';
import { cubeFile, flightsFolder } from './harness/data.js';
import { benchmarkCommand } from './harness/options.js';
import { count, figure, Report } from './harness/report.js';
import { withServer } from './harness/server.js';
import { median } from './harness/timing.js';

const TARGET_MS = 200;

const options = benchmarkCommand('bench:console', 'Times clicks in the pivot table.')
  .option(
    '--flights <FILE>',
    "a definition of the flights' cube, in place of that of the whole year",
  )
  .option('--size <QUADS>', 'the size of the generated cube', '3.4M')
  .option('--rounds <N>', 'new pages after the first, on the same server', Number, 3)
  .parse()
  .opts();
if (skip) {
  console.error(`This benchmark ${skip}.`);
  process.exit(2);
}

const CUBES = [
  {
    title: 'The flights',
    source: { cube: options.flights ?? join(flightsFolder(), 'cube.yaml') },
    link: 'rows=time.month&measures=flights',
    column: 'origin airport',
    filter: 'airline carrier',
    measure: 'planes',
  },
  {
    title: 'A generated cube',
    source: { files: [await cubeFile(options.size)] },
    link: 'rows=hasLocation.Level_Location_Region',
    column: 'Importance Package',
    filter: 'Date Year',
    measure: 'Count of ManoeuvringAreaUsage',
  },
];

const report = new Report('console', 'Clicks in the pivot table', options);
const browser = await launchBrowser();

async function round(url, cube) {
  let close;
  const page = await openPage(
    { after: (own) => (close = own) },
    browser,
    `${url}/#table?${cube.link}`,
  );
  await page.getByRole('grid').waitFor();
  await page.waitForLoadState('networkidle');
  const times = [];
  for (const click of clicksFor(cube)) times.push(await timeClick(page, click));
  // The next page must ask the server for everything again.
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
  await close();
  return times;
}

try {
  for (const cube of CUBES) {
    const { workers, shards } = options;
    await withServer({ ...cube.source, workers, shards }, async ({ url, client }) => {
      const rounds = [];
      for (let i = 0; i <= options.rounds; i++) rounds.push(await round(url, cube));
      const [first, ...later] = rounds;
      const rows = clicksFor(cube).map(({ name }, i) => {
        const usual = median((later.length > 0 ? later : rounds).map((times) => times[i]));
        return { name, first: first[i], usual, share: usual / TARGET_MS };
      });
      const { quads } = await client.json('/datasets/default');
      const columns = {
        first: ['first, ms', count],
        usual: ['median, ms', count],
        share: [`ratio to ${TARGET_MS} ms`, figure],
      };
      report.table(`${cube.title}, ${count(quads)} quads`, { name: 'click', ...columns }, rows);
    });
  }
} finally {
  await browser.close();
}
report.end();
