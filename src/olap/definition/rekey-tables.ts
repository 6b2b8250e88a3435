import { storedTables } from '../../formats/tables/description.js';
import { changeTables } from '../../formats/tables/rdf/change-tables.js';
import type { Work } from '../operator.js';
import { checkTables, defineTable } from './defined-tables.js';
import { wrongDefinition } from './refusal.js';
import type { Definition } from './schema.js';

/** Gives the tables that a dataset holds the keys, labels and links of a definition. It cannot be shared. */
export function rekeyTables(definition: Definition, work: Work): void {
  const listed = Object.entries(definition.tables ?? {});
  if (listed.length === 0) return;
  for (const [name, { file }] of listed) {
    if (file === undefined) continue;
    const problem = 'This builds a cube of what the dataset holds, and reads no file';
    const advice = 'Leave the key out, or give the definition to a load';
    throw wrongDefinition(definition, ['tables', name, 'file'], `${problem}. ${advice}.`);
  }
  const tables = storedTables(work.snapshot).map((table) => defineTable(table, definition, false));
  checkTables(definition, tables);
  for (const warning of changeTables(work.snapshot, work.builder, tables)) work.warn(warning);
}
