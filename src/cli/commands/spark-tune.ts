import { Random } from '../../olap/generate/random.js';
import { parseAddress } from '../../spark/connect/address.js';
import { nameOfLayout } from '../../spark/warehouse/layout.js';
import { Workspace } from '../../spark/workspace.js';
import type { Invocation } from '../invocation.js';
import { withCluster } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { counted, say } from '../output/messages.js';
import { withProgress } from '../output/progress.js';
import { stateOfPaths, stateOfUris } from '../tune/inputs.js';
import { Journal } from '../tune/journal.js';
import { layoutsOf, type Choices } from '../tune/layouts.js';
import { remarksOn } from '../tune/remarks.js';
import { report } from '../tune/report.js';
import { conduct, countRecalled, type Study } from '../tune/study.js';
import { TrialWarehouse } from '../tune/trial-warehouse.js';
import { readWorkload } from '../tune/workload.js';

interface Flags extends Choices {
  queries: string;
  runs?: number;
  warmUps?: number;
  seed?: number;
  output?: string;
  restart?: boolean;
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  const { output = 'quadcube-tune', runs = 3, warmUps = 2, seed = 1, inputFormat: format } = flags;
  const { base, lenient, rawCsv, timeout = 0 } = configuration;
  const layouts = layoutsOf(flags);
  const queries = await readWorkload(flags.queries, base);
  const setting = await settingOf(invocation);
  const journal = await Journal.open(output, flags);
  const warehouse = new TrialWarehouse(configuration, journal.id);
  await warehouse.clear();

  const random = new Random(seed);
  let skippedLines = 0;
  const study: Study = {
    layouts,
    queries,
    timing: { runs, timeout },
    shuffled: (items) => random.shuffled(items),
    warmUps,
    setting,
    journal,
    signal,
    withLayout: (layout, work) =>
      warehouse.inLayout(layout, async (database) => {
        if (!process.stderr.isTTY) say(`Trying ${nameOfLayout(layout)}.`);
        const dataset = database.dataset();
        const loaded = await dataset.load(files, { format, base, lenient, rawCsv, signal });
        skippedLines = loaded.skipped;
        await work(dataset);
      }),
  };
  announce(study, output);
  const findings = await withProgress('Tuning', (show) => conduct(study, show));

  if (skippedLines > 0) say(`Each load skipped ${counted(skippedLines, 'bad line')}.`);
  for (const remark of remarksOn(findings, queries)) say(remark);
  const summary = await report(findings, queries, output, signal);
  say(`The report is in ${output}. The last line below has the flags for "quadcube spark load".`);
  await (await destinationOf(undefined, signal)).write([summary]);
}

/** All that times and answers depend on, besides the layout and the query. */
async function settingOf({ operands, flags, configuration, signal }: Invocation): Promise<unknown> {
  const files = await stateOfPaths(operands);
  let cluster: unknown;
  await withCluster(configuration, { create: true }, async ({ warehouse }) => {
    const workspace = new Workspace(warehouse, signal);
    const uris = await stateOfUris(operands, workspace).finally(() => workspace.close());
    cluster = [parseAddress(configuration.spark!).host, warehouse.root, uris];
  });
  const { base, lenient = false, rawCsv = false, unionDefaultGraph = false } = configuration;
  return [files, cluster, flags.inputFormat, base, lenient, rawCsv, unionDefaultGraph];
}

function announce(study: Study, folder: string): void {
  const { layouts, queries, journal } = study;
  const recalled = countRecalled(study);
  const all = counted(layouts.length * queries.length, 'measurement');
  if (recalled > 0) say(`Resuming: ${folder} has ${recalled.toLocaleString('en')} of the ${all}.`);
  else if (journal.size > 0)
    say(`What ${folder} has was measured on other files, queries or settings. Measuring anew.`);
}
