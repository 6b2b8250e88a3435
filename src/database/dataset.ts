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
import type { DatasetDescription } from '../engine/describe.js';
import { refuseIfLive } from '../engine/live/lineage.js';
import type { LiveResult } from '../engine/live/live-result.js';
import { liveSettings } from '../engine/live/live-settings.js';
import type { Waiting } from '../engine/live/shared-run.js';
import { QuadcubeError } from '../runtime/errors.js';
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
  refuseReasoningInUpdate,
  type UpdateOptions,
  type UpdateReport,
} from '../engine/write/update.js';
import { parseDefinition } from '../engine/load/tables/parse-definition.js';
import type { Definition } from '../olap/definition/schema.js';
import { notingCube } from '../engine/write/updated-cube.js';
import type { WriteOptions } from '../engine/write/write-options.js';
import type { FoldedState, Writer, WriteReport } from '../engine/write/writer.js';
import { fromStored, toStored, type DatasetSettings } from '../store/dataset-settings.js';
import { WORTH_COLLECTING } from '../engine/pool/reclaimer.js';
import type { Followed } from '../engine/reasoning/followed.js';
import { checkedRegime, type DatasetReasoning } from '../engine/reasoning/options.js';

/**
 * A named dataset. Each call sees the snapshot that is current when it is made. A write happens
 * whole or not at all, and with a data folder it is on disk by the time it resolves.
 */
export class Dataset extends DatasetView {
  /** The one state of a live result that this object reads, if it is pinned to one. */
  readonly #pinned: FoldedState | undefined;

  /** @internal */
  constructor(
    engine: Engine,
    readonly name: string,
    pinned?: FoldedState,
  ) {
    super(engine);
    this.#pinned = pinned;
  }

