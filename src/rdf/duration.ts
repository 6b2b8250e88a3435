import { bigintOf, digitsOf } from '../runtime/big-integers.js';
import {
  addDecimals,
  type Decimal,
  formatDecimal,
  negateDecimal,
  parseDecimal,
  subtractDecimals,
  truncateDecimal,
  wholeDecimal,
} from './decimal.js';

export const DURATION_TYPES = ['duration', 'dayTimeDuration', 'yearMonthDuration'] as const;

export type DurationType = (typeof DURATION_TYPES)[number];

/** Months differ in length, so they are counted apart. The two parts never differ in sign. */
export interface Duration {
  readonly type: DurationType;
  readonly months: bigint;
  readonly seconds: Decimal;
}

const DURATION =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

export function parseDuration(lexical: string, type: DurationType): Duration | undefined {
  const parts: (string | undefined)[] | null = DURATION.exec(lexical);
  if (!parts) return undefined;
  if (type === 'dayTimeDuration' && (parts[2] ?? parts[3])) return undefined;
  if (type === 'yearMonthDuration' && /[DT]/.test(lexical)) return undefined;
  const count = (group: number): bigint => bigintOf(parts[group] ?? '0');
  const months = count(2) * 12n + count(3);
  const minutes = (count(4) * 24n + count(5)) * 60n + count(6);
  const rest = parseDecimal(parts[7] ?? '') ?? wholeDecimal(0);
  const seconds = addDecimals(wholeDecimal(minutes * 60n), rest);
  return parts[1]
    ? { type, months: -months, seconds: negateDecimal(seconds) }
    : { type, months, seconds };
}

function part(count: bigint | string, unit: string): string {
  const digits = typeof count === 'string' ? count : digitsOf(count);
  return digits === '0' ? '' : digits + unit;
}

export function formatDuration({ type, months, seconds }: Duration): string {
  if (months < 0n || seconds.units < 0n) {
    return `-${formatDuration({ type, months: -months, seconds: negateDecimal(seconds) })}`;
  }
  const minutes = truncateDecimal(seconds) / 60n;
  const rest = formatDecimal(subtractDecimals(seconds, wholeDecimal(minutes * 60n)));
  const date = part(months / 12n, 'Y') + part(months % 12n, 'M') + part(minutes / 1440n, 'D');
  const time = part((minutes / 60n) % 24n, 'H') + part(minutes % 60n, 'M') + part(rest, 'S');
  if (date || time) return `P${date}${time && 'T'}${time}`;
  return type === 'yearMonthDuration' ? 'P0M' : 'PT0S';
}
