import { dirname } from 'node:path';
import type { BackendDataset } from '../../database/backend.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { hasStore, refuseFilesAndStore, withBackend, withDatabase } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { warn } from '../output/messages.js';

export async function run(invocation: Invocation<OutputFlags>): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  refuseSecondStandardInput(files);
  if (files.length === 0 && !hasStore(configuration))
    throw new UsageError('Name the data to suggest a cube for: files, or --data.');
  const { path, ...destination } = await destinationOf(flags.output, signal);

  const suggest = async (dataset: BackendDataset, sources?: string[]) => {
    const options = { base: configuration.base, relativeTo: path && dirname(path), signal };
    const { text, definition, warnings } = await unlessAborted(
      dataset.suggestCube(sources, options),
      signal,
    );
    if (flags.strict) refuseWarnings(warnings);
    warn(warnings);
    const isJson = /\.json$/i.test(path ?? '');
    await destination.write([isJson ? `${JSON.stringify(definition, null, 2)}\n` : text]);
  };
  if (files.length === 0) {
    return withBackend(configuration, { create: false }, (database) =>
      suggest(database.dataset(configuration.dataset)),
    );
  }
  refuseFilesAndStore(invocation);
  await withDatabase({ ...configuration, data: undefined }, (database) =>
    suggest(database.dataset(), files),
  );
}
