/** Which table each file of a load belongs to: by the definition, else by its header, else by its name. */
import { isNameless, stemOf, tableNameOf } from '../../../formats/tables/rdf/names.js';
import { checkColumns, polygonTables } from '../../../olap/definition/defined-tables.js';
import { wrongDefinition } from '../../../olap/definition/refusal.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { FileReading } from './file-reading.js';
import type { DefinedFile, GivenDefinition } from './given-definition.js';
import { groupByHeader } from './group-by-header.js';
import { TableGroup } from './table-group.js';
import type { Grouping } from './grouping.js';

/** The groups include the tables that are held and get no file. */
export async function groupFiles(files: FileReading[], grouping: Grouping): Promise<TableGroup[]> {
  const { held, given, warnings } = grouping;
  const groups = new Map(
    held.map((table) => [table.description.name, new TableGroup(table.description.name, table)]),
  );
  const others = given ? await groupByDefinition(files, groups, given, warnings) : files;
  await groupByHeader(others, groups, grouping);
  return [...groups.values()].filter(({ headers }) => headers);
}

/** Gives the files that the definition does not speak of. */
async function groupByDefinition(
  files: FileReading[],
  groups: Map<string, TableGroup>,
  given: GivenDefinition,
  warnings: Warning[],
): Promise<FileReading[]> {
  const { definition } = given;
  const { tables = {}, facts } = definition;
  const names = [...Object.keys(tables), ...(typeof facts === 'string' ? [facts] : [])];
  for (const name of polygonTables(definition))
    if (files.some(({ source }) => tableNameOf(source.name) === name)) names.push(name);
  for (const name of names) if (!groups.has(name)) groups.set(name, new TableGroup(name));
  const join = async (group: TableGroup, file: FileReading) => {
    await file.read(group.settings(definition), group.held?.types, (headers) => {
      if (!group.headers || group.hasHeaders(headers))
        checkColumns(definition, group.name, headers);
      group.add(file, headers);
    });
  };

  const awaited = new Set(given.files);
  const others: FileReading[] = [];
  for (const file of files) {
    const alike = given.filesLike(file.source);
    const own = [stemOf(file.source.name), tableNameOf(file.source.name)];
    const owners = new Set(
      alike.length > 0
        ? alike.map(({ table }) => table)
        : names.filter((name) => own.includes(name)).slice(0, 1),
    );
    for (const name of owners) {
      // A file stands for just one of the paths that it fits, such as `2023/sales.csv` and `2024/sales.csv`.
      const first = alike.find((each) => each.table === name && awaited.has(each));
      for (const each of alike) {
        const isSame =
          each.realPath === undefined
            ? each.written === first?.written
            : each.realPath === first?.realPath;
        if (each.table === name && isSame) awaited.delete(each);
      }
      await join(groups.get(name)!, owners.size > 1 ? file.copy() : file);
    }
    if (owners.size === 0) others.push(file);
  }

  // A file that is left over goes to the only table without rows, unless that table awaits a file of another name.
  const unfilled = [...groups.values()].filter(({ headers }) => !headers);
  if (unfilled.length === 1 && others.length > 0 && (others.length === 1 || groups.size === 1)) {
    const wanted = [...awaited].filter(({ table }) => table === unfilled[0].name);
    if (wanted.length === 0 || (wanted.length === 1 && isNameless(others[0].source.name))) {
      awaited.delete(wanted[0]);
      await join(unfilled[0], others.shift()!);
    }
  }
  for (const file of awaited) warnings.push(...missFile(given, file, groups.get(file.table)!));
  return others;
}

/** A file need not be there if the dataset holds its table. */
function missFile(
  { definition }: GivenDefinition,
  { table, written, path, realPath }: DefinedFile,
  { held }: TableGroup,
): Warning[] {
  const refusal = (problem: string) =>
    wrongDefinition(definition, ['tables', table, 'file'], problem);
  if (realPath !== undefined) throw refusal(`${path} is no CSV, TSV, Parquet or GeoJSON file.`);
  if (!held) {
    const advice = 'Send it with the definition, under that name';
    throw refusal(path ? `There is no file ${path}.` : `No file ${written} was given. ${advice}.`);
  }
  const message = `A file that the definition names is not there, so it adds no rows to those that the table ${table} has.`;
  return path === undefined ? [] : [{ code: 'file-missing', message, count: 1, example: path }];
}
