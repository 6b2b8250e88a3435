import { sourcesOf, type LoadInput } from '../../formats/read/given-sources.js';
import { checkBase } from '../../formats/read/open-documents.js';
import {
  suggestForSnapshot,
  type Suggestion,
  type SuggestOptions,
} from '../../engine/jobs/suggest-cube.js';
import { suggestForSources } from '../../engine/jobs/suggest-for-sources.js';
import type { Definition } from '../../olap/definition/schema.js';
import { storedDefinition } from '../../olap/definition/stored.js';
import { outlineOf } from '../build/outline.js';
import { sampleOf } from '../load/sample.js';
import { describeJob } from '../../engine/jobs/start-job.js';
import type { JobInput } from '../../olap/job.js';
import { EMPTY_SNAPSHOT } from '../../store/snapshot.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { checkSparkJob } from '../olap/steps.js';
import type { Changed } from '../warehouse/change.js';
import { layoutOf } from '../warehouse/layout.js';
import { SparkSnapshot } from '../warehouse/snapshot.js';
import { checkCreatable, DEFAULT_DATASET } from '../../engine/catalog.js';
import { Deadline, unlessAborted } from '../../runtime/deadline.js';
import { graphName } from '../../engine/graph-term.js';
import { Job, type JobOptions } from '../../engine/jobs/job.js';
import type { LoadOptions } from '../../engine/load/load-options.js';
import {
  refuseReasoningInUpdate,
  type UpdateOptions,
  type UpdateReport,
} from '../../engine/write/update.js';
import type { UpdateOperation } from '../../sparql/algebra/update.js';
import { checkWrite, type WriteOptions } from '../../engine/write/write-options.js';
import { missingDataset, type WriteReport } from '../../engine/write/writer.js';
import { isDataset, notOffered, UNWRITTEN, type SparkEngine } from './engine.js';
import { hasGraph } from './export.js';
import { Lease, type Limits } from './lease.js';
import { SparkLoad } from './load/load.js';
import type { SparkLoadReport } from './load-report.js';
import { runJob } from './run-job.js';
import type { SparkTransformed } from './transformed.js';
import { evaluateUpdate } from './update.js';
import { SparkView } from './view.js';

/** A named dataset in a warehouse. A write happens whole or not at all. */
export class SparkDataset extends SparkView {
  constructor(
    engine: SparkEngine,
    readonly name: string,
  ) {
    super(engine);
  }

  get snapshot(): SparkSnapshot {
    const stored = this.engine.warehouse.datasets.get(this.name);
    if (!stored && this.name !== DEFAULT_DATASET) throw missingDataset(this.name);
    return stored?.snapshot ?? SparkSnapshot.empty(layoutOf(this.engine.layout));
  }

  get version(): string {
    return this.engine.warehouse.datasets.get(this.name)?.version ?? UNWRITTEN;
  }

  get isNew(): boolean {
    const { size, data } = this.snapshot;
    return size === 0 && data.documents === 0;
  }

  async hasGraph(graph: string, signal?: AbortSignal): Promise<boolean> {
    return this.during({ signal }, (lease) => hasGraph(graphName(graph), lease));
  }

  async refresh({ signal, timeout }: Limits = {}): Promise<void> {
    const deadline = new Deadline(signal, timeout);
    await unlessAborted(this.engine.warehouse.refresh(0), deadline.signal).finally(() =>
      deadline.lift(),
    );
  }

  async load(input: LoadInput, options: LoadOptions = {}): Promise<SparkLoadReport> {
    const sources = sourcesOf(input);
    return this.write(options, (lease) => new SparkLoad(this.engine, lease, options).run(sources));
  }

  readonly reasoning = {};

  setReasoning(): Promise<never> {
    return this.why();
  }

  /** For the sources if there are any, which this process reads. Else for the dataset, or a sample of it. */
  async suggestCube(sources?: LoadInput, options: SuggestOptions = {}): Promise<Suggestion> {
    checkBase(options.base);
    const engine = { pool: this.engine.parsers(), settings: this.engine.settings };
    if (sources !== undefined) return suggestForSources(engine, sourcesOf(sources), options);
    const sample = await this.lease(options).during(({ snapshot, workspace }) =>
      sampleOf(snapshot, workspace),
    );
    const suggestion = await suggestForSnapshot(engine, sample.snapshot, options);
    return { ...suggestion, warnings: [...sample.warnings, ...suggestion.warnings] };
  }

