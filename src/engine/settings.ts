/** The options of a database, their defaults, and their checks. */
import { availableParallelism, totalmem } from 'node:os';
import type { ReadLimits } from '../formats/read/limits.js';
import { QuadcubeError } from '../runtime/errors.js';
import { MOST_SHARDS, PLACEMENTS, type PlacementKind } from '../store/placement/placement.js';
import { checkedContexts } from './load/contexts.js';
import { remoteAccessOf, type RemoteAccess } from './remote/access.js';
import type { Credentials } from './remote/credentials.js';
import { checkedReasoning } from './reasoning/options.js';
import type { Reasoning, Regime } from '../reasoning/rules/names.js';

export interface DatabaseOptions extends Partial<ReadLimits> {
  /** The data folder, which is made if it is missing. Without one, data is in memory only. */
  data?: string;
  /** Worker threads. By default one for each core, up to 16. */
  workers?: number;
  /** By default one. With placement by component, one for each four million quads, up to the workers. */
  shards?: number;
  /** How loads distribute subjects over shards. By default as the dataset has them, and at first by `subject`. */
  placement?: PlacementKind;
  /** Whether queries see the union of all graphs as their default graph. */
  unionDefaultGraph?: boolean;
  /** The rules by which queries, tables and validations also see what follows. None by default. */
  reasoning?: Reasoning;
  /** The hosts that SERVICE, LOAD and JSON-LD's contexts may reach, as `host` or `host:port`. None by default. */
  allowRemote?: string[];
  /** The paths of files that stand in for remote JSON-LD contexts, by the context's URL. */
  context?: Record<string, string>;
  /** What SERVICE and LOAD send to a host. A bare host means HTTPS, and `http://host` plain HTTP. */
  remoteCredentials?: Record<string, Credentials>;
  /** The bytes that one query, update or job may use. By default half of `processMemoryLimit`. */
  memoryLimit?: number;
  /** Work fails rather than take the process past this. By default 85% of the container's or machine's memory. */
  processMemoryLimit?: number;
  /** The bytes that all derived indexes may take together. By default a quarter of `processMemoryLimit`. */
  indexMemory?: number;
  /** How many jobs may wait for their turn. */
  jobQueue?: number;
  /** Told of what no call fails for: a torn log that was mended, an upgrade of the data folder, or a checkpoint that must wait. */
  onNotice?: (message: string) => void;
}

/** In bytes. */
export interface MemoryLimits {
  memoryLimit: number;
  processMemoryLimit: number;
  indexMemory: number;
}

export interface Settings {
  workers: number;
  shards: number | undefined;
  placement: PlacementKind | undefined;
  unionDefaultGraph: boolean;
  reasoning: Regime | undefined;
  remote: RemoteAccess;
  contexts: Map<string, string>;
  jobQueue: number;
  limits: Partial<ReadLimits>;
  memory: MemoryLimits;
}

const QUADS_PER_SHARD = 4_000_000;

export function settingsOf(options: DatabaseOptions): Settings {
  const bytes = (name: keyof MemoryLimits) =>
    whole(name, options[name], 1 << 20, Number.MAX_SAFE_INTEGER);
  const processMemoryLimit =
    bytes('processMemoryLimit') ??
    Math.floor(0.85 * Math.min(totalmem(), process.constrainedMemory() || Infinity));
  const reasoning = checkedReasoning(options.reasoning);
  return {
    memory: {
      memoryLimit: bytes('memoryLimit') ?? processMemoryLimit / 2,
      processMemoryLimit,
      indexMemory:
        whole('indexMemory', options.indexMemory, 0, Number.MAX_SAFE_INTEGER) ??
        processMemoryLimit / 4,
    },
    workers: whole('workers', options.workers, 1, 256) ?? Math.min(16, availableParallelism()),
    shards: whole('shards', options.shards, 1, MOST_SHARDS),
    placement: checkedPlacement(options.placement),
    unionDefaultGraph: options.unionDefaultGraph ?? false,
    reasoning: reasoning === 'none' ? undefined : reasoning,
    remote: remoteAccessOf(options.allowRemote, options.remoteCredentials),
    contexts: checkedContexts(options.context ?? {}),
    jobQueue: whole('jobQueue', options.jobQueue, 0, 10_000) ?? 16,
    limits: {
      maxTermLength: whole('maxTermLength', options.maxTermLength, 1, 2 ** 29),
      maxNesting: whole('maxNesting', options.maxNesting, 1, 100_000),
      maxExpansion: whole('maxExpansion', options.maxExpansion, 1, Number.MAX_SAFE_INTEGER),
    },
  };
}

function checkedPlacement(kind: PlacementKind | undefined): PlacementKind | undefined {
  if (kind === undefined || PLACEMENTS.includes(kind)) return kind;
  const message = `placement must be ${PLACEMENTS.join(' or ')}, not ${JSON.stringify(kind)}.`;
  throw new QuadcubeError('invalid', message);
}

/**
 * The number of shards. Threads divide work by ranges of ids, so shards by hash would only add runs
 * to search.
 */
export function shardsFor(
  { shards, workers }: Settings,
  kind: PlacementKind,
  quads: number,
): number {
  if (kind === 'subject') return shards ?? 1;
  return shards ?? Math.min(workers, Math.max(1, Math.floor(quads / QUADS_PER_SHARD)));
}

export function whole(
  name: string,
  value: number | undefined,
  least: number,
  most: number,
): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most))
    return value;
  throw new QuadcubeError(
    'invalid',
    `${name} must be a whole number from ${least} to ${most}, not ${value}.`,
  );
}
