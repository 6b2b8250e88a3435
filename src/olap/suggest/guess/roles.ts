/** What one column is good for, judged by its name, its type and its values. */
import { rowNoun, singular, wordsOf } from '../names.js';
import { isNumeric, sampleTexts, type Profile, type ProfileColumn } from '../profile.js';
import * as known from '../vocabulary.js';

export interface Role {
  date?: boolean;
  timePart?: known.TimePart;
  /** Whether facts may be grouped by it. */
  groups?: boolean;
  /** `number` is a quantity of which the name does not say whether it adds up. */
  measure?: 'amount' | 'rate' | 'share' | 'number';
  /** Whether it names things that are worth counting. */
  identifies?: boolean;
  /** What it is, if it is of no use. */
  why?: string;
}

/** More different whole numbers than this are a quantity, unless the name says otherwise. */
const FEW_NUMBERS = 12;
const GLUED_KEY =
  /(customer|user|order|product|item|store|movie|row|emp|dept|cust|part|supp|line)(id|key|no|number)$/;
const LONGEST_CATEGORY = 60;
const ADDRESS = 'an address, or a part of one';
const RANGES = { quarter: 4, month: 12, week: 53, day: 31, hour: 24, minute: 60 };

const roles = new WeakMap<ProfileColumn, Role>();

export function roleOf(column: ProfileColumn, profile: Profile): Role {
  if (!roles.has(column)) roles.set(column, judge(column, profile));
  return roles.get(column)!;
}

function judge(column: ProfileColumn, profile: Profile): Role {
  if (column.size === 0) return { why: 'no values' };
  if (column.type === 'node' && known.CONTACT.test(column.name.toLowerCase()))
    return { why: ADDRESS };
  if (column.link) return { groups: true, identifies: true };
  if (column.type === 'date' || column.type === 'dateTime') return { date: true };
  if (column.type === 'geometry') return { why: 'a geometry' };
  if (column.type === 'boolean') return { groups: true };
  const texts = sampleTexts(column);
  if (arePeriods(texts)) return { date: true };
  const timePart = timePartOf(column, texts);
  if (timePart) return { timePart, why: 'a part of a date or a time' };
  const words = wordsOf(column.name).map(singular);
  if (isNumeric(column)) return judgeNumbers(column, profile, words, texts.map(Number));

  const last = words.at(-1) ?? '';
  const length = texts.reduce((sum, text) => sum + text.length, 0) / texts.length;
  const isProse = known.PROSE.has(last) && (column.size > FEW_NUMBERS || last !== 'description');
  if (length > LONGEST_CATEGORY || isProse) return { why: 'free text' };
  if (known.CONTACT.test(words.join(''))) return { why: ADDRESS };
  if (texts.every((text) => /^\d\d?:\d\d/.test(text))) return { why: 'a time of day' };
  if (known.CODES.has(last) && column.size === profile.rows) return { why: 'an identifier' };
  return { groups: true, identifies: namesThings(last) };
}

const namesThings = (word: string) =>
  known.THINGS.has(word) || /^(id|uuid|key|no)$/.test(word) || GLUED_KEY.test(word);

/** Months or quarters, as ISO 8601 writes them. `2010-11` after `2009-10` is a season. */
const arePeriods = (texts: string[]): boolean =>
  texts.every((text) => /^(19|20)\d\d-(0[1-9]|1[0-2]|Q[1-4])$/.test(text)) &&
  texts.some((text) => Number(text.slice(5)) !== Number(text.slice(2, 4)) + 1);

