/** The library on a Spark cluster. These are types alone, so nothing of Spark is loaded for them. */
import type { DatabaseOptions } from '../engine/settings.js';
import type { Job, JobOptions } from '../engine/jobs/job.js';
import type { LoadOptions } from '../engine/load/load-options.js';
import type { CreateOptions } from '../engine/write/write-options.js';
import type { LoadInput } from '../formats/read/given-sources.js';
import type { JobInput } from '../olap/job.js';
import type { EMBEDDED_OPTIONS } from '../spark/library-options.js';
import type { Layout } from '../spark/warehouse/layout.js';
import type { Backend, BackendDataset, BackendLoadReport, BackendResult } from './backend.js';
import type { DatasetView } from './dataset-view.js';

/** A layout is that of new datasets, and a load brings its dataset into it. */
export interface SparkDatabaseOptions
  extends Omit<DatabaseOptions, (typeof EMBEDDED_OPTIONS)[number]>, Partial<Layout> {
  /** The Connect server, as `sc://HOST:PORT`. */
  spark: string;
  /** A folder that all of the cluster can reach, as a URI or a path. The first write makes it. */
  warehouse: string;
}

type Terms = Pick<DatasetView, 'table' | 'match' | 'countQuads'>;

/** As `Transformed`. What Spark does not offer fails with `unsupported`. */
export interface SparkTransformed extends BackendResult, Terms {}

/** As `Dataset`. What Spark does not offer fails with `unsupported`. */
export interface SparkDataset extends BackendDataset, Terms {
  load(sources: LoadInput, options?: LoadOptions): Promise<BackendLoadReport>;
  /** Asks the cluster, and so gives a promise. */
  hasGraph(graph: string, signal?: AbortSignal): Promise<boolean>;
  startJob(job: JobInput, options?: JobOptions): Promise<Job<SparkTransformed>>;
  transform(job: JobInput, options?: JobOptions): Promise<SparkTransformed>;
  /** Reads what other processes have written, at once. Other calls do so within ten seconds. */
  refresh(options?: { signal?: AbortSignal; timeout?: number }): Promise<void>;
}

/** As `Database`, for the datasets of a warehouse. */
export interface SparkDatabase extends Backend {
  dataset(name?: string): SparkDataset;
  datasets(): SparkDataset[];
  createDataset(name: string, options?: CreateOptions): Promise<SparkDataset>;
}
