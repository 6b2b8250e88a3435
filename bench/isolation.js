/** How long others wait, and how much memory the server takes, while one client sends costly requests. */
import { withPeak } from './harness/memory.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { figure, megabytes, Report } from './harness/report.js';
import { withServer } from './harness/server.js';
import { DATA, INPUTS } from './isolation/inputs.js';
import { startProbe } from './isolation/probe.js';

const PROMPT_MILLISECONDS = 100;
const PROCESS_MEGABYTES = 1536;
const LIMITS = {
  timeout: 2,
  'memory-limit': '256MB',
  'process-memory-limit': `${PROCESS_MEGABYTES}MB`,
};

const options = benchmarkCommand('bench:isolation', 'Checks that no client stalls the others.')
  .option('--only <WORDS>', 'parts of the names of the inputs', commaList)
  .parse()
  .opts();
const { workers, shards, only = [''] } = options;
const report = new Report('isolation', 'Isolation', options);

async function measure({ client, pid }, probe, requests) {
  let status;
  const sendAll = async () => {
    for (const request of requests) ({ status } = await client.send(...request));
  };
  const { result, peak } = await withPeak(pid, () => probe.during(sendAll));
  return { status: String(status), ...result, peak };
}

function judge({ name, status, health, lookup, wrong, peak }) {
  if (status === '500') report.fault(`${name}: the server failed.`);
  if (wrong > 0) report.fault(`${name}: ${wrong} other requests failed.`);
  if (Math.max(health, lookup) > PROMPT_MILLISECONDS) report.fault(`${name}: others waited.`);
  if (peak > PROCESS_MEGABYTES * 2 ** 20) report.fault(`${name}: memory passed its limit.`);
}

const rows = [];
await withServer({ workers, shards, ...LIMITS }, async (server) => {
  const headers = { 'content-type': 'text/turtle' };
  await server.client.expect('/data?default', { body: DATA, headers });
  const probe = await startProbe(server.url, server.pid);
  try {
    for (const [name, make] of Object.entries(INPUTS)) {
      if (only.some((words) => name.includes(words)))
        rows.push({ name, ...(await measure(server, probe, make())) });
    }
  } finally {
    await probe.close();
  }
});
rows.forEach(judge);

const columns = {
  name: 'one client sends',
  status: 'answer',
  health: ['slowest /health, ms', figure],
  lookup: ['slowest lookup, ms', figure],
  busy: ['main thread during one /health, CPU ms', figure],
  peak: ['peak memory, MB', megabytes],
};
report.table('The others meanwhile', columns, rows);
report.end();
