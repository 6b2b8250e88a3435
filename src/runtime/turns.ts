/** Lets one piece of asynchronous work run at a time, in the order they came. */
export class Turns {
  private busy = false;
  private readonly queue = new Set<() => void>();

  /** How many wait for their turn; -1 if none even has one. */
  get waiting(): number {
    return this.busy ? this.queue.size : -1;
  }

  /** If `signal` aborts while it waits, it leaves the queue. */
  async take<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.busy) await this.wait(signal);
    this.busy = true;
    try {
      return await work();
    } finally {
      const [next] = this.queue;
      if (this.queue.delete(next)) next();
      else this.busy = false;
    }
  }

  private wait(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.queue.delete(start);
        reject(signal?.reason as Error);
      };
      const start = () => {
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      this.queue.add(start);
      signal?.addEventListener('abort', leave, { once: true });
    });
  }
}
