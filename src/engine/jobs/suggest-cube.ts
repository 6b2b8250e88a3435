/** Guesses the definition of a cube, on a worker. */
import type { Suggestion } from '../../olap/suggest/draft.js';
import type { NamedTable } from '../../olap/suggest/tables/links.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';

export type { Suggestion };

export interface SuggestOptions {
  /** Where new IRIs go. */
  base?: string;
  /** The folder that the definition will lie in. By default, paths are written as they were given. */
  relativeTo?: string;
  signal?: AbortSignal;
}

export function suggestForTables(
  engine: Pick<Engine, 'pool'>,
  tables: NamedTable[],
  { base, signal }: SuggestOptions = {},
): Promise<Suggestion> {
  const named = tables.map(({ name, files, table }) => ({ name, files, table }));
  return engine.pool.run('suggestForTables', { tables: named, base }, { signal });
}

/** The snapshot has no delta. */
export function suggestForSnapshot(
  engine: Pick<Engine, 'pool'>,
  snapshot: SnapshotData,
  { base, signal }: SuggestOptions = {},
): Promise<Suggestion> {
  return engine.pool.run('suggestForSnapshot', { base }, { snapshot, signal });
}
