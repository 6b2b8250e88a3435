import type { Gauge, Histogram, Registry } from 'prom-client';
import type { Backend } from '../../database/backend.js';
import type { KeptJobs } from '../kept-jobs.js';
import { loadPackage } from '../packages.js';
import type { RunningQueries } from './running-queries.js';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

export type RequestLabels = { route: string; method: string; status: number };

/** Shared by all apps, and begun at the first scrape: its probes cost a little and never stop. */
let processMetrics: Registry | undefined;

/** A request costs one observation. Everything else is counted when Prometheus asks. */
export class Metrics {
  private readonly registry: Registry;
  private readonly requests: Histogram;

  constructor(service: { database: Backend; queries: RunningQueries; jobs: KeptJobs }) {
    const { Gauge, Histogram, Registry } = loadPackage('prom-client');
    const registers = [(this.registry = new Registry())];
    this.requests = new Histogram({
      name: 'quadcube_http_request_duration_seconds',
      help: 'Time from a request to the end of its answer. Status 499 is an answer cut short.',
      labelNames: ['route', 'method', 'status'],
      buckets: SECONDS,
      registers,
    });
    const gauge = (name: string, help: string, labelNames: string[], fill: (it: Gauge) => void) =>
      new Gauge({
        name: `quadcube_${name}`,
        help,
        labelNames,
        registers,
        collect() {
          this.reset();
          fill(this);
        },
      });
    gauge('running_queries', 'Queries, updates and jobs that clients wait for.', [], (it) =>
      it.set(service.queries.size),
    );
    gauge('jobs', 'Asynchronous jobs that are kept.', ['status'], (it) => {
      for (const { job } of service.jobs.all) it.inc({ status: job.status });
    });
    gauge('dataset_quads', 'Quads in a dataset.', ['dataset'], (it) => {
      for (const dataset of service.database.datasets())
        it.set({ dataset: dataset.name }, dataset.describe().quads);
    });
  }

  observe(labels: RequestLabels, seconds: number): void {
    this.requests.observe(labels, seconds);
  }

  text(): Promise<string> {
    const { Registry, collectDefaultMetrics } = loadPackage('prom-client');
    if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
    return Registry.merge([this.registry, processMetrics]).metrics();
  }
}
