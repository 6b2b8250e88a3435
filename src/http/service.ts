import type { Logger } from 'pino';
import type { Backend } from '../database/backend.js';
import { Access } from './access.js';
import { KeptJobs } from './kept-jobs.js';
import { Metrics, type RequestLabels } from './monitoring/metrics.js';
import { RunningQueries } from './monitoring/running-queries.js';
import { appSettingsOf, type AppOptions, type AppSettings } from './options.js';
import { loadPackage } from './packages.js';

/** What all requests to one app share. */
export class Service {
  readonly settings: AppSettings;
  readonly access: Access;
  readonly log: Logger;
  readonly queries: RunningQueries;
  readonly jobs: KeptJobs;
  /** Whether the app runs in somebody else's server, maybe behind their middleware. */
  readonly isHosted: boolean;
  #metrics: Metrics | undefined;

  /** `server` is given by our own. `exposed` says that it listens on more than loopback. */
  constructor(
    readonly database: Backend,
    options: AppOptions,
    server?: { exposed: boolean },
  ) {
    this.isHosted = !server;
    const settings = (this.settings = appSettingsOf(options));
    const pino = loadPackage('pino');
    this.log = pino(
      {
        level: settings.logLevel,
        base: undefined,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      settings.logStream ?? process.stderr,
    );
    this.access = new Access(settings, server?.exposed ?? false);
    this.queries = new RunningQueries(settings, this.log);
    this.jobs = new KeptJobs(settings);
  }

  get metrics(): Metrics {
    return (this.#metrics ??= new Metrics(this));
  }

  /** Puts a request that has ended into the metrics and the log. */
  record(labels: RequestLabels, request: { id: string; url: string; arrived: number }): void {
    const elapsed = performance.now() - request.arrived;
    this.metrics.observe(labels, elapsed / 1000);
    if (this.settings.logLevel !== 'info') return;
    const { method, status } = labels;
    const path = request.url.split('?', 1)[0];
    const milliseconds = Math.round(elapsed * 10) / 10;
    this.log.info({ requestId: request.id, method, path, status, milliseconds }, 'request');
  }
}
