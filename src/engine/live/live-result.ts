import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import { Deadline } from '../../runtime/deadline.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { LiveSettings } from '../../store/dataset-settings.js';
import { bytesOf, type SnapshotData } from '../../store/snapshot.js';
import type { JobQueue } from '../jobs/job-queue.js';
import type { Pool } from '../pool/pool.js';
import { TouchLog } from '../write/touch-log.js';
import { withNewOrigin, type FoldedState } from '../write/writer.js';
import { liveVersion, type Lineage } from './lineage.js';
import { LiveFailure } from './live-failure.js';
import type { Outcome, StepOutcome } from './recompute.js';
import { SharedRun, type Waiting } from './shared-run.js';

export interface LiveDescription {
  source: string;
  /** As it is stored, with the prefixes that it uses. */
  job: object;
  /** Whether a recomputation is due. The counts beside this are then those of the last one, or zero. */
  stale: boolean;
  /** How many steps were run since the database was opened: on all of their input, and on some cells. */
  runs: { whole: number; partial: number };
  /** Those of the last whole run, and the new kinds since. */
  warnings: Warning[];
}

export interface LiveContext {
  pool: Pool;
  jobs: JobQueue;
  lineage: Lineage;
  /** The current state of a dataset, live or not. */
  stateOf: (name: string, waiting: Waiting) => Promise<FoldedState>;
}

interface Computed {
  state: FoldedState;
  steps: StepOutcome[];
  /** Where the source stood. Its snapshot is let go. */
  source: Pick<FoldedState, 'touches' | 'sequence'>;
}

/** A dataset that is a job's result on another. Only the job is stored: the result is kept in memory. */
export class LiveResult {
  readonly settings: LiveSettings;
  private computed: Computed | undefined;
  private running: { version: string; run: SharedRun<FoldedState> } | undefined;
  /** A job that was refused would be again, until its source changes. */
  private refused: { version: string; failure: LiveFailure } | undefined;
  private readonly touches = new TouchLog(0);
  private readonly runs = { whole: 0, partial: 0 };
  private isClosed = false;

  /** `stored` is the dataset as its writer has it, without quads, at `ownVersion`. */
  constructor(
    private readonly context: LiveContext,
    private readonly name: string,
    private readonly stored: SnapshotData,
    readonly ownVersion: string,
  ) {
    this.settings = stored.settings!.live!;
  }

  /** The last result, whether or not it is stale. */
  get last(): SnapshotData {
    return this.computed?.state.snapshot ?? this.stored;
  }

  /** The result, unless it is stale. */
  get fresh(): FoldedState | undefined {
    const state = this.computed?.state;
    return state?.version === this.context.lineage.versionOf(this.name) ? state : undefined;
  }

  describe(): LiveDescription {
    const { source, job } = structuredClone(this.settings);
    const warnings = mergeWarnings(this.computed?.steps.flatMap((step) => step.warnings) ?? []);
    return { source, job, stale: !this.fresh, runs: { ...this.runs }, warnings };
  }

  /** The result on the source as it is now, or later. */
  async current(waiting: Waiting): Promise<FoldedState> {
    const { signal: outer, timeout, jobTimeout } = waiting;
    const { fresh, running } = this;
    if (fresh) return fresh;
    const deadline = new Deadline(outer, timeout);
    const { signal } = deadline;
    try {
      signal.throwIfAborted();
      // A run that began before the last write may lack it. Any that begins from now on has it.
      if (running && running.version !== this.context.lineage.versionOf(this.name))
        await running.run.wait(signal).catch(() => signal.throwIfAborted());
      return this.fresh ?? (await this.shared(jobTimeout).wait(signal));
    } finally {
      deadline.lift();
    }
  }

  /** Takes the outcome of the job that made the dataset, unless a reader was quicker. */
  begin(outcome: Outcome, source: FoldedState): void {
    if (!this.computed && !this.running) this.adopt(outcome, source);
  }

  /** For a dataset that was dropped or replaced. Those who wait for it still get their answer. */
  close(): void {
    this.isClosed = true;
    this.running?.run.abandon();
    this.release();
  }

  private shared(jobTimeout: number | undefined): SharedRun<FoldedState> {
    const version = this.context.lineage.versionOf(this.name);
    if (this.refused?.version === version) throw this.refused.failure;
    if (this.running && !this.running.run.isOver) return this.running.run;
    const work = (signal: AbortSignal) =>
      this.recompute(signal).catch((error: unknown) => {
        if (!(error instanceof QuadcubeError)) throw error;
        const failure = new LiveFailure(this.name, this.settings.source, error);
        if (failure.code === 'conflict') this.refused = { version, failure };
        throw failure;
      });
    this.running = { version, run: new SharedRun(work, jobTimeout) };
    return this.running.run;
  }

  private async recompute(signal: AbortSignal): Promise<FoldedState> {
    const { pool, jobs, stateOf } = this.context;
    const { settings } = this;
    if (this.isClosed) throw new QuadcubeError('conflict', 'It was dropped or replaced meanwhile.');
    if (settings.sourceDropped) {
      const advice = 'Drop the live result, or make it anew with replace=true.';
      throw new QuadcubeError('conflict', `That dataset was dropped. ${advice}`);
    }
    // The source may be live too, and need the queue itself.
    const source = await stateOf(settings.source, { signal });
    const { recompute } = await import('./recompute.js');
    return jobs.enqueue(async () => {
      const { computed } = this;
      const isSameSource = computed?.source.touches === source.touches;
      const touched = isSameSource ? source.touches.since(computed.source.sequence) : undefined;
      const input = { snapshot: source.snapshot, touched };
      const outcome = await recompute(settings, input, computed?.steps, { pool, signal });
      signal.throwIfAborted();
      return this.adopt(outcome, source);
    }, signal);
  }

  private adopt({ snapshot: result, steps, touched }: Outcome, source: FoldedState): FoldedState {
    const { touches, stored } = this;
    const sequence = (this.computed?.state.sequence ?? 0) + 1;
    const settings = { ...stored.settings!, cube: result.settings?.cube };
    const snapshot = { ...withNewOrigin(result), settings };
    const version = liveVersion(this.ownVersion, source.version);
    const state = { snapshot, version, sequence, touches };
    if (this.isClosed) return state;
    touches.note(sequence, touched);
    for (const { isPartial } of steps) this.runs[isPartial ? 'partial' : 'whole']++;
    this.context.pool.keep(snapshot);
    this.release();
    this.computed = {
      state,
      steps,
      source: { touches: source.touches, sequence: source.sequence },
    };
    return state;
  }

  private release(): void {
    const { pool } = this.context;
    if (!this.computed) return;
    pool.release(this.last);
    pool.reclaimer.soon(bytesOf(this.last));
    // A finished run holds on to its result.
    if (this.running?.run.isOver) this.running = undefined;
    this.computed = undefined;
  }
}
