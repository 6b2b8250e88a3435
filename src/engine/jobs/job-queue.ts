import { QuadcubeError } from '../../runtime/errors.js';
import { Turns } from '../../runtime/turns.js';

/** Jobs run one at a time, since each uses every worker. Queries slip in between their tasks. */
export class JobQueue {
  private readonly turns = new Turns();

  constructor(private readonly capacity: number) {}

  /** Throws at once if the queue is full. */
  enqueue<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    if (this.turns.waiting >= this.capacity) {
      const advice = 'Try again later, or raise the job-queue setting.';
      throw new QuadcubeError('limit', `${this.capacity} jobs are waiting already. ${advice}`);
    }
    return this.turns.take(work, signal);
  }
}
