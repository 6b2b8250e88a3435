/** Writing a whole dataset: to one file, or as a property graph to a file of nodes and one of edges. */
import type { BackendView } from '../../database/backend.js';
import {
  EXPORT_FORMATS,
  formatOfName,
  INPUT_FORMATS,
  type ExportFormat,
} from '../../formats/formats.js';
import { UsageError } from '../failure.js';
import type { Invocation, OutputFlags } from '../invocation.js';
import { formatNameOf, unknownFormat } from './choose-format.js';
import { destinationOf, type Destination } from './destination.js';
import { say } from './messages.js';

const NAMES = [...Object.keys(EXPORT_FORMATS), 'neo4j'].join(', ');
const CSV_NAME = /^(.*?)(\.csv)?(\.gz|\.gzip)?$/is;

/** Call it before the work, so that a wrong format or path fails at once. */
export async function datasetWriter(
  { flags, configuration: { base, rawCsv }, signal }: Invocation<OutputFlags & { graph?: string }>,
  destination: Destination,
): Promise<(dataset: BackendView) => Promise<void>> {
  const files = await filesFor(flags.format, destination, signal);
  return async (dataset) => {
    for (const [format, file] of files)
      await file.write(await dataset.export({ format, graph: flags.graph, base, rawCsv, signal }));
    if (files.length > 1) say(`Wrote ${files.map(([, { path }]) => path).join(' and ')}.`);
  };
}

async function filesFor(
  given: string | undefined,
  destination: Destination,
  signal: AbortSignal,
): Promise<[ExportFormat | undefined, Destination][]> {
  const name = formatNameOf(given, destination);
  const format = name === undefined ? undefined : formatOfName(EXPORT_FORMATS, name);
  if (name === undefined || format) return [[format, destination]];
  if (!['neo4j', 'csv'].includes(formatOfName(INPUT_FORMATS, name) ?? ''))
    throw unknownFormat(given, destination, NAMES);
  if (destination.path === undefined) {
    const advice = 'name them with --output, or choose neo4j-nodes or neo4j-edges';
    throw new UsageError(`Nodes and edges go to two files: ${advice}.`);
  }

  const [, stem, , compression = ''] = CSV_NAME.exec(destination.path)!;
  const tables = ['nodes', 'edges'] as const;
  const named = tables.find((table) => stem.toLowerCase().endsWith(table));
  if (named && given === undefined) return [[`neo4j-${named}`, destination]];
  return Promise.all(
    tables.map(async (table): Promise<[ExportFormat, Destination]> => [
      `neo4j-${table}`,
      await destinationOf(`${stem}.${table}.csv${compression}`, signal),
    ]),
  );
}
