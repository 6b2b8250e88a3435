/** Every operator, and `/cube`, on a cube of very many small cells, within the default limits. */
import { manyCells, manyCellsJobs } from './cube/many-cells.js';
import { timeJob } from './cube/operators.js';
import { generatedFile } from './harness/data.js';
import { benchmarkCommand } from './harness/options.js';
import { count, figure, megabytes, Report } from './harness/report.js';
import { withServer } from './harness/server.js';

const options = benchmarkCommand('bench:cells', 'Times the operators on a cube of many cells.')
  .option('--cells <N>', 'how many', Number, 1_000_000)
  .parse()
  .opts();

const { cells, workers, shards } = options;
const report = new Report('cells', 'Many cells', options);
const file = await generatedFile(`cells-${cells}.trig`, () => manyCells(cells));

await withServer({ files: [file], workers, shards }, async (server) => {
  const { milliseconds, body } = await server.client.expect('/cube');
  if (JSON.parse(body).cellCount !== cells) report.fault('The cube has lost or gained cells.');
  const rows = [
    { name: 'load', seconds: server.loadSeconds },
    { name: 'the first /cube', seconds: milliseconds / 1000 },
  ];
  for (const entry of manyCellsJobs) rows.push(await timeJob(server, entry));
  report.table(
    `${count(cells)} cells`,
    {
      name: 'what',
      seconds: ['s', figure],
      extra: ['MB above the start', megabytes],
      added: ['added', count],
      removed: ['removed', count],
    },
    rows,
  );
});
report.end();
