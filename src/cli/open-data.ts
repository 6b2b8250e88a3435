/** From the files and the data folder on a command line to a dataset. */
import { existsSync } from 'node:fs';
import type { Backend, BackendDataset } from '../database/backend.js';
import { openEmbedded, type Database } from '../database/database.js';
import { settingsOf } from '../engine/settings.js';
import type { SparkDatabase } from '../spark/backend/database.js';
import { QuadcubeError } from '../runtime/errors.js';
import { parseAddress } from '../spark/connect/address.js';
import type { Configuration } from './configuration/settings.js';
import { checkUsage, UsageError } from './failure.js';
import type { Invocation } from './invocation.js';
import { loadFiles, loadOnce } from './load-files.js';
import { say } from './output/messages.js';
import { namesFiles } from './stored-cube.js';

export async function withDatabase(
  configuration: Configuration,
  work: (database: Database) => Promise<void>,
  serves = false,
): Promise<void> {
  checkUsage(() => settingsOf(configuration));
  const database = await openEmbedded({ ...configuration, onNotice: say }, serves);
  try {
    await work(database);
  } finally {
    await database.close();
  }
}

/** Nothing of the Spark back end is loaded before this. */
export async function withCluster(
  configuration: Configuration,
  { create }: { create: boolean },
  work: (database: SparkDatabase) => Promise<void>,
): Promise<void> {
  const { spark, warehouse } = configuration;
  if (spark === undefined) throw new UsageError('Name the cluster with --spark sc://HOST:15002.');
  if (warehouse === undefined)
    throw new UsageError('Name the folder in which the cluster keeps the data with --warehouse.');
  checkUsage(() => [settingsOf(configuration), parseAddress(spark)]);
  const { openSparkDatabase } = await import('../spark/backend/database.js');
  const options = { ...configuration, spark, warehouse, create, onNotice: say };
  const database = await openSparkDatabase(options);
  try {
    await work(database);
  } finally {
    await database.close();
  }
}

/** The warehouse or the data folder, whichever is configured, or else memory. */
export async function withBackend(
  configuration: Configuration,
  opening: { create: boolean; serves?: boolean },
  work: (database: Backend) => Promise<void>,
): Promise<void> {
  const { spark, warehouse, data } = configuration;
  if ((spark ?? warehouse) === undefined) {
    if (data !== undefined && !opening.create) requireDataFolder(data);
    return withDatabase(configuration, work, opening.serves);
  }
  if (data !== undefined) throw new UsageError('Give --data or --spark, not both.');
  return withCluster(configuration, opening, work);
}

export const hasStore = ({ data, spark, warehouse }: Configuration): boolean =>
  (data ?? spark ?? warehouse) !== undefined;

export const hasSource = (files: string[], { configuration, flags }: Invocation): boolean =>
  files.length > 0 || flags.cube !== undefined || hasStore(configuration);

/**
 * For the commands that read: of `files` or a definition's own, in memory, or else of what is
 * stored. Only `--cube` makes them write, as it does `serve`, so that the next run is spared the load.
 */
export async function withSource(
  files: string[],
  invocation: Invocation,
  work: (dataset: BackendDataset) => Promise<void>,
): Promise<void> {
  const { configuration, flags } = invocation;
  const { cube } = flags;
  const isStoreTyped = (flags.data ?? flags.spark) !== undefined;
  const isStored = hasStore(configuration);
  if (cube === 'auto' && files.length === 0 && !isStored)
    throw new UsageError('--cube auto names no files, so name the data: files, or --data.');
  // Without a store the definition is not looked at here, so it may come through a pipe.
  const hasFiles =
    files.length > 0 || (cube !== undefined && (!isStored || (await namesFiles(cube))));
  if (!hasFiles || (cube !== undefined && isStoreTyped)) {
    return withBackend(configuration, { create: hasFiles }, async (database) => {
      if (cube !== undefined) await loadOnce(database, files, invocation);
      const dataset = database.dataset(configuration.dataset);
      const waiting = { signal: invocation.signal, timeout: configuration.timeout };
      await work((await dataset.pinned?.(waiting)) ?? dataset);
    });
  }
  refuseFilesAndStore(invocation);
  return withDatabase({ ...configuration, data: undefined }, async (database) => {
    await loadFiles(database.dataset(), files, invocation);
    await work(database.dataset());
  });
}

export function refuseFilesAndStore({ flags }: Invocation): void {
  if (flags.data !== undefined) {
    throw new UsageError('Give files or --data, not both: "quadcube load" adds files to a folder.');
  }
  if (flags.spark !== undefined) {
    throw new UsageError(
      'Give files or --spark, not both: "quadcube spark load" adds files to a warehouse.',
    );
  }
}

/** Opening a mistyped folder would create it, and answer as if the data were gone. */
export function requireDataFolder(path: string): void {
  if (!existsSync(path)) throw new QuadcubeError('not-found', `There is no data folder ${path}.`);
}
