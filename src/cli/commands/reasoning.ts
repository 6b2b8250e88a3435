import { readText } from '../../formats/read/text/read-text.js';
import type { Reasoning } from '../../reasoning/rules/names.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { requireDataFolder, withDatabase } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { counted, say } from '../output/messages.js';

export async function run(
  invocation: Invocation<{ regime?: Reasoning; rule?: string[] }>,
): Promise<void> {
  const { flags, configuration, signal } = invocation;
  const { regime, rule: files = [] } = flags;
  if (configuration.data === undefined) throw new UsageError('Name the data folder with --data.');
  requireDataFolder(configuration.data);
  refuseSecondStandardInput(files);
  const rules = await unlessAborted(Promise.all(files.map((file) => readText(file))), signal);

  await withDatabase(configuration, async (database) => {
    const dataset = database.dataset(configuration.dataset);
    if (regime === undefined && rules.length === 0) {
      const destination = await destinationOf(undefined, signal);
      return destination.write([`${JSON.stringify(dataset.reasoning, null, 2)}\n`]);
    }
    await dataset.setReasoning(
      { regime: regime === 'none' ? undefined : regime, rules },
      { signal },
    );
    say(`The dataset now has the regime ${regime ?? 'none'} and ${counted(rules.length, 'rule')}.`);
  });
}
