export { openDatabase } from './database/database.js';
export { createApp } from './http/app.js';
export { QuadcubeError } from './runtime/errors.js';

export type { Database } from './database/database.js';
export type {
  SparkDatabase,
  SparkDatabaseOptions,
  SparkDataset,
  SparkTransformed,
} from './database/spark-database.js';
export type { Dataset } from './database/dataset.js';
export type { DatasetView } from './database/dataset-view.js';
export type { Job } from './database/transformed.js';
export type { ExportOptions } from './engine/query/export-options.js';
export type { DatasetDescription, IndexDescription } from './engine/describe.js';
export type { LiveDescription } from './engine/live/live-result.js';
export type { JobOptions, JobStatus } from './engine/jobs/job.js';
export type {
  LoadOptions,
  LoadProgress,
  LoadReport,
  LoadStage,
} from './engine/load/load-options.js';
export type { Output } from './engine/query/output/output.js';
export type { QueryInput, QueryOptions, SerializeOptions } from './engine/query/query-options.js';
export type { QueryResult, Solution } from './engine/query/read-terms.js';
export type { StepReport } from './engine/jobs/run-job.js';
export type { Credentials } from './engine/remote/credentials.js';
export type { DatabaseOptions } from './engine/settings.js';
export type { TableOptions, TableOutput, TableResult } from './engine/query/table-options.js';
export type { Suggestion, SuggestOptions } from './engine/jobs/suggest-cube.js';
export type { Transformed } from './database/transformed.js';
export type { SearchOptions, SearchResult } from './engine/search/search.js';
export type { UpdateOptions, UpdateReport } from './engine/write/update.js';
export type { CreateOptions, DropOptions, WriteOptions } from './engine/write/write-options.js';
export type { WriteReport } from './engine/write/writer.js';
export type {
  ValidateOptions,
  ValidationReport,
  ValidationResult,
} from './engine/validation/validation.js';
export type { ExportFormat, InputFormat, RdfFormat, ResultFormat } from './formats/formats.js';
export type { Source } from './formats/read/open-documents.js';
export type { NamedToken } from './http/access/tokens.js';
export type { AppOptions } from './http/options.js';
export type { CubeDescription } from './olap/cube.js';
export type { JobInput, StepInput } from './olap/job.js';
export type { TableInput } from './olap/table/planning/request.js';
export type { Ambiguity, ErrorCode } from './runtime/errors.js';
export type { Warning } from './rdf/warnings.js';
export type { Explanation } from './sparql/explain.js';
export type {
  Contradictions,
  DatasetReasoning,
  Derivation,
  DerivationStep,
  WhyOptions,
} from './engine/reasoning/options.js';
export type { Reasoning, Regime } from './reasoning/rules/names.js';
