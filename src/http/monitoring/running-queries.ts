import type { Logger } from 'pino';
import { QuadcubeError } from '../../rdf/errors.js';
import type { Exchange } from '../exchange.js';
import type { AppSettings } from '../options.js';

const LONGEST_SHOWN = 2000;

export interface Work {
  kind: 'query' | 'update' | 'upload' | 'job' | 'table' | 'suggestion';
  dataset: string;
  text: string;
}

/** The queries, updates, uploads and jobs that clients are waiting for. Each goes by its request's id. */
export class RunningQueries {
  private readonly running = new Map<Exchange, Work>();

  constructor(
    private readonly settings: AppSettings,
    private readonly log: Logger,
  ) {}

  get size(): number {
    return this.running.size;
  }

  async run(exchange: Exchange, work: Work, answer: () => Promise<void>): Promise<void> {
    const { maxQueries, slowQuery } = this.settings;
    if (this.running.size >= maxQueries) {
      const advice = 'Try again later, or raise the max-queries setting.';
      throw new QuadcubeError('limit', `${maxQueries} queries are running or waiting. ${advice}`);
    }
    this.running.set(exchange, work);
    try {
      await answer();
    } finally {
      this.running.delete(exchange);
      if (performance.now() - exchange.arrived >= slowQuery * 1000)
        this.log.warn({ requestId: exchange.id, ...describe(exchange, work) }, 'slow query');
    }
  }

  list() {
    return [...this.running].map(([exchange, work]) => ({
      id: exchange.id,
      ...describe(exchange, work),
    }));
  }

  cancel(id: string): void {
    const exchange = [...this.running.keys()].find((exchange) => exchange.id === id);
    if (!exchange) throw new QuadcubeError('not-found', 'No query with this id is running.');
    exchange.cancel('The query was cancelled by a request to the server.');
  }
}

function describe({ arrived }: Exchange, { kind, dataset, text }: Work) {
  return {
    kind,
    dataset,
    milliseconds: Math.round(performance.now() - arrived),
    text: text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text,
  };
}
