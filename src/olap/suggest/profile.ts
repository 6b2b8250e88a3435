/** What the guessing knows of rows and columns, be they a table's or the instances and properties of a class. */
import type { ColumnType } from '../../formats/tables/table.js';

export interface Profile {
  /** The table's name, or the class's local name. */
  name: string;
  rows: number;
  columns: ProfileColumn[];
}

export interface ProfileColumn {
  /** The header, or the property's local name. */
  name: string;
  /** How a path spells it. */
  step: string;
  /** Whether its step can be one of several in a path. */
  chains: boolean;
  type: ColumnType | 'node';
  /** Whether its numbers are of no numeric datatype, so that a measure must cast them. */
  needsCast?: boolean;
  /** How many distinct values it has. */
  size: number;
  /** Each row's value by its number, or 0. Of several values, one. */
  codes: Uint32Array;
  /** The most values that one row has. */
  most: number;
  text: (code: number) => string;
  link?: Link;
}

export interface Link {
  /** The rows that the values stand for. */
  target: () => Profile;
  /** By the code of a value, its row there plus 1, or 0. */
  rows: Uint32Array;
  /** The step from a value to its parent, if the values lie in a tree. */
  parent?: () => string | undefined;
}

export const isNumeric = ({ type }: ProfileColumn): boolean =>
  type === 'integer' || type === 'decimal' || type === 'double';

/** At most `most` numbers below `size`, rising and spread evenly, but at no fixed step that sorted data could share. */
export function spread(size: number, most: number): Uint32Array {
  const step = Math.max(1, size / most);
  return Uint32Array.from({ length: Math.min(size, most) }, (_, i) => {
    const start = Math.floor(i * step);
    return start + Math.floor(((i * Math.SQRT2) % 1) * (Math.floor((i + 1) * step) - start));
  });
}

/** Some of the distinct values. */
export const sampleTexts = (column: ProfileColumn, most = 500): string[] =>
  Array.from(spread(column.size, most), (at) => column.text(at + 1));
