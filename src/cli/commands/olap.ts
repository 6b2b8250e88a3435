import type { BackendDataset, BackendResult } from '../../database/backend.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { parseJson } from '../../formats/read/json/parse-json.js';
import { readText } from '../../formats/read/text/read-text.js';
import { parseJob, type JobInput } from '../../olap/job.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { hasSource, withSource } from '../open-data.js';
import { chooseAnswerFormat } from '../output/choose-format.js';
import { destinationOf, type Destination } from '../output/destination.js';
import { counted, say, warn } from '../output/messages.js';
import { withProgress } from '../output/progress.js';
import { chooseTableFormat, type TableFormat } from '../output/table-format.js';
import { datasetWriter } from '../output/write-dataset.js';

interface Flags extends OutputFlags {
  delta?: boolean;
  into?: string;
  replace?: boolean;
  live?: boolean;
  force?: boolean;
}

export async function run(invocation: Invocation<Flags>): Promise<void> {
  const { operands, flags, signal } = invocation;
  const [jobFile, ...files] = operands;
  refuseSecondStandardInput(operands);
  if (!hasSource(files, invocation)) {
    throw new UsageError('Name the data to work on: files after the job, or --data.');
  }
  if (
    flags.into !== undefined &&
    (flags.cube === undefined ? files.length > 0 : flags.data === undefined)
  ) {
    throw new UsageError('--into keeps the result in a data folder: give --data and no files.');
  }
  if (flags.live && flags.into === undefined)
    throw new UsageError('A live result is a dataset, so --live needs --into.');
  if (flags.force && !flags.replace)
    throw new UsageError('--force has no effect without --replace.');
  const destination = await destinationOf(flags.output, signal);
  const job = await unlessAborted(readJob(jobFile), signal);
  const format = job.table && chooseTableFormat(job.table, flags.format, destination);
  if (format) job.table = format.table;
  const write = await chooseOutput(job, format, invocation, destination);

  await withSource(files, invocation, async (dataset) => {
    const result = await transform(dataset, job, invocation);
    try {
      if (flags.into === undefined) return await write(result);
      say(`The dataset "${flags.into}" holds ${counted(result.describe().quads, 'quad')}.`);
    } finally {
      result.close();
    }
  });
}

/**
 * Checks the job before the data is loaded, which may take long. Until then, whatever looks like a
 * prefix is taken to be one that the data declares.
 */
async function readJob(path: string): Promise<JobInput> {
  const job = parseJson(await readText(path), path === '-' ? 'standard input' : path);
  const prefixes = JSON.stringify(job).match(/(?<=")[^":]*(?=:)/g) ?? [];
  const standIn = (name: string) => [name, `urn:${encodeURIComponent(name)}:`] as const;
  parseJob(job, Object.fromEntries(prefixes.map(standIn)));
  return job as JobInput;
}

async function chooseOutput(
  job: JobInput,
  table: TableFormat | undefined,
  invocation: Invocation<Flags>,
  destination: Destination,
): Promise<(result: BackendResult) => Promise<void>> {
  const { flags, configuration, signal } = invocation;
  if (job.query === undefined && !table) {
    if (!flags.delta) return datasetWriter(invocation, destination);
    return async (result) => destination.write(await result.delta({ signal }));
  }
  if (flags.delta || flags.into !== undefined) {
    throw new UsageError(
      'A job with a "query" or a "table" gives its answer, so it takes no --delta or --into.',
    );
  }
  const format = table ?? chooseAnswerFormat(flags.format, destination);
  return async (result) => {
    const output = await result.answer({
      ...format.options,
      strict: flags.strict,
      timeout: configuration.timeout,
      signal,
    });
    warn(output.warnings ?? []);
    await destination.write(
      format.present(output, { ...result.describe().prefixes, ...job.prefixes }),
    );
  };
}

async function transform(
  dataset: BackendDataset,
  job: JobInput,
  { flags, configuration: { timeout }, signal }: Invocation<Flags>,
): Promise<BackendResult> {
  const { into, replace, live, force, strict } = flags;
  const result = await withProgress('Transforming', (onProgress) =>
    dataset.transform(job, { into, replace, live, force, strict, timeout, signal, onProgress }),
  );
  for (const { operator, added, removed, milliseconds, warnings } of result.steps) {
    const change = `added ${counted(added, 'quad')} and removed ${removed.toLocaleString('en')}`;
    say(`${operator} ${change} in ${milliseconds} ms.`);
    warn(warnings);
  }
  return result;
}
