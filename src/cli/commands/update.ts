import { unlessAborted } from '../../runtime/deadline.js';
import { readText } from '../../formats/read/text/read-text.js';
import { UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { hasStore, withBackend } from '../open-data.js';
import { counted, say, warn } from '../output/messages.js';
import { baseOf, namingFile } from '../sparql-file.js';

export async function run(
  invocation: Invocation<{ execute?: string; file?: string }>,
): Promise<void> {
  const { flags, configuration, signal } = invocation;
  const { execute, file, strict } = flags;
  if ((execute === undefined) === (file === undefined))
    throw new UsageError('Give one update: its text with -e, or its file with -f.');
  if (!hasStore(configuration))
    throw new UsageError('Name the data folder to change with --data, or a cluster with --spark.');
  const update = execute ?? (await unlessAborted(readText(file!), signal));

  await withBackend(configuration, { create: false }, async (database) => {
    const dataset = database.dataset(configuration.dataset);
    const { base = baseOf(file), timeout } = configuration;
    const options = { base, prefixes: dataset.describe().prefixes, strict, timeout, signal };
    const { added, removed, warnings = [] } = await dataset.update(update, options);
    warn(warnings);
    say(`Added ${counted(added, 'quad')} and removed ${counted(removed, 'quad')}.`);
  }).catch((error: unknown) => {
    throw namingFile(error, file);
  });
}
