/** What the server and the commands need of a database, whether it is in this process or on Spark. */
import type { Sources } from '../formats/read/open-documents.js';
import type { Definition } from '../olap/definition/schema.js';
import type { JobInput } from '../olap/job.js';
import type { Regime } from '../reasoning/rules/names.js';
import type { SparkLoadReport } from '../spark/backend/load-report.js';
import type { Layout } from '../spark/warehouse/layout.js';
import type { DatasetView } from './dataset-view.js';
import type { Dataset } from './dataset.js';
import type { Feature } from '../engine/features.js';
import type { DatasetDescription } from '../engine/describe.js';
import type { Job, JobOptions } from '../engine/jobs/job.js';
import type { Waiting } from '../engine/live/shared-run.js';
import type { LoadOptions } from '../engine/load/load-options.js';
import type { Transformed } from './transformed.js';
import type { CreateOptions, DropOptions } from '../engine/write/write-options.js';

/** Where a dataset in memory has shards and indexes, one on Spark has a layout. */
export interface BackendDescription extends Pick<
  DatasetDescription,
  'quads' | 'defaultGraphTriples' | 'namedGraphs' | 'predicates' | 'prefixes' | 'live'
> {
  layout?: Layout;
}

/** The type of Spark's report, which the embedded engine's report fits too. */
export type BackendLoadReport = SparkLoadReport;

export interface BackendView extends Pick<
  DatasetView,
  | 'cube'
  | 'query'
  | 'serializeQuery'
  | 'explain'
  | 'export'
  | 'serializeTable'
  | 'explainTable'
  | 'search'
  | 'why'
  | 'contradictions'
  | 'validate'
  | 'serializeValidation'
> {
  describe(): BackendDescription;
}

export interface BackendResult
  extends
    BackendView,
    Pick<Transformed, 'steps' | 'hasQuery' | 'answer' | 'delta' | 'keep' | 'close'> {}

export type BackendJob = Job<BackendResult>;

export interface BackendDataset
  extends
    BackendView,
    Pick<
      Dataset,
      | 'name'
      | 'version'
      | 'isNew'
      | 'update'
      | 'dropGraph'
      | 'suggestCube'
      | 'reasoning'
      | 'setReasoning'
    > {
  load(sources: Sources, options?: LoadOptions): Promise<BackendLoadReport>;
  hasGraph(graph: string, signal?: AbortSignal): boolean | Promise<boolean>;
  startJob(job: JobInput, options?: JobOptions): Promise<BackendJob>;
  transform(job: JobInput, options?: JobOptions): Promise<BackendResult>;
  /** @internal */
  serializeInline?: Dataset['serializeInline'];
  /** @internal */
  updateInline?: Dataset['updateInline'];
  /** @internal That of its cube, where the dataset is not in this process. */
  definition?(): Promise<Definition | undefined>;
  /** @internal Where there are live results. */
  sources?: Dataset['sources'];
  /** @internal */
  isStale?: Dataset['isStale'];
  /** @internal */
  pinned?(waiting?: Waiting): Promise<BackendDataset>;
  /** @internal Where cubes can be built. */
  parseDefinition?: Dataset['parseDefinition'];
}

export interface Backend {
  readonly unionDefaultGraph: boolean;
  readonly reasoning?: Regime;
  /** Set where it has SPARQL's own functions alone, and other names for them. */
  readonly lacksExtensions?: true;
  /** Set where it lacks some. */
  features?(): Promise<Feature[]>;
  /** Catches up with what other processes have written. */
  refresh?(): Promise<void>;
  dataset(name?: string): BackendDataset;
  datasets(): BackendDataset[];
  createDataset(name: string, options?: CreateOptions): Promise<BackendDataset>;
  dropDataset(name: string, options?: DropOptions): Promise<void>;
  backup(folder: string): Promise<void>;
  close(): Promise<void>;
  /** @internal */
  rehearse?(): void;
  /** @internal */
  isLive?(name: string): boolean;
}
