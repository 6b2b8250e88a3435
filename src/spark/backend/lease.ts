import type { SparkSnapshot } from '../warehouse/snapshot.js';
import { Workspace } from '../workspace.js';
import type { Deadline } from '../../runtime/deadline.js';
import type { QueryOptions } from '../../engine/query/query-options.js';
import type { SparkEngine } from './engine.js';

export type Limits = Pick<QueryOptions, 'signal' | 'timeout'>;

/** One request's hold on a snapshot, with its deadline and its workspace. */
export class Lease {
  readonly workspace: Workspace;
  private isOver = false;

  constructor(
    { warehouse }: SparkEngine,
    readonly snapshot: SparkSnapshot,
    private readonly deadline: Deadline,
    private readonly onEnd?: () => void,
  ) {
    this.workspace = new Workspace(warehouse, deadline.signal);
    this.workspace.hold(snapshot);
  }

  /** Runs `work`, and then ends. */
  async during<Result>(work: (lease: Lease) => Promise<Result>): Promise<Result> {
    try {
      const result = await work(this);
      this.end();
      return result;
    } finally {
      this.cancel();
    }
  }

  /** For work that is done. */
  end(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.deadline.lift();
    void this.workspace.close();
    this.onEnd?.();
  }

  /** Interrupts whatever still runs. */
  cancel(): void {
    if (!this.isOver) this.deadline.cancel();
    this.end();
  }
}
