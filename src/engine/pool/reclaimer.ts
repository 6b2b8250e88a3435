/**
 * Gives dropped shared memory back to the system. It stays resident until every thread that saw it
 * has collected its garbage, and nothing tells an idle thread to.
 */
import { collectGarbage } from '../../runtime/memory/collect-garbage.js';

/** The quads from which the garbage of one phase of a load is collected before the next. */
export const WORTH_COLLECTING = 1 << 21;

const COLLECT_AFTER_MS = 200;
const BYTES_WORTH_COLLECTING = 32 << 20;
/** A collection stops the whole program, so the next one waits this many times as long as it took. */
const REST_AFTER_COLLECTING = 20;

/** How the workers are told to collect. */
export interface Collectors {
  /** Each worker collects when it is next free. */
  tellAll(): void;
  /** Resolves once the workers that are free now have collected. */
  awaitIdle(): Promise<unknown>;
}

export class Reclaimer {
  private timer: NodeJS.Timeout | undefined;
  private restUntil = 0;
  private unreclaimed = 0;

  constructor(
    private readonly workers: Collectors,
    private readonly closed: AbortSignal,
  ) {
    closed.addEventListener('abort', () => clearTimeout(this.timer));
  }

  /** Collecting takes a while, so it waits until the `bytes` that may have been dropped are worth it. */
  soon(bytes = Infinity): void {
    this.unreclaimed += Math.max(bytes, BYTES_WORTH_COLLECTING / 256);
    if (this.closed.aborted || this.unreclaimed < BYTES_WORTH_COLLECTING) return;
    this.unreclaimed = 0;
    const delay = Math.max(COLLECT_AFTER_MS, this.restUntil - performance.now());
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      const started = performance.now();
      collectGarbage();
      this.restUntil = started + REST_AFTER_COLLECTING * (performance.now() - started);
      this.workers.tellAll();
    }, delay).unref();
  }

  /** For work whose next phase needs that memory. */
  async now(): Promise<void> {
    const collected = this.workers.awaitIdle();
    collectGarbage();
    await collected;
  }
}
