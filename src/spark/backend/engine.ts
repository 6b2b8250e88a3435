import { QuadcubeError } from '../../runtime/errors.js';
import type { Layout } from '../warehouse/layout.js';
import type { Warehouse } from '../warehouse/warehouse.js';
import type { Turns } from '../../runtime/turns.js';
import { DEFAULT_DATASET } from '../../engine/catalog.js';
import type { JobQueue } from '../../engine/jobs/job-queue.js';
import type { Pool } from '../../engine/pool/pool.js';
import type { Settings } from '../../engine/settings.js';

/** What all datasets on one cluster share. */
export interface SparkEngine {
  settings: Settings;
  warehouse: Warehouse;
  /** What was asked for. A load keeps the dataset's own choice where this has none. */
  layout: Partial<Layout>;
  jobs: JobQueue;
  /** Loads and drops happen one after another. */
  writes: Turns;
  /** Workers that parse what the executors cannot. They start when they are first needed. */
  parsers(): Pool;
  notify: (message: string) => void;
  /** Catches up with other processes, where no server does. */
  beforeRead?: () => Promise<void>;
}

export function notOffered(what: string, advice: string): QuadcubeError {
  return new QuadcubeError('unsupported', `${what} is not offered on Spark. ${advice}`);
}

export const reasoningNotOffered = (): QuadcubeError =>
  notOffered('Reasoning in a read', 'Run the operator infer, and read its result.');

export function refuseReasoning({ reasoning = 'none' }: { reasoning?: string }): void {
  if (reasoning !== 'none') throw reasoningNotOffered();
}

export function isDataset({ warehouse }: SparkEngine, name: string): boolean {
  return name === DEFAULT_DATASET || warehouse.datasets.has(name);
}

/** The version of the default dataset while the manifest lacks it. */
export const UNWRITTEN = '0';

/** Undefined if there is no such dataset. */
export function versionOf(engine: SparkEngine, name: string): string | undefined {
  const unwritten = isDataset(engine, name) ? UNWRITTEN : undefined;
  return engine.warehouse.datasets.get(name)?.version ?? unwritten;
}

export const searchNotOffered = (): QuadcubeError =>
  notOffered('Full-text search', 'Use CONTAINS or REGEX, or search an export without Spark.');
