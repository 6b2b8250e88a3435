import { randomUUID } from 'node:crypto';
import type { BackendJob } from '../database/backend.js';
import { QuadcubeError } from '../runtime/errors.js';
import { timerDelay, type AppSettings } from './options.js';

export interface JobRequest {
  dataset: string;
  into?: string;
  /** Whether the request asked for the difference only. */
  delta: boolean;
  /** Whether a warning fails it, or the table that it ends with. */
  strict: boolean;
  /** Whether a writer asked, in which case only a writer may cancel. */
  trusted: boolean;
}

export interface KeptJob extends JobRequest {
  id: string;
  job: BackendJob;
  created: Date;
  /** Set once the job has ended, as is `error` if it has failed. */
  expires?: Date;
  error?: unknown;
  timer?: NodeJS.Timeout;
}

/** Asynchronous jobs, from their start until their results expire. */
export class KeptJobs {
  private readonly jobs = new Map<string, KeptJob>();
  private starting = 0;

  constructor(private readonly settings: AppSettings) {}

  get all(): KeptJob[] {
    return [...this.jobs.values()];
  }

  get(id: string): KeptJob {
    const kept = this.jobs.get(id);
    if (kept) return kept;
    const expiry = `Jobs expire ${this.settings.jobExpiry} s after they end (the job-expiry setting).`;
    throw new QuadcubeError('not-found', `There is no job with this id. ${expiry}`);
  }

  async add(request: JobRequest, start: () => Promise<BackendJob>): Promise<KeptJob> {
    this.makeRoom();
    this.starting++;
    const job = await start().finally(() => this.starting--);
    const kept: KeptJob = { ...request, id: randomUUID(), job, created: new Date() };
    this.jobs.set(kept.id, kept);
    void this.watch(kept);
    return kept;
  }

  /** Stops the job if it runs, and lets its result go. */
  remove({ id, job, timer }: KeptJob): void {
    this.jobs.delete(id);
    clearTimeout(timer);
    job.cancel();
    job.result.then((result) => result.close()).catch(() => {});
  }

  /** A job that holds no result gives way to a new one. A result is kept as long as promised. */
  private makeRoom(): void {
    const { maxJobs } = this.settings;
    if (this.jobs.size + this.starting < maxJobs) return;
    const spent = this.all.find(({ expires, error, into }) => expires && (error ?? into));
    if (spent) return this.remove(spent);
    const advice = 'Delete one, try again later, or raise the max-jobs setting.';
    throw new QuadcubeError('limit', `${maxJobs} jobs are kept already. ${advice}`);
  }

  private async watch(kept: KeptJob): Promise<void> {
    try {
      const result = await kept.job.result;
      // The new dataset holds the result, and dropping it must free the memory.
      if (kept.into !== undefined) result.close();
    } catch (error) {
      kept.error = error;
    }
    if (!this.jobs.has(kept.id)) return;
    const delay = timerDelay(this.settings.jobExpiry);
    kept.expires = new Date(Date.now() + delay);
    kept.timer = setTimeout(() => this.remove(kept), delay).unref();
  }
}
