// This build beside another, such as that of the last release. The two take turns, so that what
// else the machine does weighs on both alike.
import { join, resolve } from 'node:path';
import { cubeJobs } from './cube/jobs.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { figure, Report } from './harness/report.js';
import { withServer } from './harness/server.js';
import { geometricMean, median, secondsOf } from './harness/timing.js';
import { WORKLOADS } from './peers/workloads.js';

const { other, workloads, runs, ...settings } = benchmarkCommand(
  'bench:builds',
  'Times loads, queries and operators beside another build.',
)
  .requiredOption('--other <DIR>', 'a checkout that has been built')
  .option('--workloads <NAMES>', Object.keys(WORKLOADS).join(', '), commaList, [
    'sp2bench',
    'skewed',
    'cube',
  ])
  .option('--runs <N>', 'how often each build is started', Number, 3)
  .parse()
  .opts();

const MAINS = [undefined, join(resolve(other), 'dist/cli/main.js')];
/** A query is repeated for so long, within these bounds. */
const [SECONDS, FEWEST, MOST] = [0.3, 2, 15];

async function post(url, type, body) {
  const response = await fetch(url, { method: 'POST', headers: { 'content-type': type }, body });
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  await response.body.pipeTo(new WritableStream());
}

/** Gives each server's seconds, by the kind of work and its name. */
async function measure(servers, name, workload, file) {
  const times = servers.map(({ readySeconds }) => ({ 'start and load': { all: readySeconds } }));
  const note = (i, kind, what, seconds) => ((times[i][kind] ??= {})[what] = seconds);
  const inTurn = async (action) => {
    const seconds = [];
    for (const { url } of servers) seconds.push(await secondsOf(() => action(url)));
    return seconds;
  };
  for (const { name: query, text } of workload.queries(file)) {
    const ask = () => inTurn((url) => post(`${url}/sparql`, 'application/sparql-query', text));
    const first = await ask();
    const warm = [];
    const count = Math.max(FEWEST, Math.min(MOST, SECONDS / first[0]));
    while (warm.length < count) warm.push(await ask());
    for (const i of servers.keys()) {
      note(i, 'queries, first run', query, first[i]);
      note(i, 'queries, warm', query, median(warm.map((pair) => pair[i])));
    }
  }
  if (!name.endsWith('cube')) return times;
  const description = await (await fetch(`${servers[0].url}/cube`)).json();
  for (const { name: operator, setup, job } of cubeJobs(description)) {
    const body = JSON.stringify({ ...job, steps: [...(setup?.steps ?? []), ...job.steps] });
    const run = () =>
      inTurn((url) => post(`${url}/olap?into=result&replace=true`, 'application/json', body));
    const [first, ...warm] = [await run(), await run(), await run(), await run()];
    for (const i of servers.keys()) {
      note(i, 'operators, first run', operator, first[i]);
      note(i, operator, 'all', median(warm.map((pair) => pair[i])));
    }
  }
  return times;
}

const report = new Report('builds', `Beside the build in ${other}`, {
  workloads,
  runs,
  ...settings,
});
for (const name of workloads) {
  const workload = WORKLOADS[name];
  const file = await workload.file();
  const rounds = [];
  for (let run = 0; run < runs; run++) {
    const inOrder = (pair) => (run % 2 ? pair.toReversed() : pair);
    const [one, two] = inOrder(MAINS).map((main) => ({ ...settings, main, files: [file] }));
    rounds.push(
      inOrder(
        await withServer(one, (a) => withServer(two, (b) => measure([a, b], name, workload, file))),
      ),
    );
  }
  const rowsOf = (kind) =>
    Object.keys(rounds[0][0][kind]).map((what) => {
      const [ours, theirs] = [0, 1].map(
        (i) => 1000 * median(rounds.map((round) => round[i][kind][what])),
      );
      return { what, ours, theirs, ratio: ours / theirs };
    });
  const rows = Object.keys(rounds[0][0]).map((kind) => {
    const each = rowsOf(kind);
    const [ours, theirs] = ['ours', 'theirs'].map((side) =>
      geometricMean(each.map((row) => row[side])),
    );
    const worst = each.toSorted((a, b) => b.ratio - a.ratio).slice(0, each.length > 1 ? 3 : 0);
    return {
      kind,
      ours,
      theirs,
      ratio: ours / theirs,
      worst: worst.map(({ what, ratio }) => `${what} ${figure(ratio)}`).join(', '),
    };
  });
  report.table(
    workload.title,
    {
      kind: 'what',
      ours: ['this build, ms', figure],
      theirs: ['the other, ms', figure],
      ratio: ['ratio', figure],
      worst: 'highest ratios',
    },
    rows,
  );
}
report.end();
