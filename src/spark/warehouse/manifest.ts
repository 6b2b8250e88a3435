/**
 * The manifest says which tables make up which datasets. It is one line of JSON, written in turn to
 * one of a few folders, and the highest sequence number counts. So writing a new one never touches
 * the one in force, and a write that fails changes nothing.
 */
import { z } from 'zod';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Cluster } from '../connect/cluster.js';
import { isMissingPath, SparkError } from '../connect/failures.js';
import { filesRelation, localRelation, writeFiles } from '../connect/plans.js';
import { LAYOUT_CHOICES } from './layout.js';
import type { SparkSnapshotData } from './snapshot.js';
import type { Table } from './table.js';

/** What a write stores. Format 2 only adds to format 1, so one schema reads both. */
export const FORMAT = 2;
const FOLDERS = 3;

export interface Manifest {
  format: 1 | typeof FORMAT;
  sequence: number;
  datasets: { name: string; version: string; snapshot: SparkSnapshotData }[];
  /** Tables that no dataset has any more, and since when. Another process may still read them. */
  retired: { table: Table; since: number }[];
}

const layout = z.object({
  schema: z.enum(LAYOUT_CHOICES.schema),
  partition: z.enum(LAYOUT_CHOICES.partition),
  storage: z.enum(LAYOUT_CHOICES.storage),
});
const terms = z.array(z.string());
// The name goes into SQL and into paths.
const name = z.string().regex(/^quadcube_[0-9a-f]{24}$/);
const partitions = z.object({
  keys: z.array(z.int()),
  split: z.int(),
  words: z.int(),
  sparse: z.record(z.string(), z.string().regex(/^[0-9a-f]+$/)),
  valued: terms,
});
const table = z.object({
  name,
  layout,
  own: terms,
  single: terms,
  partitions: partitions.optional(),
});
const counts = z.record(z.string(), z.tuple([z.number(), z.number()]));
const graphs = z.object({ table, renames: z.boolean() });
const snapshot = z.object({
  layout,
  segments: z.array(z.object({ table, counts, hidden: terms, graphs: graphs.optional() })),
  emptyGraphs: terms.optional(),
  updated: terms.optional(),
  namedGraphs: z.number(),
  prefixes: z.record(z.string(), z.string()),
  documents: z.number(),
});
const manifest: z.ZodType<Manifest> = z.object({
  format: z.literal([1, FORMAT]),
  sequence: z.number(),
  datasets: z.array(z.object({ name: z.string(), version: z.string(), snapshot })),
  retired: z.array(z.object({ table, since: z.number() })),
});

export async function readManifest(cluster: Cluster, root: string): Promise<Manifest | undefined> {
  const options = { recursiveFileLookup: 'true', ignoreMissingFiles: 'true' };
  const files = filesRelation({ format: 'text', options }, `${root}/manifest`);
  const rows = await cluster.rows<{ value: string }>({ root: files }).catch((error: unknown) => {
    if (isMissingPath(error)) return [];
    throw error;
  });
  const all = rows.map(({ value }) => parseManifest(value, root));
  return all.sort((a, b) => b.sequence - a.sequence).at(0);
}

export async function writeManifest(cluster: Cluster, root: string, next: Manifest): Promise<void> {
  const line = localRelation({ value: [JSON.stringify(next)] });
  const folder = `${root}/manifest/${next.sequence % FOLDERS}`;
  await cluster.run(writeFiles(line, { format: 'text' }, folder)).catch((error: unknown) => {
    if (!(error instanceof SparkError)) throw error;
    // The file may be in place though the answer was lost, and a write need not be safe to repeat.
    const doubt = 'The write may have been made all the same, so look before you repeat it.';
    throw new SparkError(`${doubt} ${error.message}`, error.account);
  });
}

/** Spark moves a file into place whole, so one that does not parse was damaged afterwards. */
export function parseManifest(line: string, root: string): Manifest {
  let json: { format?: unknown } | null = null;
  try {
    json = JSON.parse(line) as typeof json;
  } catch {
    // Reported below.
  }
  const parsed = manifest.safeParse(json);
  if (parsed.success) return parsed.data;
  if (Number((json as { format?: unknown } | null)?.format) > FORMAT) {
    const problem = `The warehouse ${root} was written by a later version of Quadcube: upgrade to it.`;
    throw new QuadcubeError('unsupported', problem);
  }
  const advice = 'restore it, or name another folder with --warehouse';
  throw new QuadcubeError('io', `${root}/manifest is damaged, or is not Quadcube's: ${advice}.`);
}
