import { Cluster } from '../connect/cluster.js';
import { layoutOf, type Layout } from '../warehouse/layout.js';
import { SparkSnapshot } from '../warehouse/snapshot.js';
import { missingWarehouse, Warehouse } from '../warehouse/warehouse.js';
import { Turns } from '../../runtime/turns.js';
import { checkCreatable, DEFAULT_DATASET } from '../../engine/catalog.js';
import { unlessAborted } from '../../runtime/deadline.js';
import { JobQueue } from '../../engine/jobs/job-queue.js';
import { Pool } from '../../engine/pool/pool.js';
import { settingsOf, type DatabaseOptions } from '../../engine/settings.js';
import {
  checkWrite,
  type CreateOptions,
  type WriteOptions,
} from '../../engine/write/write-options.js';
import { missingDataset } from '../../engine/write/writer.js';
import type { Feature } from '../../engine/features.js';
import { geoSparql } from '../../sparql/functions/geosparql.js';
import { SparkDataset } from './dataset.js';
import { featuresOf } from './features.js';
import { isDataset, notOffered, versionOf, type SparkEngine } from './engine.js';
import { refuseReasoning } from './engine.js';

export interface SparkOptions extends DatabaseOptions, Partial<Layout> {
  /** The Connect server, as `sc://HOST:PORT`. */
  spark: string;
  /** A folder that all of the cluster can reach, as a URI or a path. */
  warehouse: string;
  /** Accepts a warehouse that does not exist yet. The first write makes it. */
  create?: boolean;
  /** Reads call `refresh` themselves. A server does that once for a request, so that its reads agree. */
  refreshesItself?: boolean;
}

const PATIENCE_MS = 3000;

/** The datasets of one warehouse, with the interface of those in memory. */
export class SparkDatabase {
  readonly lacksExtensions = true;
  private readonly engine: SparkEngine;
  private parsers: Pool | undefined;
  private offered: Promise<Feature[]> | undefined;

  constructor(options: SparkOptions) {
    const { schema, partition, storage, onNotice: notify = () => {} } = options;
    const settings = settingsOf(options);
    this.engine = {
      settings,
      warehouse: new Warehouse(new Cluster(options.spark, { notify }), options.warehouse, notify),
      layout: { schema, partition, storage },
      jobs: new JobQueue(settings.jobQueue),
      writes: new Turns(),
      parsers: () => (this.parsers ??= new Pool(1, settings.memory)),
      notify,
      beforeRead: options.refreshesItself ? () => this.refresh() : undefined,
    };
  }

  get warehouse(): Warehouse {
    return this.engine.warehouse;
  }

  get unionDefaultGraph(): boolean {
    return this.engine.settings.unionDefaultGraph;
  }

  /** Reading the manifest needs an executor. While all are busy, the state that is known must do. */
  async refresh(): Promise<void> {
    const patience = AbortSignal.timeout(PATIENCE_MS);
    await unlessAborted(this.warehouse.refresh(), patience).catch((error: unknown) => {
      if (!patience.aborted) throw error;
    });
  }

  features(): Promise<Feature[]> {
    return (this.offered ??= featuresOf(this.dataset()));
  }

  dataset(name = DEFAULT_DATASET): SparkDataset {
    if (!isDataset(this.engine, name)) throw missingDataset(name);
    return new SparkDataset(this.engine, name);
  }

  datasets(): SparkDataset[] {
    const names = new Set([DEFAULT_DATASET, ...this.warehouse.datasets.keys()]);
    return [...names].sort().map((name) => this.dataset(name));
  }

  async createDataset(name: string, options: CreateOptions = {}): Promise<SparkDataset> {
    const empty = SparkSnapshot.empty(layoutOf(this.engine.layout));
    await this.commit(name, empty, options, () =>
      checkCreatable(name, isDataset(this.engine, name), options.replace ?? false),
    );
    return this.dataset(name);
  }

  dropDataset(name: string, options: WriteOptions = {}): Promise<void> {
    return this.commit(name, undefined, options, () => {
      if (!isDataset(this.engine, name)) throw missingDataset(name);
    });
  }

  backup(): Promise<void> {
    return Promise.reject(
      notOffered('A backup', 'Copy the warehouse with the tools of its storage.'),
    );
  }

  async close(): Promise<void> {
    await this.parsers?.close();
    await this.warehouse.close();
  }

  private async commit(
    name: string,
    snapshot: SparkSnapshot | undefined,
    options: WriteOptions,
    check: () => void,
  ) {
    const checkAll = () => {
      check();
      checkWrite(name, options, versionOf(this.engine, name));
    };
    await this.engine.writes.take(
      () => this.warehouse.commit(name, snapshot, checkAll, { signal: options.signal }),
      options.signal,
    );
  }
}

export async function openSparkDatabase(options: SparkOptions): Promise<SparkDatabase> {
  refuseReasoning(options);
  // Translation runs on this thread, between statements that must not be sent twice.
  await geoSparql.load();
  const database = new SparkDatabase(options);
  const { warehouse } = database;
  try {
    await warehouse.refresh();
    if (!warehouse.exists && !options.create) throw missingWarehouse(warehouse.root);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
