/**
 * xsd:dateTime and the types that are parts of one, in the model of
 * https://www.w3.org/TR/xmlschema11-2/#theSevenPropertyModel. The year 0000 is 1 BCE.
 */
import { digitsOf } from '../runtime/big-integers.js';
import {
  addDecimals,
  type Decimal,
  floorDecimal,
  formatDecimal,
  subtractDecimals,
  trimZeros,
  wholeDecimal,
} from './decimal.js';
import { type Integer, parseInteger, toInteger } from './integer.js';

/** `Y`ear, `M`onth, `D`ay and `t`ime of day, as each type writes them before its time zone. */
export const LAYOUTS = {
  dateTime: 'Y-M-DTt',
  date: 'Y-M-D',
  time: 't',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gMonth: '--M',
  gDay: '---D',
};

export type MomentType = keyof typeof LAYOUTS;

export const MOMENT_TYPES = Object.keys(LAYOUTS) as MomentType[];

/** What a type does not write is taken from 1972-01-01T00:00:00, a leap year's start. */
export interface MomentFields {
  readonly type: MomentType;
  readonly year: Integer;
  readonly month: number;
  readonly day: number;
  /** Whole seconds since midnight, less than a day's. */
  readonly time: number;
  /** The digits after the seconds' point, without trailing zeros, so they compare as text. */
  readonly fraction: string;
  /** Minutes ahead of UTC. */
  readonly offset: number | undefined;
}

export interface Moment extends MomentFields {
  /** Whole seconds since 0000-01-01T00:00:00Z, taking a missing time zone as UTC. */
  readonly instant: Integer;
}

const DAY = 86_400;
/** The calendar repeats every 400 years. */
const CYCLE_SECONDS = 146_097 * DAY;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

const FIELD = /[YMDt]/g;
const FIELD_PATTERNS: Record<string, string> = {
  Y: String.raw`(?<year>-?(?:\d{4}|[1-9]\d{4,}))`,
  M: String.raw`(?<month>0[1-9]|1[0-2])`,
  D: String.raw`(?<day>0[1-9]|[12]\d|3[01])`,
  t: String.raw`(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?`,
};
const ZONE_PATTERN = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

const PATTERNS = Object.fromEntries(
  MOMENT_TYPES.map((type) => {
    const fields = LAYOUTS[type].replace(FIELD, (field) => FIELD_PATTERNS[field]);
    return [type, new RegExp(`^${fields}${ZONE_PATTERN}$`)];
  }),
);

function yearInCycle(year: Integer): number {
  return ((typeof year === 'number' ? year % 400 : Number(year % 400n)) + 400) % 400;
}

/** `month` may be 13, for the length of the year. */
function daysBeforeMonth(cycleYear: number, month: number): number {
  const isLeap = cycleYear % 4 === 0 && (cycleYear % 100 !== 0 || cycleYear === 0);
  return DAYS_BEFORE_MONTH[month - 1] + (isLeap && month > 2 ? 1 : 0);
}

function daysInMonth(year: Integer, month: number): number {
  const cycleYear = yearInCycle(year);
  return daysBeforeMonth(cycleYear, month + 1) - daysBeforeMonth(cycleYear, month);
}

function daysBeforeYear(cycleYear: number): number {
  const leapDays = Math.ceil(cycleYear / 4) - Math.ceil(cycleYear / 100) + Math.sign(cycleYear);
  return cycleYear * 365 + leapDays;
}

function instantOf({ year, month, day, time, offset = 0 }: MomentFields): Integer {
  const cycleYear = yearInCycle(year);
  const days = daysBeforeYear(cycleYear) + daysBeforeMonth(cycleYear, month) + day - 1;
  const seconds = days * DAY + time - offset * 60;
  if (typeof year === 'number' && Math.abs(year) < 1e8) {
    return ((year - cycleYear) / 400) * CYCLE_SECONDS + seconds;
  }
  const cycles = (BigInt(year) - BigInt(cycleYear)) / 400n;
  return toInteger(cycles * BigInt(CYCLE_SECONDS) + BigInt(seconds));
}

function createMoment(fields: MomentFields): Moment {
  const { type, year, month, day, time, fraction, offset } = fields;
  return { type, year, month, day, time, fraction, offset, instant: instantOf(fields) };
}

