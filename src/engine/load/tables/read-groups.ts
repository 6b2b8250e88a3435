/** Reads each table's files for good, and describes the table as the load will leave it. */
import { columnNamed, DEFAULT_BASE } from '../../../formats/tables/description.js';
import { describeTable } from '../../../formats/tables/rdf/names.js';
import type { FileToAdd } from '../../../formats/tables/rdf/new-rows.js';
import type { TablesToAdd } from '../../../formats/tables/rdf/plan-rows.js';
import { countTexts, textAt } from '../../../formats/tables/table.js';
import { checkTables, defineTable } from '../../../olap/definition/defined-tables.js';
import type { Definition } from '../../../olap/definition/schema.js';
import type { Warning } from '../../../rdf/warnings.js';
import { isUnreadable } from './file-reading.js';
import type { TableGroup } from './table-group.js';

export interface GroupReading {
  definition?: Definition;
  /** The load's. */
  base?: string;
  /** The paths of the files that only the definition names. */
  implied?: ReadonlySet<string | undefined>;
}

type ReadGroup = TablesToAdd['tables'][number] & { warnings: Warning[] };

export async function readGroups(
  groups: TableGroup[],
  reading: GroupReading,
): Promise<ReadGroup[]> {
  const read: ReadGroup[] = [];
  for (const group of groups) read.push(await readGroup(group, reading));
  if (reading.definition)
    checkTables(
      reading.definition,
      read.map(({ description }) => description),
    );
  for (const [i, group] of groups.entries()) {
    const asText = read[i].description.columns
      .filter(({ type }) => type === 'decimal' || type === 'double')
      .filter(({ link }) =>
        read.some((target) => target.description.name === link && hasPaddedKeys(target)),
      )
      .map(({ header }) => header);
    if (asText.length > 0) read[i] = await readGroup(group, reading, asText);
  }
  return read;
}

/**
 * Whether a table has keys such as `1.10` among texts. A link to one that was read as a number would
 * lead to `1.1` instead.
 */
function hasPaddedKeys({ description, files }: ReadGroup): boolean {
  return files.some(({ table }) => {
    const { type, values } = columnNamed(table, description.key)!;
    for (let code = 1; type === 'string' && code <= countTexts(values); code++)
      if (/^\d+\.\d*0$/.test(textAt(values, code))) return true;
    return false;
  });
}

async function readGroup(
  group: TableGroup,
  { definition, base, implied }: GroupReading,
  asText?: string[],
): Promise<ReadGroup> {
  const { name, held } = group;
  const [settings, former] = [group.settings(definition), group.settings(undefined)];
  const { tables, warnings } = await group.read(settings, asText);
  const first = tables.at(0);
  const known =
    held?.description ??
    describeTable(name, definition?.base ?? base ?? DEFAULT_BASE, first!.columns);
  const columns = known.columns.map((column) => ({
    ...column,
    type: (first ? columnNamed(first, column.header)! : column).type,
  }));
  const description = defineTable({ ...known, columns }, definition, first !== undefined);

  const files: FileToAdd[] = [];
  for (const [i, file] of group.files.entries()) {
    files.push({
      name: file.source.name,
      table: tables[i],
      isImplied: implied?.has(file.source.path) ?? false,
    });
    if (!held || JSON.stringify(settings) === JSON.stringify(former)) continue;
    try {
      files[i].former = await file.copy().read(former, held.types);
    } catch (error) {
      // What those settings cannot read was never loaded with them.
      if (!isUnreadable(error)) throw error;
    }
  }
  return { description, files, warnings };
}
