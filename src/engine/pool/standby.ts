import { QuadcubeError } from '../../runtime/errors.js';
import type { Lane, Order } from './lane.js';
import type { TaskName } from './messages.js';
import type { Ticket } from './ticket.js';

/** The tasks that change nothing by running, and so can be given up and run again. */
const REPEATABLE = new Set<TaskName>([
  'query',
  'explain',
  'export',
  'countQuads',
  'describeCube',
  'update',
  'planJob',
]);

const PATIENCE_MS = 20;
/** The time for a task's first trial, and for its second. */
const TRIAL_MS = [100, 1000];

/**
 * Keeps heavy work from starving quick work. A task that has waited for a worker is tried briefly on one
 * more, which is started when first needed. If it does not finish there, it goes on waiting.
 */
export class Standby {
  private alarm: NodeJS.Timeout | undefined;

  constructor(
    readonly lane: Lane,
    private readonly wake: () => void,
  ) {}

  /** Whether a trial's failure says only that it was too long. */
  static gaveUp(error: unknown): boolean {
    return error instanceof QuadcubeError && error.code === 'cancelled';
  }

  /** The task to try now, if any. If there will be one later, it calls `wake` then. */
  choose(queue: Ticket[]): Ticket | undefined {
    if (this.lane.busy) return undefined;
    let chosen: Ticket | undefined;
    for (const ticket of queue) {
      if (REPEATABLE.has(ticket.task) && ticket.trials < (chosen?.trials ?? TRIAL_MS.length))
        chosen = ticket;
    }
    if (!chosen) return undefined;
    const wait = chosen.arrived + PATIENCE_MS - performance.now();
    if (wait <= 0) return chosen;
    this.alarm ??= setTimeout(() => {
      this.alarm = undefined;
      this.wake();
    }, wait).unref();
    return undefined;
  }

  async attempt(order: Order, earlierTrials: number): Promise<unknown> {
    const timer = setTimeout(() => this.lane.stop(), TRIAL_MS[earlierTrials]);
    return this.lane.run(order).finally(() => clearTimeout(timer));
  }
}
