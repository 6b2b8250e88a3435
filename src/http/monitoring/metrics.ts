import type { Histogram, Registry } from 'prom-client';
import type { Backend } from '../../database/backend.js';
import { datasetsSeenBy, type Client } from '../access/clients.js';
import type { KeptJobs } from '../kept-jobs.js';
import { loadPackage } from '../packages.js';
import type { RunningQueries } from './running-queries.js';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

export type RequestLabels = { route: string; method: string; status: number };

/** Shared by all apps, and begun at the first scrape: its probes cost a little and never stop. */
let processMetrics: Registry | undefined;

/** The Prometheus metrics. A request costs one observation, and everything else is counted at each scrape. */
export class Metrics {
  private readonly registry: Registry;
  private readonly requests: Histogram;

  constructor(
    private readonly service: { database: Backend; queries: RunningQueries; jobs: KeptJobs },
  ) {
    const { Histogram, Registry } = loadPackage('prom-client');
    const registers = [(this.registry = new Registry())];
    this.requests = new Histogram({
      name: 'quadcube_http_request_duration_seconds',
      help: 'Time from a request to the end of its answer. Status 499 is an answer cut short.',
      labelNames: ['route', 'method', 'status'],
      buckets: SECONDS,
      registers,
    });
  }

  observe(labels: RequestLabels, seconds: number): void {
    this.requests.observe(labels, seconds);
  }

  text(client: Client): Promise<string> {
    const { Registry, collectDefaultMetrics } = loadPackage('prom-client');
    if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
    return Registry.merge([this.registry, this.gaugesFor(client), processMetrics]).metrics();
  }

  /** Gauges that count only what is in the datasets that the client may read. */
  private gaugesFor(client: Client): Registry {
    const { Gauge, Registry } = loadPackage('prom-client');
    const { database, queries, jobs } = this.service;
    const registry = new Registry();
    const gauge = (name: string, help: string, labelNames: string[] = []) =>
      new Gauge({ name: `quadcube_${name}`, help, labelNames, registers: [registry] });
    const running = gauge('running_queries', 'Queries, updates and jobs that clients wait for.');
    running.set(queries.seenBy(client).length);
    const kept = gauge('jobs', 'Asynchronous jobs that are kept.', ['status']);
    for (const { job } of jobs.seenBy(client)) kept.inc({ status: job.status });
    const quads = gauge('dataset_quads', 'Quads in a dataset.', ['dataset']);
    for (const dataset of datasetsSeenBy(client, database))
      quads.set({ dataset: dataset.name }, dataset.describe().quads);
    return registry;
  }
}
