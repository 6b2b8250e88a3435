import { QuadcubeError } from '../runtime/errors.js';
import { DataFolder } from '../store/disk/data-folder.js';
import { EMPTY_SNAPSHOT } from '../store/snapshot.js';
import { Catalog, DEFAULT_DATASET } from '../engine/catalog.js';
import { Dataset } from './dataset.js';
import type { Engine } from '../engine/engine.js';
import { JobQueue } from '../engine/jobs/job-queue.js';
import { LiveResults } from '../engine/live/live-results.js';
import { InlineWork } from '../engine/query/inline-work.js';
import { Pool } from '../engine/pool/pool.js';
import { settingsOf, type DatabaseOptions } from '../engine/settings.js';
import type { CreateOptions, DropOptions } from '../engine/write/write-options.js';
import { Closures } from '../engine/reasoning/closures.js';
import { choosesSpark } from '../spark/library-options.js';
import type { SparkDatabase, SparkDatabaseOptions } from './spark-database.js';
import type { Regime } from '../reasoning/rules/names.js';

/** Named datasets, and the workers that serve them. */
export class Database {
  /** @internal */
  constructor(private readonly engine: Engine) {}

  /** @internal Uses idle time to make the first queries quicker. */
  rehearse(): void {
    this.engine.pool.rehearse();
  }

  /** Throws if there is none of that name. The dataset `default` always exists. */
  dataset(name = DEFAULT_DATASET): Dataset {
    this.engine.catalog.writer(name);
    return new Dataset(this.engine, name);
  }

  /** Whether queries see the union of all graphs as their default graph, unless they say otherwise. */
  get unionDefaultGraph(): boolean {
    return this.engine.settings.unionDefaultGraph;
  }

  /** @internal */
  isLive(name: string): boolean {
    return this.engine.catalog.lineage.settingsOf(name) !== undefined;
  }

  /** The regime of reads for which neither the request nor the dataset names one. */
  get reasoning(): Regime | undefined {
    return this.engine.settings.reasoning;
  }

  datasets(): Dataset[] {
    return this.engine.catalog.names.map((name) => this.dataset(name));
  }

  async createDataset(name: string, options: CreateOptions = {}): Promise<Dataset> {
    await this.engine.catalog.create(name, EMPTY_SNAPSHOT, options);
    return new Dataset(this.engine, name);
  }

  dropDataset(name: string, options: DropOptions = {}): Promise<void> {
    return this.engine.catalog.drop(name, options);
  }

  /** Copies the data folder as it is at one moment, while writes go on. The copy is a data folder too. */
  async backup(folder: string): Promise<void> {
    if (!this.engine.folder)
      throw new QuadcubeError(
        'invalid',
        'There is no data folder to back up: the data is in memory only.',
      );
    await this.engine.folder.backup(folder);
  }

  /** Ends the workers, and lets go of the data folder. Whatever still runs fails. */
  async close(): Promise<void> {
    const { pool, catalog, folder } = this.engine;
    await pool.close();
    await catalog.settle();
    await folder?.close();
  }
}

const emitWarning = (message: string) => process.emitWarning(message);

/** The datasets of a warehouse on a Spark cluster. */
export function openDatabase(options: SparkDatabaseOptions): Promise<SparkDatabase>;
/** Datasets in this process's memory, and with `data` on its disk too. */
export function openDatabase(options?: DatabaseOptions): Promise<Database>;
export async function openDatabase(
  options: DatabaseOptions | SparkDatabaseOptions = {},
): Promise<Database | SparkDatabase> {
  if (!choosesSpark(options)) return openEmbedded(options);
  const { openSparkDatabase } = await import('../spark/backend/database.js');
  const { onNotice = emitWarning } = options;
  const own = { ...(options as SparkDatabaseOptions), onNotice };
  return openSparkDatabase({ ...own, create: true, refreshesItself: true });
}

/**
 * @internal It passes over the options of a cluster, which a configuration may hold for other commands.
 * For a server, the workers get ready for queries as soon as they have started.
 */
export async function openEmbedded(options: DatabaseOptions, serves = false): Promise<Database> {
  const { data, onNotice: notify = emitWarning } = options;
  const settings = settingsOf(options);
  const pool = new Pool(settings.workers, settings.memory);
  // The workers start while the folder is read. If they cannot, that is thrown below.
  const started = pool.startWorkers();
  started.catch(() => {});
  const warm = serves && pool.warmUp();
  let folder: DataFolder | undefined;
  try {
    const opened = data === undefined ? undefined : await DataFolder.open(data, { notify });
    folder = opened?.folder;
    for (const notice of opened?.notices ?? []) notify(notice);
    const catalog = await Catalog.open({ pool, folder, notify }, opened?.datasets ?? new Map());
    await Promise.all([started, warm]);
    const jobs = new JobQueue(settings.jobQueue);
    return new Database({
      settings,
      pool,
      folder,
      catalog,
      jobs,
      live: new LiveResults(catalog, pool, jobs),
      closures: new Closures(pool),
      inlineQueries: new InlineWork(() => import('../engine/query/answer-inline.js')),
      inlineUpdates: new InlineWork(() => import('../sparql/update/data-only.js')),
    });
  } catch (error) {
    await pool.close();
    await folder?.close();
    throw error;
  }
}
