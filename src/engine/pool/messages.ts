/** What passes between the main thread and a worker. */
import type { Ambiguity, ErrorCode, Place } from '../../runtime/errors.js';
import type { DeltaData } from '../../store/delta/delta-data.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Thresholds } from '../../runtime/thresholds.js';
import type { IndexLink } from './shared-indexes.js';
import type { Tasks } from './worker/tasks.js';
import type { MemoryLimits } from '../settings.js';

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export interface SnapshotMessage {
  /** With both of these, the worker keeps the base; from then on its version is enough. */
  version?: number;
  /** The snapshot without its delta. */
  base?: SnapshotData;
  delta?: DeltaData;
}

export interface Request {
  task: TaskName;
  input: unknown;
  snapshot?: SnapshotMessage;
  /** Whether the memory limit of a query or job applies. */
  limited: boolean;
  /** Whether the task must leave nothing behind on this worker. */
  trial: boolean;
  /** Versions that the worker need keep no longer. */
  forget: number[];
  /** With a thread's first task. */
  indexLink?: IndexLink;
}

/** Errors meant for users travel as data, since cloning an error loses its class and fields. */
export type Outcome =
  | { output: unknown }
  | { failure: { code: ErrorCode; message: string; place?: Place; ambiguity?: Ambiguity } }
  | { fault: Error };

export type Reply = Outcome & { holdsSessions: boolean };

export interface WorkerSetup extends MemoryLimits {
  stopFlag: Int32Array;
  clockRate: Float64Array;
  thresholds: Thresholds;
}
