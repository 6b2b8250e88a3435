/** What a definition makes of a table's description, and what it may get wrong about tables. */
import { columnNamed, type TableDescription } from '../../formats/tables/description.js';
import { LOAD_ANEW } from '../../formats/tables/rdf/held/load-anew.js';
import { unknownName } from '../refusal.js';
import { wrongDefinition } from './refusal.js';
import { isPlaceLevel, type Definition, type TableDefinition } from './schema.js';

type Settings = NonNullable<TableDescription['settings']>;

export function tableNamed(
  definition: Definition | undefined,
  name: string,
): TableDefinition | undefined {
  const tables = definition?.tables ?? {};
  return Object.hasOwn(tables, name) ? tables[name] : undefined;
}

/** The names of the tables whose rows are the polygons of some level. */
export function polygonTables({ dimensions }: Definition): string[] {
  return Object.values(dimensions)
    .flatMap((one) => ('levels' in one && !('date' in one) ? Object.values(one.levels) : []))
    .flatMap((level) => (isPlaceLevel(level) && typeof level.in === 'string' ? level.in : []));
}

export function settingsOf({ separator, decimal, missing, columns }: TableDefinition): Settings {
  const entries = Object.entries({ separator, decimal, missing, columns });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/**
 * The table with just the key, label and links that the definition gives it, if it lists the table.
 * Unless its files `areRead` anew, it keeps the settings that they were read with.
 */
export function defineTable(
  table: TableDescription,
  definition: Definition | undefined,
  areRead: boolean,
): TableDescription {
  const defined = tableNamed(definition, table.name);
  if (!definition || !defined) return table;
  const { key, label, links = {} } = defined;
  checkColumns(
    definition,
    table.name,
    table.columns.map(({ header }) => header),
  );
  if (!areRead) refuseOtherReading(table, definition, defined);

  const given = settingsOf(defined);
  const settings = areRead
    ? given
    : { ...table.settings, ...(given.missing && { missing: given.missing }) };
  return {
    name: table.name,
    class: table.class,
    columns: table.columns.map(({ header, property, type }) => ({
      header,
      property,
      type,
      ...(Object.hasOwn(links, header) && { link: links[header] }),
    })),
    ...(key !== undefined && { key }),
    ...(label !== undefined && { label }),
    ...(Object.keys(settings).length > 0 && { settings }),
  };
}

export function checkColumns(definition: Definition, name: string, headers: string[]): void {
  const { key, label, links = {}, columns = {} } = tableNamed(definition, name) ?? {};
  const check = (header: string | undefined, ...path: string[]) => {
    if (header === undefined || headers.includes(header)) return;
    const problem = unknownName('column', JSON.stringify(header), headers);
    throw wrongDefinition(definition, ['tables', name, ...path], problem);
  };
  check(key, 'key');
  check(label, 'label');
  for (const header of Object.keys(links)) check(header, 'links', header);
  for (const header of Object.keys(columns)) check(header, 'columns', header);
}

function refuseOtherReading(
  table: TableDescription,
  definition: Definition,
  defined: TableDefinition,
): void {
  const refuse = (...path: string[]) => {
    const problem = `The dataset holds the table ${table.name}, which was read without this setting`;
    const advice = `Leave it out, or load the table again ${LOAD_ANEW}`;
    throw wrongDefinition(definition, ['tables', table.name, ...path], `${problem}. ${advice}.`);
  };
  const { settings = {} } = table;
  for (const setting of ['separator', 'decimal'] as const)
    if (defined[setting] !== undefined && defined[setting] !== settings[setting]) refuse(setting);
  if (defined.missing && settings.missing?.some((word) => !defined.missing!.includes(word)))
    refuse('missing');
  for (const [header, { type, format }] of Object.entries(defined.columns ?? {})) {
    if (type !== undefined && type !== columnNamed(table, header)!.type)
      refuse('columns', header, 'type');
    if (format !== undefined && format !== settings.columns?.[header]?.format)
      refuse('columns', header, 'format');
  }
}

/** `tables` are all that there will be, as `defineTable` gives them. */
export function checkTables(definition: Definition, tables: TableDescription[]): void {
  const names = tables.map(({ name }) => name);
  const unknown = (name: string) => unknownName('table', JSON.stringify(name), names);
  for (const name of Object.keys(definition.tables ?? {})) {
    if (names.includes(name)) continue;
    const problem = 'No file was given for this table, and the dataset does not hold it.';
    throw wrongDefinition(definition, ['tables', name], `${problem} ${unknown(name)}`);
  }
  for (const table of tables) {
    const isListed = tableNamed(definition, table.name) !== undefined;
    for (const { header, link } of table.columns) {
      const target = tables.find(({ name }) => name === link);
      if (link === undefined || target?.key !== undefined || (!isListed && !target)) continue;
      const problem = target
        ? `The table ${link} needs a "key", since the column "${header}" of ${table.name} links to it.`
        : unknown(link);
      const path = isListed ? [table.name, 'links', header] : [link];
      throw wrongDefinition(definition, ['tables', ...path], problem);
    }
  }
}
