/**
 * When a failed call is made again. The numbers are those of `DefaultPolicy` in Spark's own clients:
 * fifteen more attempts, whose pauses add up to a little over ten minutes.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Channel } from './channel.js';
import { closedChannel, isCut } from './failures.js';

const MOST_RETRIES = 15;
const [FIRST_PAUSE_MS, GROWTH, LONGEST_PAUSE_MS] = [50, 4, 60_000];
/** Long pauses vary, so that the clients of one server do not all come back at once. */
const [JITTER_MS, JITTER_FROM_MS] = [500, 2000];
const LONGEST_ASKED_PAUSE_MS = 600_000;
/** The retries that take a second in all. They are all that a process gets once it is ending. */
export const QUICK_RETRIES = 3;

/** Resolves after that long, and rejects if `signal` aborts first. */
export type Pause = (milliseconds: number, signal: AbortSignal) => Promise<unknown>;

export interface RetryOptions {
  /** Aborts when the process no longer wants to wait for a lost server. */
  ending: AbortSignal;
  pause?: Pause;
  /** Called before each pause that is long enough for somebody to wonder. */
  onOutage?: () => void;
}

/** The retries of one call. */
export class Retries {
  count = 0;

  constructor(
    private readonly channel: Channel,
    private readonly options: RetryOptions,
  ) {}

  /** Waits for the next attempt, or throws `error` if there is to be none. */
  async after(error: unknown, signal?: AbortSignal): Promise<void> {
    const asked = this.channel.pauseAskedFor(error);
    if (!isCut(error) && asked === undefined) throw error;
    if (this.count >= QUICK_RETRIES) this.options.onOutage?.();
    if (!(await this.wait(signal, asked))) throw error;
  }

  /** Says whether another attempt is left. A connection that comes back ends the pause early. */
  async wait(signal?: AbortSignal, asked = 0): Promise<boolean> {
    const { ending, pause = (ms, signal) => sleep(ms, undefined, { signal }) } = this.options;
    if (this.count >= (ending.aborted ? QUICK_RETRIES : MOST_RETRIES)) return false;
    const usual = Math.min(FIRST_PAUSE_MS * GROWTH ** this.count++, LONGEST_PAUSE_MS);
    const least = Math.max(usual, ending.aborted ? 0 : Math.min(asked, LONGEST_ASKED_PAUSE_MS));
    const jitter = least >= JITTER_FROM_MS ? Math.random() * JITTER_MS : 0;

    const over = new AbortController();
    const wake = () => over.abort();
    for (const cause of [signal, ending]) cause?.addEventListener('abort', wake);
    const stopWatching = this.channel.onceReconnected(wake);
    if (!signal?.aborted) await pause(least + jitter, over.signal).catch(() => {});
    stopWatching();
    for (const cause of [signal, ending]) cause?.removeEventListener('abort', wake);
    signal?.throwIfAborted();
    if (this.channel.isClosed) throw closedChannel();
    return true;
  }

  /** For a call that does no harm if it arrives twice. */
  async repeat<Result>(call: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await call();
      } catch (error) {
        await this.after(error);
      }
    }
  }
}
