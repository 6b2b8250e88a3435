import type { ColumnType, Table, TableSettings } from '../../../formats/tables/table.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Engine } from '../../engine.js';
import { readTable, type ReadTableOptions } from '../read-table.js';
import type { TableSource } from './table-files.js';

export type ColumnTypes = Record<string, ColumnType>;

export const headersOf = ({ columns }: { columns: { header: string }[] }): string[] =>
  columns.map(({ header }) => header);

/** Whether it is the content that a reading failed on, so that other settings might succeed. */
export const isUnreadable = (error: unknown): boolean =>
  error instanceof QuadcubeError && (error.code === 'syntax' || error.code === 'invalid');

/** By header. A column without a value has no type yet. */
export function typesOf({ columns }: Table): ColumnTypes {
  const filled = columns.filter(({ values }) => values.ends.length > 1);
  return Object.fromEntries(filled.map(({ header, type }) => [header, type]));
}

/** A file of a table, and the last reading of it, which is used again if another would be no different. */
export class FileReading {
  /** Whether the table's separator and decimal mark are not for this file. */
  hasOwnDialect = false;
  protected last: { settings: string; stored: string; table: Table } | undefined;

  constructor(
    protected readonly engine: Pick<Engine, 'pool' | 'settings'>,
    readonly source: TableSource,
    protected readonly signal: AbortSignal | undefined,
  ) {}

  /** For another table, or other settings, without losing this reading. */
  copy(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this) as object) as this, this);
  }

  async read(
    given: TableSettings,
    stored: ColumnTypes = {},
    onHeaders?: (headers: string[]) => void,
  ): Promise<Table> {
    const { separator, decimal, missing, columns, key, linked = [] } = given;
    const dialect = this.hasOwnDialect ? {} : { separator, decimal };
    const settings = { ...dialect, missing, columns, key, linked: linked.toSorted() };
    const asked = { settings: JSON.stringify(settings), stored: JSON.stringify(stored) };
    const { last } = this;
    if (last?.settings === asked.settings) {
      const agrees = ({ header, type }: Table['columns'][number]) => stored[header] === type;
      const wasFree = last.stored === '{}';
      const fits = (column: Table['columns'][number]) =>
        agrees(column) || (wasFree && !Object.hasOwn(stored, column.header));
      if (last.stored === asked.stored || last.table.columns.every(fits)) {
        onHeaders?.(headersOf(last.table));
        return last.table;
      }
    }
    const table = await this.readAnew(settings, { stored, onHeaders });
    this.last = { ...asked, table };
    return table;
  }

  protected readAnew(settings: TableSettings, options: ReadTableOptions): Promise<Table> {
    const { engine, source, signal } = this;
    const file = { name: source.name, format: source.format, chunks: source.chunks() };
    return readTable(engine, file, settings, { ...options, signal });
  }
}
