/** A job as its caller sees it, on any back end: its options, status, progress and result. */
import { inStep } from '../../olap/refusal.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { Deadline } from '../../runtime/deadline.js';
import type { JobQueue } from './job-queue.js';
import type { StepReport } from './run-job.js';
import type { Condition } from '../write/write-options.js';

export interface JobOptions {
  /** Keeps the result as a dataset of this name. */
  into?: string;
  /** Lets `into` overwrite a dataset. */
  replace?: boolean;
  /** Keeps the job with `into`, which then follows every write to this dataset. */
  live?: boolean;
  /** Lets `replace` overwrite the source of live results, which then follow what takes its place. */
  force?: boolean;
  /** @internal Which of those a refusal may name. By default all. */
  mayName?: (dataset: string) => boolean;
  /** @internal About the dataset `into`. */
  condition?: Condition;
  /** Fails the job at its first step that warns, so that nothing is kept. */
  strict?: boolean;
  signal?: AbortSignal;
  /** In seconds. None by default. */
  timeout?: number;
  /** @internal Has a worker parse the job, within so many seconds. For plain JSON of any size. */
  parseTimeout?: number;
  /** Told how much of the job is done, from 0 to 1. */
  onProgress?: (done: number) => void;
}

export type JobStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';

/** What the work of a job is given when its turn has come. */
export interface JobRun {
  signal: AbortSignal;
  /** The steps that are done. */
  steps: readonly StepReport[];
  /** Adds one to them. It throws if the job is strict and the step has warned. */
  onStep: (step: StepReport) => void;
  onProgress: (done: number) => void;
}

/** Operators at work on one snapshot of a dataset, which they leave as it is. */
export class Job<Result> {
  status: JobStatus = 'queued';
  /** From 0 to 1. */
  progress = 0;
  /** The steps that are done. */
  readonly steps: StepReport[] = [];
  readonly result: Promise<Result>;
  private readonly deadline: Deadline;
  private cancelled = false;

  /** @internal */
  constructor(
    queue: JobQueue,
    private readonly options: JobOptions,
    work: (run: JobRun) => Promise<Result>,
  ) {
    this.deadline = new Deadline(options.signal, options.timeout);
    const { signal } = this.deadline;
    const run = () => {
      this.status = 'running';
      return work({
        signal,
        steps: this.steps,
        onStep: (step) => this.record(step),
        onProgress: (done) => this.report(done),
      });
    };
    try {
      this.result = this.conclude(queue.enqueue(run, signal));
    } catch (error) {
      this.deadline.lift();
      throw error;
    }
    // Watching `status` is as good a way to learn of a failure as awaiting `result`.
    this.result.catch(() => {});
  }

  /** A job that has begun to commit its `into` goes on, and succeeds. */
  cancel(): void {
    this.cancelled = true;
    this.deadline.cancel('The job was cancelled.');
  }

  private async conclude(work: Promise<Result>): Promise<Result> {
    try {
      const result = await work;
      [this.status, this.progress] = ['succeeded', 1];
      this.deadline.lift();
      return result;
    } catch (error) {
      this.status = this.cancelled || this.options.signal?.aborted ? 'cancelled' : 'failed';
      this.deadline.cancel();
      throw error;
    }
  }

  private record(step: StepReport): void {
    const place = { number: this.steps.push(step), operator: step.operator };
    if (this.options.strict) inStep(place, () => refuseWarnings(step.warnings));
  }

  private report(done: number): void {
    this.progress = done;
    this.options.onProgress?.(done);
  }
}
