/** Guesses the definition of a cube, on a worker. */
import type { TableReadings } from '../../olap/definition/schema.js';
import type { Suggestion } from '../../olap/suggest/draft.js';
import type { NamedTable } from '../../olap/suggest/tables/links.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';

export type { Suggestion };

export interface SuggestOptions {
  /** Where new IRIs go. */
  base?: string;
  /** The folder that the definition will lie in. By default, paths are written as they were given. */
  relativeTo?: string;
  /** By a table's name, its `file` and how that is written, as in a definition. Only with sources. */
  tables?: TableReadings;
  /** Also gives the first rows and the columns' types, and the warnings of reading the files. */
  preview?: boolean;
  signal?: AbortSignal;
}

export function suggestForTables(
  engine: Pick<Engine, 'pool'>,
  tables: NamedTable[],
  { base, preview, signal }: SuggestOptions = {},
): Promise<Suggestion> {
  const named = tables.map(({ name, files, table, settings }) => ({
    name,
    files,
    table,
    settings,
  }));
  return engine.pool.run('suggestForTables', { tables: named, base, preview }, { signal });
}

/** The snapshot has no delta. */
export async function suggestForSnapshot(
  engine: Pick<Engine, 'pool'>,
  snapshot: SnapshotData,
  { base, tables, preview, signal }: SuggestOptions = {},
): Promise<Suggestion> {
  if (Object.keys(tables ?? {}).length > 0)
    throw new QuadcubeError(
      'invalid',
      'The option "tables" says how to read files, and none is given.',
    );
  return engine.pool.run('suggestForSnapshot', { base, preview }, { snapshot, signal });
}
