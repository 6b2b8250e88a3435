/** A task as the pool holds it, from the queue to its result. */
import type { SnapshotData } from '../../store/snapshot.js';
import type { Lane } from './lane.js';
import type { TaskName } from './messages.js';

export interface RunOptions {
  snapshot?: SnapshotData;
  signal?: AbortSignal;
  /** Buffers of the input to hand over rather than copy. */
  transfer?: ArrayBuffer[];
  /** Empty, it is filled with the lane that takes the task; filled, the task waits for that lane. */
  pin?: Pin;
  /** Whether the task counts against the memory limit of a query or job. Loading and folding do not. */
  limited?: boolean;
  /** For work that can leave off early: called when other tasks have to wait. It never goes before those. */
  onCrowding?: () => void;
}

export interface Pin {
  lane?: Lane;
  /** The task that filled it. */
  opener?: Ticket;
}

export interface Ticket extends RunOptions {
  task: TaskName;
  input: unknown;
  /** When it joined the queue, which is in this order. */
  arrived: number;
  /** How often the standby worker has given up on it. */
  trials: number;
  runningOn?: Lane;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}
