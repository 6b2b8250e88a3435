import type { ColumnType, Table, TableSettings } from '../../formats/tables/table.js';
import type { Engine } from '../engine.js';
import { readTable } from '../read-table.js';
import type { TableSource } from './table-files.js';

export type ColumnTypes = Record<string, ColumnType>;

/** By header. A column without a value has no type yet. */
export function typesOf({ columns }: Table): ColumnTypes {
  const filled = columns.filter(({ values }) => values.ends.length > 1);
  return Object.fromEntries(filled.map(({ header, type }) => [header, type]));
}

/** A file of a table, and the last reading of it, which is used again if another would be no different. */
export class FileReading {
  /** Whether the file has its table's header only under another separator than the table's. */
  hasOwnDialect = false;
  private last: { settings: string; stored: string; table: Table } | undefined;

  constructor(
    private readonly engine: Pick<Engine, 'pool' | 'settings'>,
    readonly source: TableSource,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** For another table, or other settings, without losing this reading. */
  copy(): FileReading {
    return Object.assign(new FileReading(this.engine, this.source, this.signal), this);
  }

  async read(given: TableSettings, stored: ColumnTypes = {}): Promise<Table> {
    const { separator, decimal, missing, columns, linked = [] } = given;
    const dialect = this.hasOwnDialect ? {} : { separator, decimal };
    const settings = { ...dialect, missing, columns, linked: linked.toSorted() };
    const asked = { settings: JSON.stringify(settings), stored: JSON.stringify(stored) };
    const { last, source } = this;
    if (last?.settings === asked.settings) {
      const agrees = ({ header, type }: Table['columns'][number]) => stored[header] === type;
      const wasFree = last.stored === '{}';
      const fits = (column: Table['columns'][number]) =>
        agrees(column) || (wasFree && !Object.hasOwn(stored, column.header));
      if (last.stored === asked.stored || last.table.columns.every(fits)) return last.table;
    }
    this.last = undefined;
    const file = { name: source.name, format: source.format, chunks: source.chunks() };
    const table = await readTable(this.engine, file, settings, { signal: this.signal, stored });
    this.last = { ...asked, table };
    return table;
  }
}
