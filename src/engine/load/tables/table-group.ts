/** The files of a load that belong to one table. */
import { columnNamed, type TableDescription } from '../../../formats/tables/description.js';
import { isNumberType } from '../../../formats/tables/rdf/key-texts.js';
import {
  textAt,
  type ColumnType,
  type Table,
  type TableSettings,
} from '../../../formats/tables/table.js';
import { settingsOf, tableNamed } from '../../../olap/definition/defined-tables.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { LOAD_ANEW } from '../../../formats/tables/rdf/held/load-anew.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { describeWarning, type Warning } from '../../../rdf/warnings.js';
import { headersOf, typesOf, type ColumnTypes, type FileReading } from './file-reading.js';

/** A table that the dataset holds, and the types of those of its columns that have values. */
export interface Held {
  description: TableDescription;
  types: ColumnTypes;
}

export interface GroupTables {
  /** One for each file. A column has the same type in all. */
  tables: Table[];
  warnings: Warning[];
}

export class TableGroup {
  readonly files: FileReading[] = [];
  /** Known once the table is held, or a file of it has been read. */
  headers: string[] | undefined;

  constructor(
    readonly name: string,
    readonly held?: Held,
  ) {
    this.headers = held && headersOf(held.description);
  }

  /** In any order. */
  hasHeaders(headers: string[]): boolean {
    const own = new Set(this.headers);
    return own.size === headers.length && headers.every((header) => own.has(header));
  }

  /** The definition's if it lists the table, and else those that the table was loaded with. */
  settings(definition: Definition | undefined): TableSettings {
    const defined = tableNamed(definition, this.name);
    if (defined)
      return { ...settingsOf(defined), key: defined.key, linked: Object.keys(defined.links ?? {}) };
    const { settings, key, columns = [] } = this.held?.description ?? {};
    return { ...settings, key, linked: headersOf({ columns: columns.filter(({ link }) => link) }) };
  }

  /** Refuses a file whose header is not the table's. */
  add(file: FileReading, headers: string[]): this {
    this.headers ??= headers;
    if (!this.hasHeaders(headers)) {
      const apart = (some: string[], others: string[], verb: string) => {
        const own = some.filter((header) => !others.includes(header));
        return own.length === 0
          ? []
          : `${verb} ${own.map((each) => JSON.stringify(each)).join(', ')}`;
      };
      const how = [apart(this.headers, headers, 'lacks'), apart(headers, this.headers, 'also has')];
      const problem = `${file.source.name} has other columns than the table ${this.name}`;
      throw new QuadcubeError('invalid', `${problem}: it ${how.flat().join(', and ')}.`);
    }
    this.files.push(file);
    return this;
  }

  /** Types each column from the rows of all files, and refuses what would change a stored type. */
  async read(settings: TableSettings, asText: string[] = []): Promise<GroupTables> {
    const texts = asText.map((header) => [header, 'string'] as const);
    const stored = { ...Object.fromEntries(texts), ...this.held?.types };
    const tables: Table[] = [];
    try {
      for (const file of this.files) tables.push(await file.read(settings, stored));
    } catch (error) {
      if (error instanceof QuadcubeError && error.ambiguity) error.ambiguity.table = this.name;
      throw error;
    }
    const own = tables.map((table) => new Map(Object.entries(typesOf(table))));
    const joint = new Map(Object.entries(stored));
    const warnings: Warning[] = [];
    for (const header of this.headers ?? []) {
      const types = own.map((each) => each.get(header));
      const found = types.filter((type) => type !== undefined);
      if (joint.has(header) || found.length === 0) continue;
      joint.set(header, found.reduce(widerType));
      const typed = types.findIndex((type) => type !== undefined && type !== 'string');
      if (joint.get(header) === 'string' && typed >= 0)
        warnings.push(this.madeText(header, types[typed]!, this.files[typed].source.name));
    }

    for (const [i, file] of this.files.entries()) {
      const differs = () =>
        Object.entries(typesOf(tables[i])).find(([header, type]) => joint.get(header) !== type);
      if (differs()) tables[i] = await file.read(settings, Object.fromEntries(joint));
      const [header] = differs() ?? [];
      if (header !== undefined) throw this.otherType(file, tables[i], header, joint.get(header)!);
      const columns = tables[i].columns.map((column) => ({
        ...column,
        type: joint.get(column.header) ?? column.type,
      }));
      tables[i] = { ...tables[i], columns };
    }
    return { tables, warnings };
  }

  private madeText(header: string, type: ColumnType, file: string): Warning {
    const message = `The column "${header}" of ${this.name} is text, though in some of its files it holds only values of the type ${type}.`;
    return { code: 'mixed-types', message, count: 1, example: file };
  }

  private otherType(file: FileReading, table: Table, header: string, wanted: ColumnType) {
    const { type, values, codes } = columnNamed(table, header)!;
    const misfit = MISFITS[wanted];
    const row = codes.findIndex(
      (code) => code !== 0 && (misfit?.test(textAt(values, code)) ?? true),
    );
    const line = table.lines[row];
    const reason = table.warnings.find(
      ({ code, message }) => code.startsWith('mixed') && message.includes(JSON.stringify(header)),
    );
    const example =
      row < 0 ? '' : `, with ${JSON.stringify(textAt(values, codes[row]))} on line ${line}`;
    const problem = `${file.source.name} would change the type of the column "${header}" of ${this.name} from ${wanted} to ${type}${example}`;
    const advice = this.held
      ? `Load the table's files together, ${LOAD_ANEW}`
      : `Set columns.${header}.type in a definition`;
    const remedy = reason ? describeWarning(reason) : `${advice}.`;
    return new QuadcubeError('invalid', `${problem}. ${remedy}`, row < 0 ? undefined : { line });
  }
}

/** Finds a value worth showing as the reason. */
const MISFITS: Partial<Record<ColumnType, RegExp>> = {
  integer: /^(?!-?(0|[1-9]\d{0,17})(\.0*)?$)/,
  decimal: /^(?!-?(0|[1-9]\d*)(\.\d*)?$)/,
  double: /[^\d.eE+-]/,
  date: /^(?!\d{4}-\d\d-\d\d$)/,
  dateTime: /^(?!\d{4}-\d\d-\d\d)/,
};

function widerType(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  if (isNumberType(a) && isNumberType(b))
    return a === 'double' || b === 'double' ? 'double' : 'decimal';
  return a.startsWith('date') && b.startsWith('date') ? 'dateTime' : 'string';
}
