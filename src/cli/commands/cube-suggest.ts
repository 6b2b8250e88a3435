import { dirname } from 'node:path';
import { parse } from 'yaml';
import type { BackendDataset } from '../../database/backend.js';
import type { SuggestOptions } from '../../engine/jobs/suggest-cube.js';
import { messageOf } from '../../runtime/errors.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { refuseSecondStandardInput } from '../load-files.js';
import { hasStore, refuseFilesAndStore, withBackend, withDatabase } from '../open-data.js';
import { destinationOf } from '../output/destination.js';
import { warn } from '../output/messages.js';

interface SuggestFlags extends OutputFlags {
  tables?: string;
  preview?: boolean;
}

export async function run(invocation: Invocation<SuggestFlags>): Promise<void> {
  const { operands: files, flags, configuration, signal } = invocation;
  refuseSecondStandardInput(files);
  if (files.length === 0 && !hasStore(configuration))
    throw new UsageError('Name the data to suggest a cube for: files, or --data.');
  const asked = { tables: tablesOf(flags.tables), preview: flags.preview };
  const { path, ...destination } = await destinationOf(flags.output, signal);

  const suggest = async (dataset: BackendDataset, sources?: string[]) => {
    const options = {
      ...asked,
      base: configuration.base,
      relativeTo: path && dirname(path),
      signal,
    };
    const suggestion = await unlessAborted(dataset.suggestCube(sources, options), signal);
    const { text, definition, warnings } = suggestion;
    if (flags.strict) refuseWarnings(warnings);
    warn(warnings);
    const json = flags.preview ? suggestion : /\.json$/i.test(path ?? '') && definition;
    await destination.write([json ? `${JSON.stringify(json, null, 2)}\n` : text]);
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

/** The dataset checks what it says. */
function tablesOf(text: string | undefined): SuggestOptions['tables'] {
  try {
    return text === undefined ? undefined : (parse(text) as SuggestOptions['tables']);
  } catch (error) {
    throw new UsageError(`--tables takes YAML or JSON: ${messageOf(error).split('\n')[0]}`);
  }
}
