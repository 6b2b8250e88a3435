/** Which table each file of a load belongs to: by the definition, else by its header, else by its name. */
import { freeName, isNameless, stemOf, tableNameOf } from '../../formats/tables/rdf/names.js';
import type { Table } from '../../formats/tables/table.js';
import { wrongDefinition } from '../../olap/definition/refusal.js';
import { QuadcubeError } from '../../rdf/errors.js';
import type { Warning } from '../../rdf/warnings.js';
import type { FileReading } from './file-reading.js';
import type { DefinedFile, GivenDefinition } from './given-definition.js';
import { headersOf, TableGroup, type Held } from './table-group.js';

export interface Grouping {
  held: Held[];
  given?: GivenDefinition;
  /** Whether the dataset is a defined cube, to which a table with a new name would add nothing. */
  isCube: boolean;
  warnings: Warning[];
}

/** The groups include the tables that are held and get no file. */
export function groupFiles(files: FileReading[], grouping: Grouping): Promise<TableGroup[]> {
  return new Grouper(grouping).run(files);
}

class Grouper {
  private readonly groups = new Map<string, TableGroup>();

  constructor(private readonly grouping: Grouping) {
    const { held, given } = grouping;
    for (const table of held)
      this.groups.set(table.description.name, new TableGroup(table.description.name, table));
    for (const name of this.definedNames(given))
      if (!this.groups.has(name)) this.groups.set(name, new TableGroup(name));
  }

  async run(files: FileReading[]): Promise<TableGroup[]> {
    const { given } = this.grouping;
    const found = new Set<DefinedFile>();
    const others: FileReading[] = [];
    for (const file of files) {
      const named = given?.filesLike(file.source) ?? [];
      for (const each of named) found.add(each);
      const own = [stemOf(file.source.name), tableNameOf(file.source.name)];
      const byName = this.definedNames(given)
        .filter((name) => own.includes(name))
        .slice(0, 1);
      const names = new Set(named.length > 0 ? named.map(({ table }) => table) : byName);
      for (const name of names)
        await this.join(this.groups.get(name)!, names.size > 1 ? file.copy() : file);
      if (names.size === 0) others.push(file);
    }
    // A stream has no name to be matched by, so it is the one table that still lacks a file.
    const unfilled = [...this.groups.values()].filter(({ headers }) => !headers);
    const lacks = (name: string) => given!.files.filter(({ table }) => table === name);
    if (unfilled.length === 1 && others.length > 0) {
      const missing = lacks(unfilled[0].name);
      const isSole = others.length === 1 || this.groups.size === 1;
      if (
        isSole &&
        (missing.length === 0 || (missing.length === 1 && isNameless(others[0].source.name)))
      ) {
        for (const each of missing) found.add(each);
        await this.join(unfilled[0], others.shift()!);
      }
    }
    for (const file of given?.files ?? []) if (!found.has(file)) this.miss(given!, file);

    const read: [FileReading, Table][] = [];
    for (const file of others) read.push([file, await this.readUnnamed(file)]);
    const allHeaders = read.flatMap(([, table]) => headersOf(table));
    for (const [file, table] of read) this.groupFor(file, table, allHeaders).add(file, table);
    return [...this.groups.values()].filter(({ headers }) => headers);
  }

  private definedNames(given: GivenDefinition | undefined): string[] {
    const { tables = {}, facts } = given?.definition ?? {};
    return [...new Set([...Object.keys(tables), ...(typeof facts === 'string' ? [facts] : [])])];
  }

  private readAs(group: TableGroup, file: FileReading): Promise<Table> {
    return file.read(group.settings(this.grouping.given?.definition), group.held?.types);
  }

  private async join(group: TableGroup, file: FileReading): Promise<void> {
    group.add(file, await this.readAs(group, file));
  }

  private miss(
    { definition }: GivenDefinition,
    { table, written, path, realPath }: DefinedFile,
  ): void {
    const refusal = (problem: string) =>
      wrongDefinition(definition, ['tables', table, 'file'], problem);
    if (realPath !== undefined) throw refusal(`${path} is no CSV, TSV or Parquet file.`);
    if (!this.groups.get(table)!.held) {
      const advice = 'Send it with the definition, under that name';
      throw refusal(
        path ? `There is no file ${path}.` : `No file ${written} was given. ${advice}.`,
      );
    }
    if (path === undefined) return;
    const message = `A file that the definition names is not there, so the table ${table} has only the rows that the dataset holds.`;
    this.grouping.warnings.push({ code: 'file-missing', message, count: 1, example: path });
  }

  /** A file may be readable only with the settings of its table, which only its header tells. */
  private async readUnnamed(file: FileReading): Promise<Table> {
    const known = [...this.groups.values()].filter(({ headers }) => headers);
    const isLikely = ({ headers }: TableGroup) =>
      headers!.every((header) => file.source.head.includes(header));
    const hasSettings = (group: TableGroup) =>
      Object.keys(group.settings(this.grouping.given?.definition)).length > 1;
    const attempts = [
      ...known.filter(isLikely),
      undefined,
      ...known.filter((group) => !isLikely(group) && hasSettings(group)),
    ];
    let failure: QuadcubeError | undefined;
    for (const group of attempts) {
      try {
        const table = await (group ? this.readAs(group, file) : file.read({}));
        if (group?.hasHeaders(headersOf(table))) return table;
        if (group) continue;
        const twin = known.find((other) => isLikely(other) && other.hasHeaders(headersOf(table)));
        const { separator } = twin?.settings(this.grouping.given?.definition) ?? {};
        file.hasOwnDialect = separator !== undefined && !file.source.head.includes(separator);
        return table;
      } catch (error) {
        if (!(error instanceof QuadcubeError) || !['syntax', 'invalid'].includes(error.code))
          throw error;
        failure ??= error;
      }
    }
    throw failure!;
  }

  private groupFor(file: FileReading, table: Table, allHeaders: string[]): TableGroup {
    const { name: fileName } = file.source;
    const wanted = tableNameOf(fileName);
    const headers = headersOf(table);
    const alike = [...this.groups.values()].filter((group) => group.hasHeaders(headers));
    const namesake = alike.find(({ name }) => name === wanted);
    if (namesake) return namesake;
    // Lookup tables often share a header, such as `id,name`. A column `color_id` shows that `colors` is one.
    const word = wanted.toLowerCase().replace(/(ies|es|s|y)$/, '');
    const isLookup =
      word.length > 2 &&
      allHeaders.some(
        (header) => !headers.includes(header) && header.toLowerCase().startsWith(word),
      );
    const candidates = alike.filter(({ held }) => held || !isLookup);
    if (candidates.length === 1) return candidates[0];
    if (candidates.length > 1) {
      const names = candidates.map(({ name }) => name).join(' and ');
      const problem = `${fileName} has the header of several tables, ${names}`;
      throw new QuadcubeError(
        'invalid',
        `${problem}. Name the file after the one that it adds to.`,
      );
    }

    const taken = isNameless(fileName) ? undefined : this.groups.get(wanted);
    // This one then refuses the file, and says which columns differ.
    if (taken?.held && this.grouping.isCube) return taken;
    const name = freeName(wanted, (other) => this.groups.has(other));
    if (taken) {
      const message = `A file has other columns than the table ${wanted}, so it became the table ${name}.`;
      this.grouping.warnings.push({ code: 'table-renamed', message, count: 1, example: fileName });
    }
    const group = new TableGroup(name);
    this.groups.set(name, group);
    return group;
  }
}