/** The moment at which a clock with this offset shows so many seconds since 0000-01-01T00:00:00. */
export function momentAt(
  type: 'dateTime' | 'date' | 'time',
  clock: Decimal,
  offset: number | undefined,
): Moment {
  const whole = floorDecimal(clock);
  const cycles = whole / BigInt(CYCLE_SECONDS) - (whole % BigInt(CYCLE_SECONDS) < 0n ? 1n : 0n);
  const seconds = Number(whole - cycles * BigInt(CYCLE_SECONDS));
  const fraction = formatDecimal(subtractDecimals(clock, wholeDecimal(whole))).slice(2);
  const time = type === 'date' ? { time: 0, fraction: '' } : { time: seconds % DAY, fraction };
  if (type === 'time') return createMoment({ type, year: 1972, month: 1, day: 1, ...time, offset });

  const days = Math.floor(seconds / DAY);
  let cycleYear = Math.floor(days / 366);
  while (daysBeforeYear(cycleYear + 1) <= days) cycleYear++;
  const dayOfYear = days - daysBeforeYear(cycleYear);
  let month = 1;
  while (daysBeforeMonth(cycleYear, month + 1) <= dayOfYear) month++;
  const day = dayOfYear - daysBeforeMonth(cycleYear, month) + 1;
  const year = toInteger(cycles * 400n + BigInt(cycleYear));
  return createMoment({ type, year, month, day, ...time, offset });
}

/** The instant with its fraction. */
export function secondsOf({ instant, fraction }: Moment): Decimal {
  return addDecimals(wholeDecimal(instant), { units: BigInt(fraction), scale: fraction.length });
}

/** A day that the new month lacks becomes its last. */
export function addMonths(moment: Moment, months: bigint): Moment {
  const total = BigInt(moment.year) * 12n + BigInt(moment.month - 1) + months;
  const monthOfYear = ((total % 12n) + 12n) % 12n;
  const [year, month] = [toInteger((total - monthOfYear) / 12n), Number(monthOfYear) + 1];
  return createMoment({
    ...moment,
    year,
    month,
    day: Math.min(moment.day, daysInMonth(year, month)),
  });
}

function nextDay(fields: MomentFields): MomentFields {
  const { year, month, day } = fields;
  if (day < daysInMonth(year, month)) return { ...fields, day: day + 1 };
  if (month < 12) return { ...fields, month: month + 1, day: 1 };
  return { ...fields, year: toInteger(BigInt(year) + 1n), month: 1, day: 1 };
}

function parseZone(zone: string): number {
  if (zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return zone[0] === '-' ? 0 - minutes : minutes;
}

export function parseMoment(lexical: string, type: MomentType): Moment | undefined {
  const parts: Partial<Record<string, string>> | undefined = PATTERNS[type].exec(lexical)?.groups;
  if (!parts) return undefined;
  const { hour = 0, minute = 0, second = 0 } = parts;
  const time = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  const fields: MomentFields = {
    type,
    year: parseInteger(parts.year ?? '') ?? 1972,
    month: Number(parts.month ?? 1),
    day: Number(parts.day ?? 1),
    time: time % DAY,
    fraction: trimZeros(parts.fraction ?? ''),
    offset: parts.zone === undefined ? undefined : parseZone(parts.zone),
  };
  if (fields.day > daysInMonth(fields.year, fields.month)) return undefined;
  if (time < DAY) return createMoment(fields);
  // Past 23:59:59 there is only 24:00:00, which is the next midnight.
  if (time > DAY || fields.fraction) return undefined;
  return createMoment(type === 'time' ? fields : nextDay(fields));
}

const twoDigits = (count: number): string => String(Math.floor(count)).padStart(2, '0');

export function formatZone(offset: number | undefined): string {
  if (offset === undefined) return '';
  if (offset === 0) return 'Z';
  const minutes = Math.abs(offset);
  return `${offset < 0 ? '-' : '+'}${twoDigits(minutes / 60)}:${twoDigits(minutes % 60)}`;
}

/** The canonical form of `moment`, or of those of its fields that `type` has. */
export function formatMoment(moment: Moment, type = moment.type): string {
  const { year, time, fraction } = moment;
  const clock = [time / 3600, (time / 60) % 60, time % 60].map(twoDigits).join(':');
  const fields: Record<string, string> = {
    Y: (year < 0 ? '-' : '') + digitsOf(year < 0 ? -year : year).padStart(4, '0'),
    M: twoDigits(moment.month),
    D: twoDigits(moment.day),
    t: fraction ? `${clock}.${fraction}` : clock,
  };
  return LAYOUTS[type].replace(FIELD, (field) => fields[field]) + formatZone(moment.offset);
}
