import { UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { loadAndReport, reportSize } from '../load-files.js';
import { withCluster } from '../open-data.js';

export async function run(
  invocation: Invocation<{ graph?: string; replace?: boolean }>,
): Promise<void> {
  const { operands: files, flags, configuration } = invocation;
  if (files.length === 0 && flags.cube === undefined)
    throw new UsageError('Name the files to load, or a definition with --cube.');
  await withCluster(configuration, { create: true }, async (database) => {
    await loadAndReport(database, files, invocation, {
      graph: flags.graph,
      replace: flags.replace,
    });
    reportSize(database.dataset(configuration.dataset));
  });
}
