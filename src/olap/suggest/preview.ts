/** The first rows of what a suggestion was made for, so that a person can check how they were read. */
import type { ColumnType } from '../../formats/tables/table.js';
import type { Profile } from './profile.js';

const ROWS_SHOWN = 20;
const LONGEST_TEXT = 200;

export interface ColumnPreview {
  /** As a path spells it: a header, or a property. */
  name: string;
  /** In RDF, all numbers count as `decimal`, and `node` is for values that are no literals. */
  type: ColumnType | 'node';
  /** How many different values it has, and how many rows have none. */
  distinct: number;
  missing: number;
}

export interface TablePreview {
  /** A table's name, or the local name of the facts' class. */
  name: string;
  rowCount: number;
  columns: ColumnPreview[];
  /** The first ones, as lexical forms of their columns' types. Of several values, one. */
  rows: (string | null)[][];
}

export function previewOf({ name, rows: rowCount, columns }: Profile): TablePreview {
  const shortened = (text: string) =>
    text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).toWellFormed()}…` : text;
  return {
    name,
    rowCount,
    columns: columns.map(({ step, type, size, codes }) => ({
      name: step,
      type,
      distinct: size,
      missing: codes.reduce((count, code) => count + Number(code === 0), 0),
    })),
    rows: Array.from({ length: Math.min(rowCount, ROWS_SHOWN) }, (_, row) =>
      columns.map(({ codes, text }) => (codes[row] === 0 ? null : shortened(text(codes[row])))),
    ),
  };
}
