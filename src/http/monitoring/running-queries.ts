import type { Logger } from 'pino';
import type { LoadStage } from '../../engine/load/load-options.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Client } from '../access/clients.js';
import type { AppSettings } from '../options.js';

const LONGEST_SHOWN = 2000;

export interface Work {
  kind:
    | 'query'
    | 'update'
    | 'upload'
    | 'job'
    | 'table'
    | 'search'
    | 'suggestion'
    | 'validation'
    | 'derivation';
  dataset: string;
  text: string;
  /** Of an upload of tables or a cube, once its files have arrived. */
  stage?: LoadStage;
  progress?: number;
}

interface WaitingRequest {
  id: string;
  cancelId: string | undefined;
  arrived: number;
  client: Client;
  cancel(message: string): void;
}

interface Running {
  work: Work;
  /** Each is told whether the work has succeeded. */
  onEnd: ((succeeded: boolean) => void)[];
}

const MAY_WRITE: Work['kind'][] = ['update', 'upload', 'job'];

/** The queries, updates, uploads and jobs that clients are waiting for. Each goes by its request's id. */
export class RunningQueries {
  private readonly running = new Map<WaitingRequest, Running>();

  constructor(
    private readonly settings: AppSettings,
    private readonly log: Logger,
  ) {}

  async run(exchange: WaitingRequest, work: Work, answer: () => Promise<void>): Promise<void> {
    const { maxQueries, slowQuery } = this.settings;
    if (this.running.size >= maxQueries) {
      const advice = 'Try again later, or raise the max-queries setting.';
      throw new QuadcubeError('limit', `${maxQueries} queries are running or waiting. ${advice}`);
    }
    const running: Running = { work, onEnd: [] };
    this.running.set(exchange, running);
    let succeeded = false;
    try {
      await answer();
      succeeded = true;
    } finally {
      this.running.delete(exchange);
      for (const tell of running.onEnd) tell(succeeded);
      if (performance.now() - exchange.arrived >= slowQuery * 1000)
        this.log.warn({ requestId: exchange.id, ...describe(exchange, work) }, 'slow query');
    }
  }

  /** The work on the datasets that the client may read, oldest first. */
  seenBy({ rights }: Client): { exchange: WaitingRequest; work: Work }[] {
    return [...this.running]
      .map(([exchange, { work }]) => ({ exchange, work }))
      .filter(({ work }) => rights.has('read', work.dataset));
  }

  /** An id that a client has chosen means nothing to the others. */
  find(client: Client, id: string) {
    return this.seenBy(client).find(
      ({ exchange }) =>
        exchange.id === id || (exchange.cancelId === id && exchange.client.name === client.name),
    );
  }

  list(client: Client) {
    return this.seenBy(client).map(({ exchange, work }) => ({
      id: exchange.id,
      cancelId: exchange.client.name === client.name ? exchange.cancelId : undefined,
      ...describe(exchange, work),
    }));
  }

  /** A write that has begun to commit goes on, so only its end tells whether it was cancelled. */
  async cancel(exchange: WaitingRequest): Promise<void> {
    exchange.cancel('The query was cancelled by a request to the server.');
    const { work, onEnd } = this.running.get(exchange)!;
    if (MAY_WRITE.includes(work.kind) && (await new Promise<boolean>((tell) => onEnd.push(tell))))
      throw new QuadcubeError(
        'conflict',
        `It was too late to cancel the ${work.kind}: it has succeeded.`,
      );
  }
}

function describe(
  { arrived, client }: WaitingRequest,
  { kind, dataset, text, stage, progress }: Work,
) {
  return {
    client: client.name,
    kind,
    dataset,
    milliseconds: Math.round(performance.now() - arrived),
    text: text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text,
    ...(stage && { stage, progress }),
  };
}

/** The start of a job or a table as text, without the cost of writing all of it. */
export function shownJson(json: unknown): string {
  let room = LONGEST_SHOWN;
  return JSON.stringify(json, (_, value: unknown) => {
    if (room < 0) return undefined;
    room -= 1 + (typeof value === 'string' ? value.length : 0);
    return typeof value === 'string' ? value.slice(0, LONGEST_SHOWN) : value;
  });
}