function timePartOf(column: ProfileColumn, texts: string[]): known.TimePart | undefined {
  // The plural is a duration: `hours`, `years`.
  const words = wordsOf(column.name);
  const parts = Object.keys(known.TIME_PARTS) as known.TimePart[];

  const named = parts.find(
    (part) =>
      words.some((word) => known.TIME_PARTS[part].has(word)) &&
      !words.some((word) => known.RATES.has(word)),
  );
  // `day_count` is a count, and `sales_day` a day.
  const last = words.at(-1) ?? '';
  if (known.AMOUNTS.has(singular(last)) && !(named && known.TIME_PARTS[named].has(last)))
    return undefined;
  const within = (low: number, high: number) =>
    texts.every((text) => Number.isInteger(+text) && +text >= low && +text <= high);
  if (named === 'year' && (within(1000, 2200) || (words.length === 1 && within(0, 9999))))
    return 'year';
  if (!isNumeric(column)) {
    if (named === 'month' || named === 'quarter') return words.length === 1 ? named : undefined;
    return column.size > 1 && within(1800, 2100) ? 'year' : undefined;
  }
  if (named && named !== 'year' && within(0, RANGES[named])) return named;
  const isOther = known.namesQuantity(column.name) || known.CODES.has(words.at(-1) ?? '');
  return !isOther && column.size > 2 && within(1800, 2100) ? 'year' : undefined;
}

function judgeNumbers(
  column: ProfileColumn,
  profile: Profile,
  words: string[],
  numbers: number[],
): Role {
  const has = (list: ReadonlySet<string>) => words.some((word) => list.has(word));
  const last = words.findLast((word) => !/^\d+$/.test(word)) ?? '';
  const whole = numbers.every(Number.isInteger);
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const repeats = column.size * 2 <= profile.rows;

  if (has(known.COORDINATES) && (known.COORDINATES.has(last) || (!whole && high <= 360)))
    return { why: 'a coordinate' };
  const isCount = /^(n|no|num|number|nr|nb)$/.test(words[0] ?? '') && words.length > 1;
  if (whole && !isCount) {
    const isCode =
      known.CODES.has(last) ||
      known.CONTACT.test(words.join('')) ||
      words[0] === 'id' ||
      known.THINGS.has(column.name.toLowerCase()) ||
      GLUED_KEY.test(last) ||
      (words.join() === rowNoun(profile.name).join() &&
        !has(known.AMOUNTS) &&
        !has(known.RATES) &&
        column.size > 100 &&
        low > 0);
    if (isCode) {
      const groups = repeats && (column.size <= 100 || known.CATEGORIES.has(words[0]));
      return {
        groups,
        identifies: repeats && namesThings(last),
        why: 'an identifier or a code',
      };
    }
    if (known.CATEGORIES.has(last) && repeats && column.size <= 100) return { groups: true };
    if (isDateOrTime(words, numbers))
      return { why: 'a date or a time of day, written as a number' };
    if (!known.namesQuantity(column.name) && last !== 'value' && countsUp(column))
      return { why: 'it numbers the rows', identifies: repeats };
  }
  if (known.DIRECTIONS.has(last)) return { why: 'a direction or a rank' };
  if (has(known.TOTALS) && !has(known.AVERAGES)) return { measure: 'amount' };
  if (has(known.RATES) || /%|(rate|price|ratio|pct|temp)$/i.test(column.name))
    return { measure: 'rate' };
  if (isCount || has(known.AMOUNTS)) return { measure: 'amount' };
  if (whole && low === 0 && high === 1) return { groups: true, measure: 'share' };
  if (whole && column.size > 1 && column.size <= FEW_NUMBERS && column.size * 5 <= profile.rows)
    return { groups: true, measure: 'rate' };
  return { measure: 'number' };
}

function isDateOrTime(words: string[], numbers: number[]): boolean {
  const isDay = (n: number) => /^(19|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])?$/.test(String(n));
  const isClock = (n: number) => n >= 0 && n <= 2400 && n % 100 < 60;
  if (!words.some((word) => /^(time|date|timestamp|ts|epoch|period|month|day|at)$/.test(word)))
    return numbers.length > 20 && numbers.every(isDay);
  return (
    numbers.every(isDay) ||
    numbers.every((n) => n > 3e8) ||
    (words.includes('time') && numbers.every(isClock) && numbers.some((n) => n >= 500))
  );
}

/** Whether it rises in steps of 1, as an index does. Neighbouring rows may share a number. */
function countsUp({ codes, text, size }: ProfileColumn): boolean {
  if (size < (size === codes.length ? 5 : 30)) return false;
  const numbers = Array.from(codes.subarray(0, 500), (code) => (code ? Number(text(code)) : NaN));
  const steps = numbers.slice(1).map((number, row) => number - numbers[row]);
  return steps.includes(1) && steps.every((step) => step === 0 || step === 1);
}
