import { isDeepStrictEqual } from 'node:util';
import { sourcesOf, type LoadInput } from '../formats/read/given-sources.js';
import { checkBase } from '../formats/read/open-documents.js';
import type { JobInput } from '../olap/job.js';
import type { UpdateOperation } from '../sparql/algebra/update.js';
import type { SnapshotData } from '../store/snapshot.js';
import { DatasetView } from './dataset-view.js';
import { Deadline, unlessAborted } from '../runtime/deadline.js';
import type { Engine } from '../engine/engine.js';
import { graphName, hasGraph } from '../engine/graph-term.js';
import type { JobOptions } from '../engine/jobs/job.js';
import { Load } from '../engine/load/load.js';
import type { LoadOptions, LoadReport } from '../engine/load/load-options.js';
import {
  suggestForSnapshot,
  type Suggestion,
  type SuggestOptions,
} from '../engine/jobs/suggest-cube.js';
import { Transformed, type Job } from './transformed.js';
import {
  evaluateInline,
  evaluateUpdate,
  type UpdateOptions,
  type UpdateReport,
} from '../engine/write/update.js';
import { parseDefinition } from '../engine/load/tables/parse-definition.js';
import type { Definition } from '../olap/definition/schema.js';
import type { WriteOptions } from '../engine/write/write-options.js';
import type { Writer, WriteReport } from '../engine/write/writer.js';
import { fromStored, toStored, type DatasetSettings } from '../store/dataset-settings.js';
import { WORTH_COLLECTING } from '../engine/pool/reclaimer.js';

/**
 * A named dataset. Each call sees the snapshot that is current when it is made. A write happens
 * whole or not at all, and with a data folder it is on disk by the time it resolves.
 */
export class Dataset extends DatasetView {
  /** @internal */
  constructor(
    engine: Engine,
    readonly name: string,
  ) {
    super(engine);
  }

  /** @internal */
  get snapshot(): SnapshotData {
    return this.#writer.snapshot;
  }

  /** Differs after each change. It means nothing more. */
  get version(): string {
    return this.#writer.version;
  }

  /** Whether nothing was ever written to it. */
  get isNew(): boolean {
    return this.#writer.sequence === 0;
  }

  /** @internal */
  get settings(): DatasetSettings {
    return fromStored(this.snapshot.settings);
  }

