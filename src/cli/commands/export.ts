import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { hasSource, withSource } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { datasetWriter } from '../output/write-dataset.js';

export async function run(invocation: Invocation<OutputFlags & { graph?: string }>): Promise<void> {
  const { operands: files, flags, signal } = invocation;
  if (!hasSource(files, invocation)) {
    throw new UsageError('Name the data to export: --data, or files to convert.');
  }
  const destination = await destinationOf(flags.output, signal);
  await withSource(files, invocation, await datasetWriter(invocation, destination));
}
