import { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import { EXPORT_FORMATS, isRdfFormat } from '../formats/formats.js';
import { checkBase } from '../formats/read/open-documents.js';
import type { CubeDescription } from '../olap/cube.js';
import type { TableInput } from '../olap/table/planning/request.js';
import { refuseWarnings } from '../rdf/warnings.js';
import { QuadcubeError } from '../runtime/errors.js';
import type { Explanation } from '../sparql/explain.js';
import type { SnapshotData } from '../store/snapshot.js';
import type { Head } from '../engine/query/answer-query.js';
import { Deadline, unlessAborted } from '../runtime/deadline.js';
import { stampsOf } from '../store/quads/stamps.js';
import { describeSnapshot, type DatasetDescription } from '../engine/describe.js';
import type { Engine } from '../engine/engine.js';
import { graphName } from '../engine/graph-term.js';
import { CursorOutput, type Output } from '../engine/query/output/output.js';
import type { TaskInput, TaskName, TaskOutput } from '../engine/pool/messages.js';
import { Session } from '../engine/pool/session.js';
import { quadPattern } from '../engine/query/quad-pattern.js';
import {
  requestOf,
  type QueryInput,
  type QueryOptions,
  type QueryRequest,
  type SerializeOptions,
} from '../engine/query/query-options.js';
import {
  readQuads,
  readResult,
  readSolutions,
  TERM_FORMATS,
  type QueryResult,
} from '../engine/query/read-terms.js';
import type { TableOptions, TableOutput, TableResult } from '../engine/query/table-options.js';
import { searchRequest, type SearchOptions, type SearchResult } from '../engine/search/search.js';
import type { ExportOptions } from '../engine/query/export-options.js';
import {
  reportOf,
  validationRequest,
  type ValidateOptions,
  type ValidationReport,
} from '../engine/validation/validation.js';
import { sourcesOf, type LoadInput } from '../formats/read/given-sources.js';
import type { Warning } from '../rdf/warnings.js';
import { fixedState, type Followed } from '../engine/reasoning/followed.js';
import {
  rulesInForce,
  type Contradictions,
  type Derivation,
  type ReasoningOptions,
  type WhyOptions,
} from '../engine/reasoning/options.js';
import { Reasoner } from '../engine/reasoning/reasoner.js';

type Streaming = 'query' | 'export' | 'exportPropertyGraph' | 'delta' | 'table' | 'writeValidation';
type StreamInput<Task extends Streaming> = Omit<TaskInput<Task>, 'session'>;
/** A snapshot that takes work to come by, under the limits of the request that reads it. */
type Awaiting = (signal: AbortSignal) => Promise<SnapshotData>;
type Limits = Pick<QueryOptions, 'signal' | 'timeout'>;

/** Everything that reads a dataset or a job's result. It is also an RDF/JS source. */
export abstract class DatasetView implements RDF.Source {
  /** @internal Throws for a live result that is stale, so reads take `current` or `folded`. */
  abstract get snapshot(): SnapshotData;

  /** @internal */
  constructor(/** @internal */ protected readonly engine: Engine) {}

  describe(): DatasetDescription {
    return this.describeState(this.snapshot);
  }

  /** The dimensions, levels, members and cells of the dataset's cube. With `cell`, an IRI, only that cell and those that cover it. */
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
    const { pool } = this.engine;
    const snapshot = await this.current({ signal });
    pool.warmUpOperators(snapshot);
    return pool.run('describeCube', { offset, limit, cell }, { snapshot, signal });
  }

  /** A table of the cube's numbers, with RDF/JS terms. */
  async table(request: TableInput, options: TableOptions = {}): Promise<TableResult> {
    const { output, head } = await this.#table(request, { ...options, ...TERM_FORMATS });
    const { variables, warnings } = head;
    const solutions = readSolutions(output, variables, options.signal);
    return { form: 'select', variables, solutions, warnings };
  }

  /** A table of the cube's numbers, written as SPARQL results. */
  async serializeTable(
    request: TableInput,
    options: TableOptions & Pick<SerializeOptions, 'resultFormat'> = {},
  ): Promise<TableOutput> {
    const { output, head } = await this.#table(request, options);
    return Object.assign(output, { warnings: head.warnings });
  }

  /** A plain SPARQL query that has the table's answer. */
  async explainTable(
    request: TableInput,
    options: Limits & ReasoningOptions = {},
  ): Promise<string> {
    const deadline = new Deadline(options.signal, options.timeout);
    const { signal } = deadline;
    try {
      const snapshot = await (this.#reasoner(options)?.forTable(signal) ??
        unlessAborted(this.folded({ signal }), signal));
      return await this.engine.pool.run('explainTable', request, {
        snapshot,
        signal,
        limited: true,
      });
    } finally {
      deadline.lift();
    }
  }

  /** Any query, with RDF/JS terms for results. */
  async query(query: QueryInput, options: QueryOptions = {}): Promise<QueryResult> {
    return readResult(await this.#answer(query, { ...options, ...TERM_FORMATS }), options.signal);
  }

  /** Any query, with its results written by the workers. */
  async serializeQuery(
    query: QueryInput,
    options: QueryOptions & SerializeOptions = {},
  ): Promise<Output> {
    return (await this.#answer(query, options)).output;
  }

  /** The plan of a query. With `analyze` it is run, and each step has its actual rows and time. */
  async explain(
    query: QueryInput,
    options: QueryOptions & { analyze?: boolean } = {},
  ): Promise<Explanation> {
    const input = {
      ...requestOf(query, options, this.engine.settings),
      analyze: options.analyze ?? false,
    };
    const reasoner = this.#reasoner(options);
    const reasoned: Awaiting | undefined =
      reasoner && ((signal) => reasoner.forQuery(input, signal));
    return this.runTask('explain', { ...input, isReasoned: !!reasoner }, options, reasoned);
  }

  /** One derivation of a triple, down to asserted ones. It is written as in SPARQL, with the dataset's prefixes. */
  async why(triple: string, options: WhyOptions = {}): Promise<Derivation> {
    return this.#requireReasoner(options).why(triple, options);
  }

  /** Where the data contradicts its axioms, each time with a derivation. `limit` is 100 by default. */
  async contradictions(options: WhyOptions & { limit?: number } = {}): Promise<Contradictions> {
    return this.#requireReasoner(options).contradictions(options);
  }

  /** For a search box: the resources with a text that has all the words, of which the last is a prefix. Labels rank first. */
  async search(words: string, options: SearchOptions = {}): Promise<SearchResult[]> {
    return this.runTask('search', searchRequest(words, options), options);
  }

  /** Checks the data against SHACL Core shapes, which are given as to `load`. */
  async validate(shapes: LoadInput, options: ValidateOptions = {}): Promise<ValidationReport> {
    const { engine } = this;
    const reasoner = this.#reasoner(options);
    const deadline = new Deadline(options.signal, options.timeout);
    const { signal } = deadline;
    try {
      const request = await validationRequest(engine, sourcesOf(shapes), { ...options, signal });
      const snapshot = await (reasoner?.forGraph(request, signal) ?? this.current({ signal }));
      return reportOf(
        await engine.pool.run(
          'validate',
          { ...request, isReasoned: !!reasoner },
          { snapshot, signal, limited: true },
        ),
      );
    } finally {
      deadline.lift();
    }
  }

  /** As `validate`, with the standard's report written as RDF. */
  async serializeValidation(
    shapes: LoadInput,
    {
      rdfFormat = 'turtle',
      ...options
    }: ValidateOptions & Pick<SerializeOptions, 'rdfFormat'> = {},
  ): Promise<Output & { readonly conforms: boolean; readonly warnings: Warning[] }> {
    const reasoner = this.#reasoner(options);
    const { output, head } = await this.stream(
      'writeValidation',
      async (signal) => ({
        ...(await validationRequest(this.engine, sourcesOf(shapes), { ...options, signal })),
        rdfFormat,
        isReasoned: !!reasoner,
      }),
      options,
      reasoner && ((signal, request) => reasoner.forGraph(request, signal)),
    );
    return Object.assign(output, { conforms: head.conforms, warnings: head.warnings });
  }

  async export({
    graph,
    format = graph ? 'turtle' : 'nquads',
    base,
    rawCsv,
    signal,
  }: ExportOptions = {}): Promise<Output> {
    const pattern = {
      graph: graph === undefined ? undefined : graphName(graph),
    };
    if (!isRdfFormat(format)) {
      if (!Object.hasOwn(EXPORT_FORMATS, format)) {
        const known = Object.keys(EXPORT_FORMATS).join(', ');
        throw new QuadcubeError('invalid', `The format must be one of ${known}.`);
      }
      checkBase(base);
      const request = { format, ...pattern, base, rawCsv };
      return (await this.stream('exportPropertyGraph', request, { signal })).output;
    }
    return (
      await this.stream('export', { format, pattern, asTriples: graph !== undefined }, { signal })
    ).output;
  }

  match(...terms: Parameters<RDF.Source['match']>): RDF.Stream & Readable {
    const pattern = quadPattern(...terms);
    const begin = () =>
      this.stream('export', { format: 'nquads', pattern: pattern!, asTriples: false }, {});
    return Readable.from(
      (async function* () {
        if (pattern) yield* readQuads((await begin()).output);
      })(),
    );
  }

  /** How many quads `match` would give. */
  async countQuads(...terms: Parameters<RDF.Source['match']>): Promise<number> {
    const pattern = quadPattern(...terms);
    if (!pattern) return 0;
    return this.engine.pool.run('countQuads', pattern, { snapshot: await this.current({}) });
  }

  /** @internal As `serializeQuery`, but on the main thread. Undefined if the query is for a worker. */
  serializeInline(query: QueryInput, options: QueryOptions & SerializeOptions): Output | undefined {
    if (this.#reasoner(options)) return undefined;
    return this.#answerInline(requestOf(query, options, this.engine.settings))?.output;
  }

  /** @internal Whether this is a live result that must be recomputed before it is read. */
  get isStale(): boolean {
    return false;
  }

  /** @internal What every read goes by. A live result is recomputed for it, if need be. */
  protected current(limits: Limits): SnapshotData | Promise<SnapshotData>;
  /** @internal */
  protected current(): SnapshotData {
    return this.snapshot;
  }

  /** @internal The same snapshot, or a later one, without a delta. */
  protected folded(limits: Limits): Promise<SnapshotData> {
    return Promise.resolve(this.current(limits));
  }

  /** @internal */
  protected describeState(snapshot: SnapshotData): DatasetDescription {
    return describeSnapshot(snapshot, this.engine.pool.indexes.of(stampsOf(snapshot.tensor)));
  }

  /** @internal */
  protected get storedSettings(): SnapshotData['settings'] {
    return this.snapshot.settings;
  }

  /** @internal What closures are kept for. */
  protected async followed(limits: Limits): Promise<Followed> {
    return fixedState(await this.current(limits));
  }

  /** Undefined where the read sees only what is asserted. */
  #reasoner({ reasoning }: ReasoningOptions): Reasoner | undefined {
    const rules = rulesInForce(reasoning, this.storedSettings, this.engine.settings.reasoning);
    return rules && new Reasoner(this.engine, (signal) => this.followed({ signal }), rules);
  }

  #requireReasoner(options: ReasoningOptions): Reasoner {
    const reasoner = this.#reasoner(options);
    if (reasoner) return reasoner;
    throw new QuadcubeError('invalid', 'No rules are in force. Set reasoning to rdfs or owl-rl.');
  }

  async #table(request: TableInput, options: TableOptions & SerializeOptions) {
    const { resultFormat = 'json', strict = false } = options;
    const reasoner = this.#reasoner(options);
    const snapshot = reasoner
      ? (signal: AbortSignal) => reasoner.forTable(signal)
      : await unlessAborted(this.folded(options), options.signal);
    return this.stream('table', { request, resultFormat, strict }, options, snapshot);
  }

  #answerInline(request: QueryRequest): { output: Output; head: Head } | undefined {
    // A query on a cell is never inline: it needs the cube, which is slow to read.
    if (request.cell !== undefined || this.isStale) return undefined;
    const { snapshot, engine } = this;
    return engine.inlineQueries.attempt(request.query, request, (code, template, constants) => {
      const view = engine.pool.viewOf(snapshot);
      return view && code.answerInline(template, constants, request, view);
    });
  }

  async #answer(
    query: QueryInput,
    options: QueryOptions & SerializeOptions,
  ): Promise<{ output: Output; head: Head }> {
    const { settings, inlineQueries } = this.engine;
    const request = requestOf(query, options, settings);
    const reasoner = this.#reasoner(options);
    const inline = !reasoner && !options.signal?.aborted && this.#answerInline(request);
    if (inline) return inline;
    if (reasoner) request.isReasoned = true;
    const reasoned: Awaiting | undefined =
      reasoner && ((signal) => reasoner.forQuery(request, signal));
    const { output, head } = await this.stream('query', request, options, reasoned);
    if (head.warnings) {
      output.warnings = head.warnings;
      if (request.strict) {
        output.close();
        refuseWarnings(head.warnings);
      }
    }
    if (head.template && !reasoner) inlineQueries.learn(query as string, request, head.template);
    return { output, head };
  }

  /** @internal Has a worker read the current snapshot, under the limits. */
  protected async runTask<Task extends TaskName>(
    task: Task,
    input: TaskInput<Task>,
    limits: Limits,
    reasoned?: Awaiting,
  ): Promise<TaskOutput<Task>> {
    const deadline = new Deadline(limits.signal, limits.timeout);
    const { signal } = deadline;
    try {
      const snapshot = await (reasoned?.(signal) ?? this.current({ signal }));
      return await this.engine.pool.run(task, input, { snapshot, signal, limited: true });
    } finally {
      deadline.lift();
    }
  }

  /** @internal */
  protected async stream<Task extends Streaming>(
    task: Task,
    request: StreamInput<Task> | ((signal: AbortSignal) => Promise<StreamInput<Task>>),
    { signal, timeout }: Limits,
    given?:
      SnapshotData | ((signal: AbortSignal, input: StreamInput<Task>) => Promise<SnapshotData>),
  ): Promise<{ output: Output; head: TaskOutput<Task> }> {
    const { pool } = this.engine;
    const deadline = new Deadline(signal, timeout);
    const session = new Session(pool, deadline.signal);
    try {
      const input = typeof request === 'function' ? await request(deadline.signal) : request;
      const snapshot =
        typeof given === 'function'
          ? await given(deadline.signal, input)
          : (given ?? (await this.current({ signal: deadline.signal })));
      const head = await session.run(task, { ...input, session: session.id } as TaskInput<Task>, {
        snapshot,
        limited: true,
      });
      return {
        head,
        output: new CursorOutput(head, session, deadline, () => pool.reclaimAfterReading(snapshot)),
      };
    } catch (error) {
      deadline.lift();
      session.abandon();
      throw error;
    }
  }
}
