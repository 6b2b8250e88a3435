/** From Parquet's physical values to canonical forms: https://parquet.apache.org/docs/file-format/types/logicaltypes/ */
import type { SchemaElement } from 'hyparquet';
import { formatDecimal, trimZeros } from '../../../rdf/decimal.js';
import { formatDouble, shortenFloat } from '../../../rdf/floating.js';
import { bufferOf } from '../../read/text/utf8.js';
import type { ColumnType } from '../table.js';

export type Physical = boolean | number | bigint | Uint8Array;

export interface ValueType {
  type: ColumnType;
  /** Nothing for no value. Without it, the values are UTF-8 as they are. */
  spell?: (value: Physical) => string | undefined;
}

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const DAY_SECONDS = 86_400n;
/** The calendar repeats every 400 years. */
const CYCLE_DAYS = 146_097;
const JULIAN_DAY_OF_1970 = 2_440_588n;
const TEXTS = ['STRING', 'UTF8', 'ENUM', 'JSON', undefined];

/** Nothing for a column that has no literal form. */
export function valueTypeOf(element: SchemaElement): ValueType | undefined {
  const { type: physical, converted_type: converted, logical_type: logical } = element;
  const annotation = logical?.type ?? converted;
  if (annotation === 'NULL') return { type: 'string', spell: () => undefined };
  if (annotation === 'DECIMAL') {
    const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
    return { type: 'decimal', spell: (value) => formatDecimal({ units: wholeOf(value), scale }) };
  }
  if (annotation === 'DATE') return { type: 'date', spell: (days) => dateOf(Number(days)) };
  if (annotation?.startsWith('TIME')) {
    const stated = logical && 'unit' in logical ? logical : undefined;
    const digits = DIGITS[stated?.unit ?? (annotation.endsWith('MILLIS') ? 'MILLIS' : 'MICROS')];
    if (!annotation.startsWith('TIMESTAMP'))
      return { type: 'string', spell: (value) => momentOf(wholeOf(value), digits).slice(11) };
    const zone = (stated?.isAdjustedToUTC ?? true) ? 'Z' : '';
    return { type: 'dateTime', spell: (value) => momentOf(wholeOf(value), digits) + zone };
  }
  if (annotation === 'UUID')
    return { type: 'string', spell: (value) => uuidOf(value as Uint8Array) };
  if (annotation === 'FLOAT16') return doubles((value) => halfOf(value as Uint8Array));
  switch (physical) {
    case 'BOOLEAN':
      return { type: 'boolean', spell: String };
    case 'INT32':
    case 'INT64': {
      const isUnsigned =
        logical?.type === 'INTEGER' ? !logical.isSigned : converted?.startsWith('U');
      const bits = physical === 'INT32' ? 32 : 64;
      const unsigned = (value: Physical) => String(BigInt.asUintN(bits, wholeOf(value)));
      return { type: 'integer', spell: isUnsigned ? unsigned : String };
    }
    case 'INT96':
      return { type: 'dateTime', spell: (value) => momentOf(nanosecondsOf(value as bigint), 9) };
    case 'FLOAT':
      return doubles((value) => shortenFloat(value as number));
    case 'DOUBLE':
      return doubles(Number);
    default:
      return TEXTS.includes(annotation) ? { type: 'string' } : undefined;
  }
}

/** NaN is no value, as it is in a CSV file. */
function doubles(numberOf: (value: Physical) => number): ValueType {
  const spell = (value: Physical) => {
    const number = numberOf(value);
    return Number.isNaN(number) ? undefined : formatDouble(number + 0);
  };
  return { type: 'double', spell };
}

function wholeOf(value: Physical): bigint {
  if (typeof value !== 'object') return BigInt(value);
  return BigInt.asIntN(8 * value.length, BigInt(`0x0${bufferOf(value).toString('hex')}`));
}

function nanosecondsOf(int96: bigint): bigint {
  const days = (int96 >> 64n) - JULIAN_DAY_OF_1970;
  return days * DAY_SECONDS * 10n ** 9n + BigInt.asUintN(64, int96);
}

function dateOf(daysSince1970: number): string {
  const cycles = Math.floor(daysSince1970 / CYCLE_DAYS);
  const date = new Date((daysSince1970 - cycles * CYCLE_DAYS) * 86_400_000).toISOString();
  const year = Number(date.slice(0, 4)) + 400 * cycles;
  return `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}${date.slice(4, 10)}`;
}

/** `ticks` since 1970 are seconds with so many `digits` after the point. */
function momentOf(ticks: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const perDay = DAY_SECONDS * perSecond;
  const inDay = ((ticks % perDay) + perDay) % perDay;
  const clock = new Date(Number(inDay / perSecond) * 1000).toISOString().slice(10, 19);
  const fraction = trimZeros(String(inDay % perSecond).padStart(digits, '0'));
  return `${dateOf(Number((ticks - inDay) / perDay))}${clock}${fraction && '.'}${fraction}`;
}

function uuidOf(bytes: Uint8Array): string {
  return bufferOf(bytes)
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function halfOf([low, high]: Uint8Array): number {
  const [exponent, fraction] = [(high >> 2) & 31, (((high & 3) << 8) | low) / 1024];
  const sign = high & 128 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}
