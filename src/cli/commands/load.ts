import { UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { loadAndReport, reportSize } from '../load-files.js';
import { withDatabase } from '../open-data.js';

export async function run(invocation: Invocation<{ graph?: string }>): Promise<void> {
  const { operands: files, flags, configuration } = invocation;
  if (files.length === 0 && flags.cube === undefined)
    throw new UsageError('Name the files to load, or a definition with --cube.');
  if (configuration.data === undefined) {
    throw new UsageError(
      'Name the data folder to load into with --data, or use "quadcube spark load".',
    );
  }
  await withDatabase(configuration, async (database) => {
    await loadAndReport(database, files, invocation, { graph: flags.graph });
    reportSize(database.dataset(configuration.dataset));
  });
}
