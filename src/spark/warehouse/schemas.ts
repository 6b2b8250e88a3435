/** The ways in which a warehouse lays quads out in tables, by the names that `--schema` takes. */
import type { Layout } from './layout.js';
import { propertyTable } from './property-table.js';
import { statementTable, verticalTables } from './quad-tables.js';
import type { Schema, Table } from './table.js';

export const SCHEMAS: Record<Layout['schema'], Schema> = {
  vt: verticalTables,
  st: statementTable,
  pt: propertyTable,
};

export const schemaOf = ({ layout }: Table): Schema => SCHEMAS[layout.schema];
