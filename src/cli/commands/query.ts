import { unlessAborted } from '../../runtime/deadline.js';
import { readText } from '../../formats/read/text/read-text.js';
import type { Planner } from '../../sparql/planner/planners.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { withSource } from '../open-data.js';
import { chooseAnswerFormat } from '../output/choose-format.js';
import { destinationOf } from '../output/destination.js';
import { warn } from '../output/messages.js';
import { baseOf, namingFile } from '../sparql-file.js';
import { expanded } from '../output/names.js';

interface Flags extends OutputFlags {
  execute?: string;
  file?: string;
  explain?: boolean;
  analyze?: boolean;
  cell?: string;
  planner?: Planner;
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  const { file, explain, analyze, planner, strict } = flags;
  if ((flags.execute === undefined) === (file === undefined)) {
    throw new UsageError('Give one query: its text with -e, or its file with -f.');
  }
  refuseSecondStandardInput([file, ...files]);
  const destination = await destinationOf(flags.output, signal);
  const format = chooseAnswerFormat(explain || analyze ? 'json' : flags.format, destination);
  const query = flags.execute ?? (await unlessAborted(readText(file!), signal));

  await withSource(files, invocation, async (dataset) => {
    const { prefixes } = dataset.describe();
    const { base = baseOf(file), reasoning, timeout } = configuration;
    const cell = flags.cell && expanded(flags.cell, prefixes);
    const options = { base, prefixes, cell, planner, reasoning, strict, timeout, signal };
    if (explain || analyze) {
      const plan = await dataset.explain(query, { ...options, analyze });
      warn(plan.warnings ?? []);
      return destination.write([`${JSON.stringify(plan, null, 2)}\n`]);
    }
    const output = await dataset.serializeQuery(query, { ...options, ...format.options });
    warn(output.warnings ?? []);
    return destination.write(format.present(output, prefixes));
  }).catch((error: unknown) => {
    throw namingFile(error, file);
  });
}
