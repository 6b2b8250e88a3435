import type { Backend, BackendDataset, BackendLoadReport } from '../database/backend.js';
import { unlessAborted } from '../runtime/deadline.js';
import type { LoadOptions, LoadProgress } from '../engine/load/load-options.js';
import { nameOfLayout } from '../spark/warehouse/layout.js';
import { slipsIn } from '../formats/read/repairs.js';
import { UsageError } from './failure.js';
import type { Invocation } from './invocation.js';
import { counted, say, secondsSince, warn } from './output/messages.js';
import { megabytes, withProgress } from './output/progress.js';
import { hasCube } from './stored-cube.js';

type Target = Pick<LoadOptions, 'graph' | 'replace'>;

export function findDataset(database: Backend, name: string): BackendDataset | undefined {
  return database.datasets().find((dataset) => dataset.name === name);
}

/** Into the configured dataset, which is created if need be, and does not stay if the load fails. */
export async function loadAndReport(
  database: Backend,
  files: string[],
  invocation: Invocation,
  target: Target = {},
): Promise<void> {
  const { dataset: name = 'default' } = invocation.configuration;
  const existing = findDataset(database, name);
  const dataset = existing ?? (await database.createDataset(name));
  const { version } = dataset;
  const started = performance.now();
  try {
    const { added } = await loadFiles(dataset, files, invocation, target);
    say(`Loaded ${counted(added, 'quad')} in ${secondsSince(started)}.`);
  } catch (error) {
    // After an interruption the load may still hold its turn, for which dropping would wait.
    if (!existing && !invocation.signal.aborted)
      await database.dropDataset(name, { ifVersion: [version] }).catch(() => {});
    throw error;
  }
}

/** Loading at each start would double the blank nodes, and bring back what updates deleted. */
export async function loadOnce(
  database: Backend,
  files: string[],
  invocation: Invocation,
): Promise<void> {
  const { data, warehouse, dataset: name = 'default' } = invocation.configuration;
  const { cube } = invocation.flags;
  const store = data ?? warehouse;
  const existing = findDataset(database, name);
  if (store === undefined || !existing || existing.isNew) {
    return loadAndReport(database, files, invocation);
  }
  const lacksCube = cube !== undefined && !(await hasCube(existing, cube));
  if (files.length > 0 || !lacksCube) {
    say(`The files were not loaded, as the dataset "${name}" in ${store} has been written to.`);
    const how = data ? 'use "quadcube load" while no server runs' : 'use "quadcube spark load"';
    say(`To add them all the same, ${how}.`);
  }
  if (!lacksCube) return;
  say(`The dataset "${name}" in ${store} does not have this cube yet, so it is built.`);
  await loadAndReport(database, [], invocation);
}

export async function loadFiles(
  dataset: BackendDataset,
  files: string[],
  { configuration: { base, lenient, rawCsv }, flags, signal }: Invocation,
  target: Target = {},
): Promise<BackendLoadReport> {
  const { inputFormat: format, cube, strict } = flags;
  refuseSecondStandardInput([cube, ...files]);
  const report = await withProgress('Loading', (show) => {
    const onProgress = ({ bytes, totalBytes }: LoadProgress) =>
      show(totalBytes ? bytes / totalBytes : undefined, megabytes(bytes));
    const loading = dataset.load(files, {
      format,
      base,
      ...target,
      lenient,
      rawCsv,
      cube,
      strict,
      signal,
      onProgress,
      onStage: (stage, done) => show(done, stage),
    });
    return unlessAborted(loading, signal);
  });
  reportLeniency(report);
  warn(report.warnings);
  return report;
}

export function reportSize(dataset: BackendDataset): void {
  const { quads, layout } = dataset.describe();
  const how = layout ? `, in the layout ${nameOfLayout(layout)}` : '';
  say(`The dataset "${dataset.name}" holds ${counted(quads, 'quad')}${how}.`);
}

export function refuseSecondStandardInput(paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length < 2) return;
  throw new UsageError('Standard input ("-") can be read only once.');
}

function reportLeniency(report: BackendLoadReport): void {
  const { skipped, problems, repairs } = report;
  // The warnings tell of the others.
  const repaired = report.repaired - slipsIn(report.warnings);
  if (skipped > 0) say(`Skipped ${counted(skipped, 'bad line')}. The first:`);
  for (const { document, line, column, message } of problems) {
    say(`  ${[document, line, column].filter((part) => part !== undefined).join(':')}: ${message}`);
  }
  if (repaired > 0) say(`Repaired ${counted(repaired, 'invalid IRI')}. The first:`);
  for (const { document, iri } of repairs) say(`  ${document}: ${JSON.stringify(iri)}`);
}
