import { storedTables, type TableDescription } from '../../formats/tables/description.js';
import { changeTables } from '../../formats/tables/rdf/change-tables.js';
import { tableNameOf } from '../../formats/tables/rdf/names.js';
import type { Work } from '../operator.js';
import { checkTables, defineTable } from './defined-tables.js';
import { wrongDefinition } from './refusal.js';
import type { Definition } from './schema.js';

/**
 * Gives the tables that a dataset holds the keys, labels and links of a definition. One worker does
 * all of it.
 */
export function rekeyTables(definition: Definition, work: Work): void {
  if (Object.keys(definition.tables ?? {}).length === 0) return;
  const tables = rekeyedTables(definition, storedTables(work.snapshot));
  for (const warning of changeTables(work.snapshot, work.builder, tables)) work.warn(warning);
}

/** What the definition makes of the `held` tables. */
export function rekeyedTables(
  definition: Definition,
  held: TableDescription[],
): TableDescription[] {
  for (const [name, { file = [] }] of Object.entries(definition.tables ?? {})) {
    // A table that is named after its file was loaded from it, so a suggestion runs as it is.
    const isLoaded = (path: string) =>
      tableNameOf(path) === name && held.some((table) => table.name === name);
    if ([file].flat().every(isLoaded)) continue;
    const problem = 'This builds a cube of what the dataset holds, and reads no file';
    const advice = 'Leave the key out, or give the definition to a load';
    throw wrongDefinition(definition, ['tables', name, 'file'], `${problem}. ${advice}.`);
  }
  const tables = held.map((table) => defineTable(table, definition, false));
  checkTables(definition, tables);
  return tables;
}
