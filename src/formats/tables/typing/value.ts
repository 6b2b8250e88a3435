import { decimalOfNumeral, formatDecimal } from '../../../rdf/decimal.js';
import { formatDouble } from '../../../rdf/floating.js';
import type { ColumnType } from '../table.js';

/** What a cell says. */
export interface CellValue {
  /** The narrowest that its spelling allows. Digits that are a code, such as `00501`, are a string. */
  type: ColumnType;
  /** Canonical. That of a code is its number's. */
  lexical: string;
  /** A currency, or `%`. */
  unit?: string;
  hasShortYear?: boolean;
}

/**
 * A cell under two conventions: decimal point and decimal comma, or day first and month first.
 * Nothing where it does not fit one.
 */
export type Readings = readonly [CellValue | undefined, CellValue | undefined];

export const NO_READING: Readings = [undefined, undefined];

/** Of two types of one kind, the later holds the values of both. */
const WIDTHS: ColumnType[] = [
  'boolean',
  'integer',
  'decimal',
  'double',
  'date',
  'dateTime',
  'string',
];

export const widerType = (a: ColumnType, b: ColumnType): ColumnType =>
  WIDTHS.indexOf(a) < WIDTHS.indexOf(b) ? b : a;

/** Its canonical form in another type of its kind, if that has the value. */
export function lexicalAs(value: CellValue, type: ColumnType): string | undefined {
  const { lexical } = value;
  if (type === value.type) return lexical;
  if (type === 'dateTime') return `${lexical}T00:00:00`;
  if (type === 'date') return /^(.*)T00:00:00(Z|[+-].*)?$/.exec(lexical)?.[1];
  if (type === 'double') return formatDouble(Number(lexical));
  if (lexical.endsWith('INF')) return undefined;
  const decimal =
    value.type === 'double' ? formatDecimal(decimalOfNumeral(String(Number(lexical)))) : lexical;
  return type === 'integer' && decimal.includes('.') ? undefined : decimal;
}
