/** Lets `width` pieces of asynchronous work run at a time, in the order they came. */
export class Turns {
  private running = 0;
  private readonly queue = new Set<() => void>();

  constructor(private readonly width = 1) {}

  /** How many pieces of work wait for their turn; -1 if none is even running. */
  get waiting(): number {
    return this.running > 0 ? this.queue.size : -1;
  }

  /** If `signal` aborts while it waits, it leaves the queue. */
  async take<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.running === this.width) await this.wait(signal);
    else this.running++;
    try {
      return await work();
    } finally {
      const [next] = this.queue;
      if (this.queue.delete(next)) next();
      else this.running--;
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
