import type { Logger } from 'pino';
import type { Backend } from '../database/backend.js';
import { Clients, type Client } from './access/clients.js';
import { KnownHosts } from './access/known-hosts.js';
import { KeptJobs } from './kept-jobs.js';
import { Metrics, type RequestLabels } from './monitoring/metrics.js';
import { RunningQueries } from './monitoring/running-queries.js';
import { appSettingsOf, type AppOptions, type AppSettings } from './options.js';
import { loadPackage } from './packages.js';

interface EndedRequest {
  id: string;
  url: string;
  arrived: number;
  client: Client;
  writesTo: string | undefined;
}

/** What all requests to one app share. */
export class Service {
  readonly settings: AppSettings;
  readonly clients: Clients;
  readonly hosts: KnownHosts;
  readonly log: Logger;
  /** The log of who wrote. Only a server with named tokens has it, and there it is on by default. */
  readonly writeLog: Logger | undefined;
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
    const level = settings.logLevel === 'warn' ? 'info' : settings.logLevel;
    this.writeLog = settings.tokens && this.log.child({}, { level });
    this.clients = new Clients(settings, server?.exposed ?? false);
    this.hosts = new KnownHosts(settings);
    this.queries = new RunningQueries(settings, this.log);
    this.jobs = new KeptJobs(settings, this.writeLog);
  }

  get metrics(): Metrics {
    return (this.#metrics ??= new Metrics(this));
  }

  /** Puts a request that has ended into the metrics and the log. */
  record(labels: RequestLabels, request: EndedRequest): void {
    const elapsed = performance.now() - request.arrived;
    this.metrics.observe(labels, elapsed / 1000);
    const { id: requestId, client, writesTo: dataset } = request;
    if (this.settings.logLevel !== 'info' && dataset === undefined) return;
    const { method, status } = labels;
    const path = request.url.split('?', 1)[0];
    const milliseconds = Math.round(elapsed * 10) / 10;
    const line = { requestId, client: client.name, method, path, status, milliseconds };
    this.log.info(line, 'request');
    if (dataset !== undefined) this.writeLog?.info({ ...line, dataset }, 'write');
  }
}
