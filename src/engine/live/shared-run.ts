import { Deadline, unlessAborted } from '../../runtime/deadline.js';
import { QuadcubeError } from '../../runtime/errors.js';

export interface Waiting {
  signal?: AbortSignal;
  /** In seconds. None by default. */
  timeout?: number;
  /** @internal The seconds that the work may take. With it, the work outlasts a reader's timeout, and serves the next. */
  jobTimeout?: number;
}

/** Work that several wait for. It is stopped when the last of them gives up. */
export class SharedRun<Result> {
  /** Whether it has ended or was stopped, so that nobody should join it. */
  isOver = false;
  private readonly deadline: Deadline;
  private readonly result: Promise<Result>;
  private waiters = 0;

  constructor(
    work: (signal: AbortSignal) => Promise<Result>,
    private readonly seconds: number | undefined,
  ) {
    this.deadline = new Deadline(undefined, seconds);
    this.result = work(this.deadline.signal).finally(() => {
      this.isOver = true;
      this.deadline.cancel();
    });
    this.result.catch(() => {});
  }

  async wait(signal: AbortSignal): Promise<Result> {
    this.waiters++;
    try {
      return await unlessAborted(this.result, signal);
    } finally {
      const timedOut = signal.reason instanceof QuadcubeError && signal.reason.code === 'limit';
      if (--this.waiters === 0 && !(timedOut && this.seconds !== undefined)) this.abandon();
    }
  }

  /** Stops the work, unless someone waits for it. */
  abandon(): void {
    if (this.waiters > 0) return;
    this.isOver = true;
    this.deadline.cancel();
  }
}
