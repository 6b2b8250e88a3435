import { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import type { CubeDescription } from '../../olap/cube.js';
import { describeSparkCube } from '../olap/outline/describe.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Explanation } from '../../sparql/explain.js';
import type { ExportOptions } from '../../engine/query/export-options.js';
import type { Output } from '../../engine/query/output/output.js';
import {
  requestOf,
  type QueryInput,
  type QueryOptions,
  type SerializeOptions,
} from '../../engine/query/query-options.js';
import { quadPattern } from '../../engine/query/quad-pattern.js';
import {
  readQuads,
  readResult,
  readSolutions,
  TERM_FORMATS,
  type QueryResult,
} from '../../engine/query/read-terms.js';
import type { TableOptions, TableOutput, TableResult } from '../../engine/query/table-options.js';
import type { TableInput } from '../../olap/table/planning/request.js';
import { answerQuery, explain } from './answer-query.js';
import { answerTable } from './answer-table.js';
import {
  notOffered,
  reasoningNotOffered,
  refuseReasoning,
  searchNotOffered,
  type SparkEngine,
} from './engine.js';
import { explainTable } from './explain-table.js';
import { exportQuads } from './export.js';
import type { Lease, Limits } from './lease.js';
import { countMatches, writeMatches } from './match.js';

/** Everything that reads a dataset on Spark, or a job's result there. */
export abstract class SparkView {
  constructor(protected readonly engine: SparkEngine) {}

  abstract get snapshot(): SparkSnapshot;

  protected abstract lease(limits: Limits): Lease;

  describe() {
    const { size, defaultGraphTriples, namedGraphs, predicates, prefixes, data } = this.snapshot;
    return {
      quads: size,
      defaultGraphTriples,
      namedGraphs: namedGraphs + this.snapshot.emptyGraphs.length,
      predicates: predicates.size,
      layout: data.layout,
      prefixes: { ...prefixes },
    };
  }

  async cube({
    offset = 0,
    limit = 1000,
    cell,
    signal,
  }: {
    offset?: number;
    limit?: number;
    cell?: string;
    signal?: AbortSignal;
  } = {}): Promise<CubeDescription> {
    return this.during({ signal }, ({ snapshot, workspace }) =>
      describeSparkCube(snapshot, { offset, limit, cell }, workspace),
    );
  }

  async query(query: QueryInput, options: QueryOptions = {}): Promise<QueryResult> {
    refuseReasoning(options);
    const request = requestOf(query, { ...options, ...TERM_FORMATS }, this.engine.settings);
    const answer = await this.stream(options, (lease) => answerQuery(request, lease));
    return readResult(answer, options.signal);
  }

  async serializeQuery(
    query: QueryInput,
    options: QueryOptions & SerializeOptions = {},
  ): Promise<Output> {
    refuseReasoning(options);
    const request = requestOf(query, options, this.engine.settings);
    return (await this.stream(options, (lease) => answerQuery(request, lease))).output;
  }

  async explain(
    query: QueryInput,
    options: QueryOptions & { analyze?: boolean } = {},
  ): Promise<Explanation> {
    refuseReasoning(options);
    const request = requestOf(query, options, this.engine.settings);
    const { analyze = false } = options;
    return this.during(options, (lease) => explain(request, analyze, lease));
  }

  async table(request: TableInput, options: TableOptions = {}): Promise<TableResult> {
    refuseReasoning(options);
    const { output, variables } = await this.stream(options, (lease) =>
      answerTable(request, { ...options, ...TERM_FORMATS }, lease),
    );
    const solutions = readSolutions(output, variables, options.signal);
    return { form: 'select', variables, solutions, warnings: output.warnings };
  }

  async serializeTable(
    request: TableInput,
    options: TableOptions & SerializeOptions = {},
  ): Promise<TableOutput> {
    refuseReasoning(options);
    return (await this.stream(options, (lease) => answerTable(request, options, lease))).output;
  }

  async explainTable(request: TableInput, options: TableOptions = {}): Promise<string> {
    refuseReasoning(options);
    return this.during(options, (lease) => explainTable(request, this.engine, lease));
  }

  search(): Promise<never> {
    return Promise.reject(searchNotOffered());
  }

  why(): Promise<never> {
    return Promise.reject(reasoningNotOffered());
  }

  contradictions(): Promise<never> {
    return this.why();
  }

  validate(): Promise<never> {
    return Promise.reject(
      notOffered('SHACL validation', 'Export the data, and validate it without Spark.'),
    );
  }

  serializeValidation(): Promise<never> {
    return this.validate();
  }

  export(options: ExportOptions = {}): Promise<Output> {
    return this.stream(options, (lease) => exportQuads(options, lease));
  }

  match(...terms: Parameters<RDF.Source['match']>): RDF.Stream & Readable {
    const pattern = quadPattern(...terms);
    const begin = () => this.stream({}, (lease) => writeMatches(pattern!, lease));
    return Readable.from(
      (async function* () {
        if (pattern) yield* readQuads(await begin());
      })(),
    );
  }

  async countQuads(...terms: Parameters<RDF.Source['match']>): Promise<number> {
    const pattern = quadPattern(...terms);
    return pattern ? this.during({}, (lease) => countMatches(pattern, lease)) : 0;
  }

  /** The lease of a read. */
  protected current(limits: Limits): Promise<Lease> {
    return Promise.resolve(this.lease(limits));
  }

  protected async during<Result>(
    limits: Limits,
    work: (lease: Lease) => Promise<Result>,
  ): Promise<Result> {
    return (await this.current(limits)).during(work);
  }

  /** For work whose output goes on, and ends the lease itself. */
  protected async stream<Result>(
    limits: Limits,
    begin: (lease: Lease) => Promise<Result>,
  ): Promise<Result> {
    const lease = await this.current(limits);
    return begin(lease).catch((error: unknown) => {
      lease.cancel();
      throw error;
    });
  }
}
