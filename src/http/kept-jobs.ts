import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import type { BackendJob } from '../database/backend.js';
import { QuadcubeError } from '../runtime/errors.js';
import type { Client } from './access/clients.js';
import { timerDelay, type AppSettings } from './options.js';

export interface JobRequest {
  dataset: string;
  into?: string;
  /** Whether the request asked for the difference only. */
  delta: boolean;
  /** Whether a warning fails it, or the table that it ends with. */
  strict: boolean;
  client: Client;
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

/** A job's description and its errors name its target as well as its source. */
function isSeenBy({ rights }: Client, { dataset, into = dataset }: KeptJob): boolean {
  return rights.has('read', dataset) && rights.has('read', into);
}

/** Asynchronous jobs, from their start until their results expire. */
export class KeptJobs {
  private readonly jobs = new Map<string, KeptJob>();
  private starting = 0;

  constructor(
    private readonly settings: AppSettings,
    private readonly writeLog: Logger | undefined,
  ) {}

  get all(): KeptJob[] {
    return [...this.jobs.values()];
  }

  seenBy(client: Client): KeptJob[] {
    return this.all.filter((kept) => isSeenBy(client, kept));
  }

  find(id: string, client: Client): KeptJob | undefined {
    const kept = this.jobs.get(id);
    return kept && isSeenBy(client, kept) ? kept : undefined;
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
    if (kept.into !== undefined) {
      const { id: jobId, client, into: dataset, job } = kept;
      this.writeLog?.info({ jobId, client: client.name, dataset, outcome: job.status }, 'write');
    }
    if (!this.jobs.has(kept.id)) return;
    const delay = timerDelay(this.settings.jobExpiry);
    kept.expires = new Date(Date.now() + delay);
    kept.timer = setTimeout(() => this.remove(kept), delay).unref();
  }
}