  /** @internal A write like any other. `change` is given the settings as the write before it left them. */
  async changeSettings(
    change: (current: DatasetSettings) => DatasetSettings,
    options: WriteOptions = {},
  ): Promise<{ version: string }> {
    const { version } = await this.#writer.write((current) => {
      const before = fromStored(current.settings);
      const settings = toStored(change(structuredClone(before)));
      const isNews = !isDeepStrictEqual(fromStored(settings), before);
      return Promise.resolve({ change: isNews ? { quads: [], settings } : undefined });
    }, options);
    return { version };
  }

  /** `graph` is an IRI, or `default`, which always exists. */
  hasGraph(graph: string): boolean {
    return hasGraph(this.snapshot, graph);
  }

  async load(input: LoadInput, options: LoadOptions = {}): Promise<LoadReport> {
    const sources = sourcesOf(input);
    const deadline = new Deadline(options.signal);
    const own = { ...options, signal: deadline.signal };
    try {
      const { report, version } = await this.#writer.write(
        (current, folded) => new Load(this.engine, current, folded, own).run(sources),
        own,
      );
      const { added, removed, ...details } = report;
      // The load's garbage is collected now, since whoever sizes a server reads its memory right after loading.
      if (added > WORTH_COLLECTING) await this.engine.pool.reclaimer.now().catch(() => {});
      if (options.cube !== undefined) await this.#prepareTables(own.signal).catch(() => {});
      return { added, removed, version, ...details };
    } catch (error) {
      deadline.cancel();
      this.engine.pool.reclaimer.soon();
      throw error;
    } finally {
      deadline.lift();
    }
  }

  /** @internal */
  parseDefinition(text: string, name: string, signal?: AbortSignal): Promise<Definition> {
    return parseDefinition(this.engine.pool, text, name, signal);
  }

  /** Runs a SPARQL 1.1 Update request as one transaction. */
  update(update: string, options: UpdateOptions = {}): Promise<UpdateReport> {
    return this.#update(update, options);
  }

  /** @internal What `update` gives, if it waits for nothing but the disk. It needs no signal. */
  updateInline(update: string, options: UpdateOptions): Promise<UpdateReport> | undefined {
    return this.#writer.writeInline(
      (history) => evaluateInline(this.engine, history, update, options),
      options,
    );
  }

  /** `graph` is an IRI or `default`. Without one, all graphs go. */
  async dropGraph(graph?: string, options: WriteOptions = {}): Promise<WriteReport> {
    return this.#update(
      [{ type: 'drop', silent: false, target: graph === undefined ? 'all' : graphName(graph) }],
      options,
    );
  }

  /** Guesses the definition of a cube: for the sources or, without any, for what the dataset holds. It stores nothing. */
  async suggestCube(sources?: LoadInput, options: SuggestOptions = {}): Promise<Suggestion> {
    checkBase(options.base);
    if (sources !== undefined) {
      const checked = sourcesOf(sources);
      const { suggestForSources } = await import('../engine/jobs/suggest-for-sources.js');
      return suggestForSources(this.engine, checked, options).finally(() =>
        this.engine.pool.reclaimer.soon(),
      );
    }
    const snapshot = await unlessAborted(this.#writer.folded(), options.signal);
    return suggestForSnapshot(this.engine, snapshot, options);
  }

  /** Checks a job and queues it. */
  async startJob(job: JobInput, options: JobOptions = {}): Promise<Job> {
    const { engine } = this;
    // The operators and their schemas take longer to load than a small server does to start.
    const { describeJob, startJob } = await import('../engine/jobs/start-job.js');
    const description = await describeJob(engine, this.snapshot, job, options);
    if (options.into !== undefined)
      engine.catalog.checkCreatable(options.into, options.replace ?? false);
    const snapshot = await unlessAborted(this.#writer.folded(), options.signal);
    const phases = await engine.pool.run('planJob', description, {
      snapshot,
      signal: options.signal,
    });
    const ending = { ...description, strict: options.strict };
    return startJob(
      engine,
      snapshot,
      description,
      phases,
      options,
      (result, steps) =>
        new Transformed(engine, { source: snapshot, snapshot: result }, ending, steps),
    );
  }

  /** Runs a job to its end. Close the result when you are done with it. */
  async transform(job: JobInput, options: JobOptions = {}): Promise<Transformed> {
    return (await this.startJob(job, options)).result;
  }

  /** @internal */
  protected override folded(): Promise<SnapshotData> {
    return this.#writer.folded();
  }

  /**
   * Derives the columns that tables read. The load is committed by now, so a failure here is left for
   * the first table to report.
   */
  async #prepareTables(signal: AbortSignal): Promise<void> {
    const { pool } = this.engine;
    const snapshot = await this.folded();
    await pool.run('prepareTables', undefined, { snapshot, signal, limited: true });
  }

  get #writer(): Writer {
    return this.engine.catalog.writer(this.name);
  }

  async #update(update: string | UpdateOperation[], options: UpdateOptions): Promise<UpdateReport> {
    const deadline = new Deadline(options.signal, options.timeout);
    const own = { ...options, signal: deadline.signal };
    try {
      const { added, removed, version, warnings } = await this.#writer.write(
        async (current, _, history) =>
          evaluateInline(this.engine, history, update, own) ??
          evaluateUpdate(this.engine, current, update, own),
        own,
      );
      return { added, removed, version, ...(warnings && { warnings }) };
    } finally {
      deadline.lift();
    }
  }
}
