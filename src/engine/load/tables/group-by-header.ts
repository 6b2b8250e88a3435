/** A file that no definition names joins the table that has its header, or else begins one. */
import { freeName, isNameless, tableNameOf } from '../../../formats/tables/rdf/names.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { isUnreadable, type FileReading } from './file-reading.js';
import { TableGroup } from './table-group.js';
import type { Grouping } from './grouping.js';

export async function groupByHeader(
  files: FileReading[],
  groups: Map<string, TableGroup>,
  { given, isCube, warnings }: Grouping,
): Promise<void> {
  const known = [...groups.values()].filter(({ headers }) => headers);
  const found: string[][] = [];
  for (const file of files) found.push(await findHeaders(file, known, given?.definition));

  files.forEach((file, i) => {
    const { name: example } = file.source;
    const wanted = tableNameOf(example);
    const namesake = isNameless(example) ? undefined : groups.get(wanted);
    const alike = tableLike(example, found[i], [...groups.values()], found.flat());
    // In a defined cube, a held table of the file's name refuses a file with another header, and
    // says which columns differ.
    const group = alike ?? (isCube && namesake?.held ? namesake : undefined);
    if (group) return group.add(file, found[i]);

    const name = freeName(wanted, (other) => groups.has(other));
    groups.set(name, new TableGroup(name).add(file, found[i]));
    if (namesake) {
      const message = `A file has other columns than the table ${wanted}, so it became the table ${name}.`;
      warnings.push({ code: 'table-renamed', message, count: 1, example });
    }
    if (given ? typeof given.definition.facts === 'string' && !given.linksTo(name) : isCube) {
      const message = `A file has the header of none of the cube's tables, so it adds no facts. It became the table ${name}.`;
      warnings.push({ code: 'table-outside-cube', message, count: 1, example });
    }
  });
}

/**
 * Finds a file's header. The header decides its table, but only that table's settings may make the
 * file readable. So it is read as the likeliest table would be, and that reading can mostly be kept.
 */
async function findHeaders(
  file: FileReading,
  known: TableGroup[],
  definition: Definition | undefined,
): Promise<string[]> {
  const { head, format } = file.source;
  const likely = known.filter(({ headers }) => headers!.every((header) => head.includes(header)));
  const separatorOf = (group: TableGroup) => group.settings(definition).separator;
  const unlikely = known.filter((group) => !likely.includes(group) && separatorOf(group));
  let failure: unknown;
  let plain: string[] | undefined;
  for (const group of [...likely, undefined, ...unlikely]) {
    let found: string[] | undefined;
    const stopUnlessAlike = (headers: string[]) => {
      if (group && !group.hasHeaders(headers))
        throw new QuadcubeError('invalid', 'It is another table.');
      found = headers;
    };
    try {
      await file.read(group?.settings(definition) ?? {}, group?.held?.types, stopUnlessAlike);
    } catch (error) {
      // What is wrong below the header shows again when the file is read for its table.
      if (!isUnreadable(error)) throw error;
      if (!group) failure = error;
    }
    if (found && group) {
      file.hasOwnDialect = format === 'parquet' || format === 'geojson';
      return found;
    }
    if (group || !found) continue;
    const twin = known.find((other) => other.hasHeaders(found!));
    file.hasOwnDialect = twin !== undefined && separatorOf(twin) !== undefined;
    if (twin) return found;
    plain = found;
  }
  if (plain) return plain;
  throw failure;
}

/** `allHeaders` are those of all files of the load. */
function tableLike(
  file: string,
  headers: string[],
  groups: TableGroup[],
  allHeaders: string[],
): TableGroup | undefined {
  const wanted = tableNameOf(file);
  const alike = groups.filter((group) => group.hasHeaders(headers));
  const namesake = alike.find(({ name }) => name === wanted);
  if (namesake) return namesake;
  // Lookup tables often share a header, such as `id,name`. A column `color_id` shows that `colors` is one.
  const word = wanted.toLowerCase().replace(/(ies|es|s|y)$/, '');
  const isLookup =
    word.length > 2 &&
    allHeaders.some((header) => !headers.includes(header) && header.toLowerCase().startsWith(word));
  const candidates = alike.filter(({ held }) => held || !isLookup);
  if (candidates.length < 2) return candidates[0];
  const problem = `${file} has the header of several tables, ${candidates.map(({ name }) => name).join(' and ')}`;
  throw new QuadcubeError('invalid', `${problem}. Name the file after the one that it adds to.`);
}