  /** @internal That of its cube. */
  definition(): Promise<Definition | undefined> {
    return this.lease({}).during(async ({ snapshot, workspace }) =>
      storedDefinition(await outlineOf(snapshot, workspace)),
    );
  }

  /** Runs a SPARQL Update request as one change of the manifest. */
  async update(update: string, options: UpdateOptions = {}): Promise<UpdateReport> {
    refuseReasoningInUpdate(options);
    return this.runUpdate(update, options);
  }

  async dropGraph(graph?: string, options: WriteOptions = {}): Promise<WriteReport> {
    const target = graph === undefined ? 'all' : graphName(graph);
    return this.runUpdate([{ type: 'drop', silent: false, target }], options);
  }

  async startJob(job: JobInput, options: JobOptions = {}): Promise<Job<SparkTransformed>> {
    const { engine } = this;
    const { into, replace = false } = options;
    if (options.live)
      throw notOffered('A live result', 'Run the job again with replace=true after each load.');
    // The job's own workspace begins only with its turn, so this lease keeps its source until then.
    const lease = await this.current(options);
    try {
      const { snapshot, workspace } = lease;
      const prefixes = { ...EMPTY_SNAPSHOT, prefixes: snapshot.prefixes };
      const description = await describeJob({ pool: engine.parsers() }, prefixes, job, options);
      if (into !== undefined) checkCreatable(into, isDataset(engine, into), replace);
      await checkSparkJob(description, snapshot, workspace);
      const started = new Job(engine.jobs, options, (run) =>
        runJob(engine, snapshot, description, options, run),
      );
      void Promise.allSettled([started.result]).then(() => lease.end());
      return started;
    } catch (error) {
      lease.cancel();
      throw error;
    }
  }

  async transform(job: JobInput, options: JobOptions = {}): Promise<SparkTransformed> {
    return (await this.startJob(job, options)).result;
  }

  protected lease({ signal, timeout }: Limits): Lease {
    return new Lease(this.engine, this.snapshot, new Deadline(signal, timeout));
  }

  protected override async current(limits: Limits): Promise<Lease> {
    if (this.engine.beforeRead) await unlessAborted(this.engine.beforeRead(), limits.signal);
    return this.lease(limits);
  }

  private async runUpdate(update: string | UpdateOperation[], options: UpdateOptions) {
    const deadline = new Deadline(options.signal, options.timeout);
    try {
      return await this.write({ ...options, signal: deadline.signal }, (lease) =>
        evaluateUpdate(this.engine, lease, update, options),
      );
    } finally {
      deadline.lift();
    }
  }

  private write<Outcome extends Changed>(
    options: WriteOptions,
    work: (lease: Lease) => Promise<Outcome>,
  ): Promise<Omit<Outcome, 'snapshot'> & { version: string }> {
    const { engine, name } = this;
    const { signal, condition } = options;
    return engine.writes.take(async () => {
      await unlessAborted(engine.warehouse.refresh(), signal);
      const base = this.version;
      return this.lease({ signal }).during(async (lease) => {
        const graph = condition?.graph;
        const exists = graph === undefined || (await hasGraph(graphName(graph), lease));
        checkWrite(name, options, base, exists);
        const { snapshot, ...report } = await unlessAborted(work(lease), signal);
        const check = (now = UNWRITTEN) => {
          if (now === base) return;
          const problem = `Another write changed the dataset "${name}" meanwhile`;
          throw new QuadcubeError('conflict', `${problem}, so this one was not made: try again.`);
        };
        if (snapshot !== lease.snapshot)
          return { ...report, version: await lease.workspace.commit(name, snapshot, check) };
        // A write that changes nothing might have changed what another process has written.
        await this.refresh({ signal });
        check(this.version);
        return { ...report, version: base };
      });
    }, signal);
  }
}
