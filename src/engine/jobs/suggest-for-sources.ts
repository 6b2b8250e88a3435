/** A suggestion for files that no dataset holds. Nothing is stored. */
import { relative, resolve, sep } from 'node:path';
import { areArriving, type Source, type Sources } from '../../formats/read/open-documents.js';
import { EMPTY_SNAPSHOT } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';
import { Load } from '../load/load.js';
import {
  suggestForSnapshot,
  suggestForTables,
  type Suggestion,
  type SuggestOptions,
} from './suggest-cube.js';
import { readNamedTables } from '../load/tables/named-tables.js';

export async function suggestForSources(
  engine: Engine,
  sources: Sources,
  options: SuggestOptions,
): Promise<Suggestion> {
  const { base, signal, relativeTo } = options;
  const { tables, others, warnings } = await readNamedTables(engine, sources, { signal });
  let suggestion: Suggestion;
  if (tables.length > 0) {
    const paths = areArriving(sources) ? [] : [sources].flat();
    const spell = (file: string) =>
      relativeTo !== undefined && paths.includes(file)
        ? relative(resolve(relativeTo), file).replaceAll(sep, '/')
        : file;
    const moved = tables.map((table) => ({ ...table, files: table.files.map(spell) }));
    suggestion = await suggestForTables(engine, moved, options);
    if (others.length > 0) warnings.push(unusedSources(others));
  } else {
    const load = new Load(engine, EMPTY_SNAPSHOT, () => Promise.resolve(EMPTY_SNAPSHOT), {
      base,
      signal,
    });
    const loaded = await load.run(others);
    suggestion = await suggestForSnapshot(
      engine,
      'snapshot' in loaded ? loaded.snapshot : EMPTY_SNAPSHOT,
      options,
    );
  }
  return { ...suggestion, warnings: [...warnings, ...suggestion.warnings] };
}

function unusedSources([first, ...rest]: Source[]) {
  return {
    code: 'unused-source',
    message: 'The suggestion is for the tables, and takes nothing from the other files.',
    count: 1 + rest.length,
    example: typeof first === 'string' ? first : (first.name ?? 'the data'),
  };
}
