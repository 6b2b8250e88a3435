import type { Sql } from '../../sql/text.js';

/**
 * What a population's table says of each unit, beyond its cells. Where no unit has several values, each
 * field is a column `NAME_FIELD`. Otherwise there is one column `NAME`, a list of structs.
 */
export interface Column {
  name: string;
  fields: string[];
  isList: boolean;
}

/** A column, and the relation of `unit` and its columns that it is joined from. */
export interface NewColumn<Own extends Column> {
  column: Own;
  relation: Sql;
}

export interface WantedColumn<Own extends Column = Column> {
  /** Says all that it depends on, besides the population. */
  key: unknown[];
  derive(name: string): Promise<NewColumn<Own>>;
}

export const storedNames = ({ name, fields, isList }: Column): string[] =>
  isList ? [name] : fields.map((field) => `${name}_${field}`);

/** `values` has a row for each value of a `unit`, from which `fields` are computed. */
export function newColumn<Extra>(
  { name, isList, ...extra }: Omit<Column, 'fields'> & Extra,
  fields: Record<string, Sql>,
  values: Sql,
): NewColumn<Column & Extra> {
  const entries = Object.entries(fields);
  const items = entries.map(([field, sql]) => `${sql} AS ${isList ? field : `${name}_${field}`}`);
  return {
    column: { ...(extra as Extra), name, isList, fields: Object.keys(fields) },
    relation: isList
      ? `(SELECT unit, collect_list(struct(${items.join(', ')})) AS ${name} FROM ${values} GROUP BY unit)`
      : `(SELECT unit, ${items.join(', ')} FROM ${values})`,
  };
}