  /** @internal */
  get snapshot(): SnapshotData {
    if (!this.#pinned && !this.#live) return this.#writer.snapshot;
    const state = this.#pinned ?? this.#live!.fresh;
    if (state) return state.snapshot;
    throw new QuadcubeError(
      'conflict',
      `The live result "${this.name}" is stale. Call refresh() first.`,
    );
  }

  /** Differs after each change. It means nothing more. */
  get version(): string {
    if (this.#pinned) return this.#pinned.version;
    return this.#live ? this.engine.catalog.lineage.versionOf(this.name) : this.#writer.version;
  }

  /** Whether nothing was ever written to it. */
  get isNew(): boolean {
    return this.#writer.sequence === 0;
  }

  /** @internal */
  get settings(): DatasetSettings {
    return fromStored(this.#writer.snapshot.settings);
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

  /** The regime and the rules that are stored with the dataset. */
  get reasoning(): DatasetReasoning {
    return (this.settings.reasoning ?? {}) as DatasetReasoning;
  }

  /** Replaces them. It is a write like any other. A rule declares the prefixes that it uses. */
  async setReasoning(
    reasoning: DatasetReasoning,
    options: WriteOptions = {},
  ): Promise<{ version: string }> {
    toStored({ reasoning });
    const { regime, rules = [] } = reasoning;
    checkedRegime(regime);
    await this.engine.pool.run('checkRules', rules, { signal: options.signal, limited: true });
    const isSet = regime !== undefined || rules.length > 0;
    return this.changeSettings(
      (settings) => ({ ...settings, reasoning: isSet ? reasoning : undefined }),
      options,
    );
  }

  /** For a live result it does not wait, and tells of the last recomputation. See `refresh`. */
  override describe(): DatasetDescription {
    const live = this.#live?.describe();
    const description = this.describeState(this.#last);
    return live ? { ...description, live: { ...live, stale: this.isStale } } : description;
  }

  /** `graph` is an IRI, or `default`, which always exists. For a live result, as `describe`. */
  hasGraph(graph: string): boolean {
    return hasGraph(this.#last, graph);
  }

  /** Recomputes a live result, if its source has changed. Every asynchronous read does that by itself. */
  async refresh(options: Waiting = {}): Promise<void> {
    await this.current(options);
  }

  /** @internal A live result as it is now, for reads that must agree. Any other dataset is given as it is. */
  async pinned(waiting: Waiting = {}): Promise<Dataset> {
    const live = this.#live;
    return live ? new Dataset(this.engine, this.name, await live.current(waiting)) : this;
  }

  /** @internal */
  override get isStale(): boolean {
    return !this.#pinned && this.#live !== undefined && !this.#live.fresh;
  }

  /** @internal The datasets that a live result is made of. Undefined for any other. */
  get sources(): string[] | undefined {
    const live = this.#live;
    return live && [live.settings.source, ...this.engine.catalog.lineage.ancestorsOf(this.name)];
  }

  async load(input: LoadInput, options: LoadOptions = {}): Promise<LoadReport> {
    const sources = sourcesOf(input);
    const deadline = new Deadline(options.signal);
    const own = { ...options, signal: deadline.signal };
    try {
      const { report, version } = await this.#writer.write((current, folded) => {
        refuseIfLive(this.name, current);
        return new Load(this.engine, current, folded, own).run(sources);
      }, own);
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
    return this.#writer.writeInline((history) => {
      const current = history.at(history.last);
      refuseIfLive(this.name, current);
      return notingCube(current, evaluateInline(this.engine, history, update, options));
    }, options);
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
    const snapshot = await unlessAborted(this.folded(options), options.signal);
    return suggestForSnapshot(this.engine, snapshot, options);
  }

  /** Checks a job and queues it. */
  async startJob(job: JobInput, options: JobOptions = {}): Promise<Job> {
    const { engine } = this;
    const { describeJob, startJob } = await import('../engine/jobs/start-job.js');
    const current = await this.current(options);
    const description = await describeJob(engine, current, job, options);
    const live = options.live ? liveSettings(this.name, job, current.prefixes, options) : undefined;
    if (options.into !== undefined)
      engine.catalog.checkCreatable(options.into, options, live?.source);
    const lasting = live && { live, source: await engine.live.stateOf(this.name, options) };
    const snapshot =
      lasting?.source.snapshot ?? (await unlessAborted(this.folded(options), options.signal));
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
      lasting,
    );
  }

  /** Runs a job to its end. Close the result when you are done with it. */
  async transform(job: JobInput, options: JobOptions = {}): Promise<Transformed> {
    return (await this.startJob(job, options)).result;
  }

  /** @internal */
  protected override get storedSettings(): SnapshotData['settings'] {
    return this.#writer.snapshot.settings;
  }

  /** @internal */
  protected override async followed(waiting: Waiting): Promise<Followed> {
    return (this.#pinned ?? this.#live) ? super.followed(waiting) : this.#writer;
  }

  /** @internal */
  protected override current(waiting: Waiting): SnapshotData | Promise<SnapshotData> {
    if (!this.isStale) return this.snapshot;
    return this.#live!.current(waiting).then(({ snapshot }) => snapshot);
  }

  /** @internal */
  protected override async folded(waiting: Waiting): Promise<SnapshotData> {
    return (this.#pinned ?? this.#live) ? this.current(waiting) : this.#writer.folded();
  }

  /**
   * Derives the columns that tables read. The load is committed by now, so a failure here is left for
   * the first table to report.
   */
  async #prepareTables(signal: AbortSignal): Promise<void> {
    const { pool } = this.engine;
    const snapshot = await this.#writer.folded();
    await pool.run('prepareTables', undefined, { snapshot, signal, limited: true });
  }

  get #live(): LiveResult | undefined {
    return this.engine.live.of(this.name);
  }

  /** As `snapshot`, but a stale one will do. */
  get #last(): SnapshotData {
    return this.#pinned?.snapshot ?? this.#live?.last ?? this.#writer.snapshot;
  }

  get #writer(): Writer {
    return this.engine.catalog.writer(this.name);
  }

  async #update(update: string | UpdateOperation[], options: UpdateOptions): Promise<UpdateReport> {
    refuseReasoningInUpdate(options);
    const deadline = new Deadline(options.signal, options.timeout);
    const own = { ...options, signal: deadline.signal };
    try {
      const { added, removed, version, warnings } = await this.#writer.write(
        async (current, _, history) => {
          refuseIfLive(this.name, current);
          return notingCube(
            current,
            evaluateInline(this.engine, history, update, own) ??
              (await evaluateUpdate(this.engine, current, update, own)),
          );
        },
        own,
      );
      return { added, removed, version, ...(warnings && { warnings }) };
    } finally {
      deadline.lift();
    }
  }
}
