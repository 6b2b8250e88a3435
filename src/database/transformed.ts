import type { Warning } from '../rdf/warnings.js';
import { bytesOf, type SnapshotData } from '../store/snapshot.js';
import { DatasetView } from './dataset-view.js';
import type { Engine } from '../engine/engine.js';
import type { Output } from '../engine/query/output/output.js';
import type { QueryOptions, SerializeOptions } from '../engine/query/query-options.js';
import type { StepReport } from '../engine/jobs/run-job.js';
import type { TableOptions } from '../engine/query/table-options.js';
import {
  answerJobQuery,
  closedResult,
  tableOf,
  type JobEnding,
} from '../engine/jobs/job-ending.js';
import type { Job as AnyJob } from '../engine/jobs/job.js';
import type { CreateOptions } from '../engine/write/write-options.js';
import { fixedState } from '../engine/reasoning/followed.js';

/** Operators at work on one snapshot of a dataset. */
export type Job<Result = Transformed> = AnyJob<Result>;

/** What a job made of a dataset. It shares with its source all that the job did not touch. */
export class Transformed extends DatasetView {
  #snapshots: { source: SnapshotData; snapshot: SnapshotData } | undefined;
  readonly #job: JobEnding;

  /** @internal */
  constructor(
    engine: Engine,
    snapshots: { source: SnapshotData; snapshot: SnapshotData },
    job: JobEnding,
    readonly steps: readonly StepReport[],
  ) {
    super(engine);
    this.#snapshots = snapshots;
    this.#job = job;
    engine.pool.keep(snapshots.snapshot);
  }

  /** @internal */
  get snapshot(): SnapshotData {
    return this.#open().snapshot;
  }

  /** Whether the job has a `query` or a `table`. */
  get hasQuery(): boolean {
    return this.#job.query !== undefined || this.#job.table !== undefined;
  }

  /** The results of the job's `query` or `table`, which may use the job's prefixes. */
  async answer(
    options: QueryOptions & SerializeOptions & TableOptions = {},
  ): Promise<Output & { readonly warnings?: Warning[] }> {
    const table = tableOf(this.#job);
    if (table) return this.serializeTable(table, { strict: this.#job.strict, ...options });
    return answerJobQuery(this, this.#job, options);
  }

  /** The difference from the source, as RDF Patch. */
  async delta({ signal }: { signal?: AbortSignal } = {}): Promise<Output> {
    const { source } = this.#open();
    const { output } = await this.stream('delta', { source: source.tensor }, { signal });
    return output;
  }

  /** Makes a dataset of this very result, whatever has become of its source. It stays open. */
  async keep(name: string, options: CreateOptions = {}): Promise<void> {
    const { snapshot } = this.#open();
    await this.engine.catalog.create(name, snapshot, options, { cube: snapshot.settings?.cube });
  }

  /** Gives back the memory that no dataset shares. Outputs that have begun go on. */
  close(): void {
    if (!this.#snapshots) return;
    this.engine.pool.release(this.#snapshots.snapshot);
    this.engine.pool.reclaimer.soon(bytesOf(this.#snapshots.snapshot));
    for (const follow of fixedState(this.#snapshots.snapshot).followers) follow();
    this.#snapshots = undefined;
  }

  #open() {
    if (!this.#snapshots) throw closedResult();
    return this.#snapshots;
  }
}
