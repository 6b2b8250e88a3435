import { isDeepStrictEqual } from 'node:util';
import { Deadline, unlessAborted } from '../../runtime/deadline.js';
import type { LiveSettings } from '../../store/dataset-settings.js';
import { EMPTY_SNAPSHOT } from '../../store/snapshot.js';
import type { Catalog } from '../catalog.js';
import type { JobQueue } from '../jobs/job-queue.js';
import type { Pool } from '../pool/pool.js';
import type { CreateOptions } from '../write/write-options.js';
import type { FoldedState } from '../write/writer.js';
import { LiveResult, type LiveContext } from './live-result.js';
import type { Outcome } from './recompute.js';
import type { Waiting } from './shared-run.js';

/** What a live result is made of: its job, the state that the job first read, and what came of that. */
export interface FirstRun {
  live: LiveSettings;
  source: FoldedState;
  outcome: Outcome;
}

/** The live results that are in use, by name. */
export class LiveResults {
  private readonly results = new Map<string, LiveResult>();
  private readonly context: LiveContext;

  constructor(
    private readonly catalog: Catalog,
    pool: Pool,
    jobs: JobQueue,
  ) {
    this.context = { pool, jobs, lineage: catalog.lineage, stateOf: this.stateOf.bind(this) };
    catalog.onRemoval = (name) => this.forget(name);
  }

  /** Undefined for an ordinary dataset. */
  of(name: string): LiveResult | undefined {
    if (!this.catalog.lineage.settingsOf(name)) return undefined;
    const { snapshot, version } = this.catalog.writer(name);
    if (this.results.get(name)?.ownVersion !== version) {
      this.forget(name);
      this.results.set(name, new LiveResult(this.context, name, snapshot, version));
    }
    return this.results.get(name);
  }

  /** The state of any dataset now, or a later one. */
  async stateOf(name: string, waiting: Waiting): Promise<FoldedState> {
    const live = this.of(name);
    if (live) return live.current(waiting);
    const deadline = new Deadline(waiting.signal, waiting.timeout);
    const state = this.catalog.writer(name).foldedState();
    return unlessAborted(state, deadline.signal).finally(() => deadline.lift());
  }

  async create(
    name: string,
    options: CreateOptions,
    { live, source, outcome }: FirstRun,
  ): Promise<void> {
    // A copy, since the dataset is not to pass for one that nothing was written to.
    await this.catalog.create(name, { ...EMPTY_SNAPSHOT }, options, { live });
    const result = this.of(name);
    if (isDeepStrictEqual(result?.settings, live)) result!.begin(outcome, source);
  }

  private forget(name: string): void {
    this.results.get(name)?.close();
    this.results.delete(name);
  }
}
