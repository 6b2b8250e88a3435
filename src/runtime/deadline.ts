import { setMaxListeners } from 'node:events';
import { QuadcubeError } from './errors.js';

export { unlessAborted } from './unless-aborted.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function timeoutError(seconds: number): QuadcubeError {
  const message = `The timeout of ${seconds} s has passed. The timeout setting raises it.`;
  return new QuadcubeError('limit', message);
}

/** A signal for one piece of work: it aborts with the caller's, at the timeout, or on `cancel`. */
export class Deadline {
  private readonly controller = new AbortController();
  private readonly timer: NodeJS.Timeout | undefined;
  private readonly follow = () => this.abort(this.outer?.reason);

  constructor(
    private readonly outer: AbortSignal | undefined,
    seconds?: number,
  ) {
    // Each task listens, and a load or a job has one for every worker.
    setMaxListeners(Infinity, this.signal);
    if (outer?.aborted) this.follow();
    outer?.addEventListener('abort', this.follow);
    if (!seconds || seconds * 1000 > LONGEST_TIMER_MS) return;
    this.timer = setTimeout(() => this.abort(timeoutError(seconds)), seconds * 1000).unref();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Stops whatever of the work still runs. */
  cancel(message = 'The work was cancelled.'): void {
    this.abort(new QuadcubeError('cancelled', message));
  }

  /** Ends the watch on the timeout and on the caller's signal, once the work is done. */
  lift(): void {
    clearTimeout(this.timer);
    this.outer?.removeEventListener('abort', this.follow);
  }

  private abort(reason: unknown): void {
    this.lift();
    this.controller.abort(reason);
  }
}
