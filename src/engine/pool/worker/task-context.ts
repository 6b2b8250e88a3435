import type { Snapshot } from '../../../store/snapshot.js';

export interface TaskContext {
  /** The one the task was sent with, or an empty one. */
  snapshot: Snapshot;
  /** Whether the task must leave nothing behind on this worker. */
  trial: boolean;
}
