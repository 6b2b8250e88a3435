import type { TaskInput, TaskName, TaskOutput } from './messages.js';
import type { Pool } from './pool.js';
import type { Pin, RunOptions } from './ticket.js';

let sessions = 0;

/** Tasks that share state on one worker: a cursor, or a parser. The worker is free between them. */
export class Session {
  readonly id = ++sessions;
  private readonly pin: Pin = {};

  constructor(
    readonly pool: Pool,
    readonly signal: AbortSignal | undefined,
  ) {}

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    options?: RunOptions,
  ): Promise<TaskOutput<Name>> {
    return this.pool.run(task, input, { ...options, signal: this.signal, pin: this.pin });
  }

  /** Drops the worker's state. Not needed after a session's last task. */
  abandon(): void {
    if (!this.pin.lane) return;
    // If this fails the worker is gone, and the state with it.
    this.pool.run('endSession', this.id, { pin: this.pin }).catch(() => {});
  }
}
