/** A suggestion for files that no dataset holds. Nothing is stored. */
import { relative, resolve, sep } from 'node:path';
import { areArriving, type Source, type Sources } from '../../formats/read/open-documents.js';
import { readingsSchema, type TableReadings } from '../../olap/definition/schema.js';
import { wrongDefinition } from '../../olap/definition/refusal.js';
import { parse } from '../../olap/parameters/schemas.js';
import { mergeWarnings } from '../../rdf/warnings.js';
import { EMPTY_SNAPSHOT } from '../../store/snapshot.js';
import type { Engine } from '../engine.js';
import { Load } from '../load/load.js';
import {
  suggestForSnapshot,
  suggestForTables,
  type Suggestion,
  type SuggestOptions,
} from './suggest-cube.js';
import { GivenDefinition } from '../load/tables/given-definition.js';
import { readNamedTables } from '../load/tables/named-tables.js';

export async function suggestForSources(
  engine: Pick<Engine, 'pool' | 'settings'>,
  sources: Sources,
  options: SuggestOptions,
): Promise<Suggestion> {
  const { base, signal, relativeTo, preview } = options;
  const given = options.tables === undefined ? undefined : definitionOf(options.tables);
  const { tables, others, warnings } = await readNamedTables(engine, sources, { signal }, given);
  let suggestion: Suggestion;
  if (tables.length > 0) {
    const paths = areArriving(sources) ? [] : [sources].flat();
    const spell = (file: string) =>
      relativeTo !== undefined && paths.includes(file)
        ? relative(resolve(relativeTo), file).replaceAll(sep, '/')
        : file;
    const moved = tables.map((table) => ({ ...table, files: table.files.map(spell) }));
    suggestion = await suggestForTables(engine, moved, options);
    // The suggestion's `missing` and `links` settle the words that were kept.
    const ofReading = tables
      .flatMap(({ table }) => table.warnings)
      .filter(({ code }) => code !== 'missing-word-kept');
    if (preview) warnings.push(...mergeWarnings(ofReading));
    if (others.length > 0) warnings.push(unusedSources(others));
  } else {
    const load = new Load(engine, EMPTY_SNAPSHOT, () => Promise.resolve(EMPTY_SNAPSHOT), {
      base,
      signal,
    });
    const loaded = await load.run(others);
    if (preview) warnings.push(...loaded.report.warnings);
    suggestion = await suggestForSnapshot(
      engine,
      'snapshot' in loaded ? loaded.snapshot : EMPTY_SNAPSHOT,
      options,
    );
  }
  return { ...suggestion, warnings: [...warnings, ...suggestion.warnings] };
}

/** A definition that says nothing but how to read tables. It opens no file. */
function definitionOf(readings: TableReadings): GivenDefinition {
  const tables = parse(readingsSchema, readings, {}, (path, problem) =>
    wrongDefinition({}, ['tables', ...path], problem),
  );
  return new GivenDefinition({ tables, facts: { class: '' }, dimensions: {}, measures: {} });
}

function unusedSources([first, ...rest]: Source[]) {
  return {
    code: 'unused-source',
    message: 'The suggestion is for the tables, and takes nothing from the other files.',
    count: 1 + rest.length,
    example: typeof first === 'string' ? first : (first.name ?? 'the data'),
  };
}
