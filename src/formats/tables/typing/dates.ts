/** Dates and times as people write them. They stay as written: nothing here knows a time zone. */
import { trimZeros } from '../../../rdf/decimal.js';
import { monthNamed } from './month-names.js';
import { both } from './numbers.js';
import { NO_READING, type CellValue, type Readings } from './value.js';

/** The named groups of a pattern. */
export type DateParts = Partial<Record<string, string>>;

export const ZONE = String.raw`(?<zone>Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)`;
export const TIME = String.raw`(?:(?:T|,? +| at )(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?:\s?(?<half>[ap])\.?m\.?)?(?: ?${ZONE})?)?`;

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const MONTH_NAME = String.raw`(?<month>\p{L}{3,10})\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;

const spelled = (date: string) => new RegExp(`^${date}${TIME}$`, 'iu');

/** Canonical but for a space, and sure to be in the calendar. It spares most cells being taken apart. */
const PLAIN_ISO =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]|(?<!02-)(?:29|30))(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d*[1-9])?Z?)?$/;
const YEAR_FIRST = spelled(
  String.raw`(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?)`,
);
const YEAR_LAST = spelled(
  String.raw`(?<day>\d\d?)(?<mark>[-/]|\. ?)(?<month>\d\d?)\k<mark>(?<year>\d{4}|\d\d)`,
);
const UNAMBIGUOUS = [
  String.raw`${WEEKDAY}${DAY}(?:[-/ ]|\. | de )${MONTH_NAME}(?:[-/ ]|, | de )(?<year>\d{4}|\d\d)`,
  String.raw`${WEEKDAY}${MONTH_NAME}[- ]${DAY}(?:,? |-|,)(?<year>\d{4})`,
  String.raw`(?<day>\d\d)(?<month>[a-z]{3})(?<year>\d{4})`,
  String.raw`(?<year>\d{4})[-/ ]${MONTH_NAME}[-/ ]${DAY}`,
  String.raw`(?<year>\d{4})年(?<month>\d\d?)月(?<day>\d\d?)日`,
].map(spelled);
/** Every text that is read as a date without being expected to be one fits one of these. */
export const DATE_PATTERNS = [YEAR_FIRST, YEAR_LAST, ...UNAMBIGUOUS];
const COMPACT = spelled(String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)`);

/** Years of two digits from this one on are in the 1900s, as in POSIX. */
export const FIRST_SHORT_YEAR = 69;
const LONGEST = 64;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** With the day first, and with the month first. If `isExpected`, also spellings that could be codes. */
export function readDate(text: string, isExpected = false): Readings {
  if (text.length > LONGEST) return NO_READING;
  const iso = readYearFirst(text);
  if (iso) return both(iso);
  const parts: DateParts | undefined = YEAR_LAST.exec(text)?.groups;
  if (parts) {
    const { day, month, year, mark, hour } = parts;
    // `1.2.10` is a version, and `10-11-12` may be anything.
    const isDoubtful = year!.length === 2 && (mark === '-' || (mark === '.' && text.length < 8));
    if (isDoubtful && !isExpected && hour === undefined) return NO_READING;
    // No country writes the month first with points.
    if (mark![0] === '.') return both(dateOf(parts));
    return [dateOf(parts), dateOf({ ...parts, day: month, month: day })];
  }
  for (const pattern of isExpected ? [...UNAMBIGUOUS, COMPACT] : UNAMBIGUOUS) {
    const match = pattern.exec(text);
    if (match) return both(dateOf(match.groups!));
  }
  return NO_READING;
}

export function readYearFirst(text: string): CellValue | undefined {
  if (PLAIN_ISO.test(text)) {
    if (text.length === 10) return { type: 'date', lexical: text };
    const lexical = text[10] === 'T' ? text : text.replace(' ', 'T');
    return { type: 'dateTime', lexical };
  }
  const parts = YEAR_FIRST.exec(text)?.groups;
  return parts && dateOf(parts);
}

const twoDigits = (number: number) => (number < 10 ? `0${number}` : String(number));

/** Nothing if the calendar or the clock has no such thing. */
export function dateOf(parts: DateParts): CellValue | undefined {
  const hasShortYear = parts.year!.length === 2;
  let year = Number(parts.year);
  if (hasShortYear) year += year < FIRST_SHORT_YEAR ? 2000 : 1900;
  const month = Number(parts.month ?? 1) || (monthNamed(parts.month!) ?? 0);
  const day = Number(parts.day ?? 1);
  const isLeapMonth = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (!(day >= 1 && day <= MONTH_DAYS[month - 1] + Number(isLeapMonth))) return undefined;
  const date = `${hasShortYear ? year : parts.year}-${twoDigits(month)}-${twoDigits(day)}`;
  if (parts.hour === undefined) return { type: 'date', lexical: date, hasShortYear };

  const { minute = '00', second = '00', half } = parts;
  let hour = Number(parts.hour);
  if (half !== undefined) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  const fraction = trimZeros(parts.fraction ?? '');
  const zone = parts.zone === undefined ? '' : zoneOf(parts.zone);
  if (Number(minute) > 59 || Number(second) > 59 || zone === undefined) return undefined;
  const clock = `${minute.padStart(2, '0')}:${second.padStart(2, '0')}${fraction && '.'}${fraction}`;
  if (hour > 23 && (hour > 24 || clock !== '00:00')) return undefined;
  const start = hour === 24 ? `${dayAfter(date)}T00` : `${date}T${twoDigits(hour)}`;
  return { type: 'dateTime', lexical: `${start}:${clock}${zone}`, hasShortYear };
}

function dayAfter(date: string): string {
  return new Date(Date.parse(`${date}T24:00:00Z`)).toISOString().slice(0, -14);
}

function zoneOf(written: string): string | undefined {
  const [, sign, hours = '00', minutes = '00'] = /([+-])(\d\d):?(\d\d)?/.exec(written) ?? [];
  if (hours + minutes === '0000') return 'Z';
  return hours + minutes <= '1400' && minutes < '60' ? `${sign}${hours}:${minutes}` : undefined;
}
