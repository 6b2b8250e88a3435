/** From a date or a time to the keys of its members. The machine's own time zone plays no part. */
import { IANAZone } from 'luxon';
import type { DateLevel } from '../definition/schema.js';

/** A year, a quarter, a month, a day or a time, as ISO 8601 and XML Schema write them. */
const WRITTEN =
  /^(\d{4})(?:-Q([1-4])|-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::[0-5]\d(?:\.\d+)?)?)?)?)?)?(Z|[+-]\d\d:\d\d)?$/;
const [MINUTE, DAY] = [60_000, 86_400_000];

export interface Dated {
  /** Those that the value is exact enough for. */
  keys: Partial<Record<DateLevel, string>>;
  /** Minutes ahead of UTC, if it is a time that says so. */
  offset?: number;
}

export const isTimeZone = (name: string): boolean => IANAZone.isValidZone(name);

/** With a `timezone`, a time that has an offset is moved there. Undefined for what is no date. */
export function calendarIn(timezone: string | undefined): (text: string) => Dated | undefined {
  const offsetAt = timezone === undefined ? undefined : zoneOffsets(timezone);
  return (text) => {
    const match = WRITTEN.exec(text) as (string | undefined)[] | null;
    if (!match) return undefined;
    const [, year, quarter, month, day, hour, minute, zone] = match;
    if (!month) return { keys: { year, quarter: quarter && `${year}-Q${quarter}` } };

    const midnight = new Date(0);
    midnight.setUTCFullYear(Number(year), Number(month) - 1, Number(day ?? 1));
    const minutes = 60 * Number(hour ?? 0) + Number(minute ?? 0);
    if (midnight.getUTCMonth() !== Number(month) - 1 || minutes > 24 * 60) return undefined;
    const offset = hour && zone ? minutesAhead(zone) : undefined;
    let time = midnight.getTime() + minutes * MINUTE;
    if (offsetAt && offset !== undefined)
      time += (offsetAt(time - offset * MINUTE) - offset) * MINUTE;
    const keys = keysAt(time);
    if (!hour) keys.hour = undefined;
    if (!day) keys.day = keys.week = undefined;
    return { keys, offset };
  };
}

function minutesAhead(zone: string): number {
  if (zone === 'Z') return 0;
  return (zone[0] === '-' ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

function keysAt(time: number): Dated['keys'] {
  const date = new Date(time);
  const [day, clock] = date.toISOString().split('T');
  const year = day.slice(0, -6);
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(Math.floor(time / DAY + 3 - ((date.getUTCDay() + 6) % 7)) * DAY);
  const newYear = new Date(thursday).setUTCMonth(0, 1);
  const week = String(Math.floor((thursday.getTime() - newYear) / (7 * DAY)) + 1);
  return {
    hour: `${day}T${clock.slice(0, 2)}`,
    day,
    week: `${String(thursday.getUTCFullYear()).padStart(4, '0')}-W${week.padStart(2, '0')}`,
    month: day.slice(0, -3),
    quarter: `${year}-Q${Math.floor(date.getUTCMonth() / 3) + 1}`,
    year,
  };
}

/** Asking the zone is slow, so it is asked for each time only on a day when its offset changes. */
function zoneOffsets(timezone: string): (time: number) => number {
  const zone = IANAZone.create(timezone);
  const atMidnight = new Map<number, number>();
  const offsetOn = (day: number) => {
    if (!atMidnight.has(day)) atMidnight.set(day, zone.offset(day * DAY));
    return atMidnight.get(day)!;
  };
  return (time) => {
    const day = Math.floor(time / DAY);
    return offsetOn(day) === offsetOn(day + 1) ? offsetOn(day) : zone.offset(time);
  };
}
