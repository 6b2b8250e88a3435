/** Dimensions of time: from dates, and from columns of years, months and days. */
import { mapIds } from '../../../runtime/memory/buffers.js';
import type { DateLevel } from '../../definition/schema.js';
import { codesOf, isCalendarLink, type Candidate } from './candidates.js';
import type { LeaveOut, Option } from './option.js';
import { quoted, withoutKeyWord, wordsOf } from '../names.js';
import { sampleTexts } from '../profile.js';
import { fittingZone } from './time-zone.js';
import { TIME_PARTS, type TimePart } from '../vocabulary.js';

const DAY = 86_400_000;
const MOST_DATES = 2;
/** How much of a date's text names its member. */
const PREFIXES: Partial<Record<DateLevel, number>> = {
  hour: 13,
  day: 10,
  month: 7,
  quarter: 7,
  year: 4,
};
const SIDE_DATE = /birth|born|dob|updated|modified|hire|due|required|expir|end/i;

/** The first is the facts' own time. */
export function timeOptions(candidates: Candidate[], omit: LeaveOut): Option[] {
  const dates = candidates
    .filter(({ role, size, several }) => role.date && size > 0 && !several)
    .sort((one, other) => +SIDE_DATE.test(one.column.name) - +SIDE_DATE.test(other.column.name));
  const parts = calendarParts(candidates);
  const own = dates.filter(
    ({ via, column }, i) =>
      !via ||
      (i === 0 && !SIDE_DATE.test(column.name)) ||
      (isCalendarLink(via, candidates) && !dates.slice(0, i).some((other) => other.via === via)),
  );
  for (const date of own.slice(MOST_DATES))
    omit(date, 'a further date, which would multiply the cells');
  const [first, ...others] = own.slice(0, MOST_DATES);
  const further = others.map((date) => dateOption(date, false));
  if (!first || (first.via && parts.length > 0 && !parts[0].via))
    return [...(parts.length > 0 ? [partsOption(parts)] : []), ...cycles(candidates, parts)];

  const option = dateOption(first, true);
  const local = candidates
    .filter(
      ({ via, role }) => via === first.via && (role.timePart === 'day' || role.timePart === 'hour'),
    )
    .filter(({ column }) => wordsOf(column.name).filter((word) => word !== 'local').length === 1);
  if (!isUtc(first) || local.length === 0) return [option, ...further];
  const timezone = fittingZone(first, local, candidates);
  const columns = local.map(({ path }) => quoted(path)).join(' and ');
  if (timezone !== undefined) {
    const why = `The times are in UTC, and "timezone" decides their day. In ${timezone} they agree with ${columns}.`;
    const zone = (date: Candidate) =>
      isUtc(date) ? { timezone, why: 'Its times are read in the same zone.' } : undefined;
    return [
      dateOption(first, true, { timezone, why }),
      ...others.map((date) => dateOption(date, false, zone(date))),
    ];
  }
  if (!parts.some(({ role }) => role.timePart === 'day')) return [option, ...further];
  omit(first, `in UTC, and no one time zone makes it agree with ${columns}`);
  return [partsOption(parts), ...further];
}

const isUtc = ({ column }: Candidate): boolean =>
  column.type === 'dateTime' && sampleTexts(column).some((text) => /(Z|[+-]00:00)$/.test(text));

function dateOption(
  date: Candidate,
  isMain: boolean,
  zone?: { timezone: string; why: string },
): Option {
  const { column, path } = date;
  const texts = sampleTexts(column, 5000).sort();
  const [from, to] = [texts[0].slice(0, 10), texts.at(-1)!.slice(0, 10)];
  const levels = levelsOf(texts, (Date.parse(to) - Date.parse(from)) / DAY, isMain);
  const why = [`${quoted(path)} holds dates from ${from} to ${to}.`];
  if (isUtc(date) && texts.every((text) => /T00:00:00(\.0+)?(Z|[+-]00:00)$/.test(text)))
    zone = { timezone: 'UTC', why: 'All are at midnight UTC, so they stand for those days.' };
  if (zone) why.push(zone.why);
  else if (isUtc(date))
    why.push(
      'The times are in UTC, and "timezone" decides their day: add one, such as Europe/Vienna.',
    );

  const members = new Map<string, number>();
  const byCode = new Uint32Array(column.size + 1);
  const memberOf = (code: number) => {
    const key = column.text(code).slice(0, PREFIXES[levels[0]]);
    if (!members.has(key)) members.set(key, members.size + 1);
    return (byCode[code] = members.get(key)!);
  };
  return {
    names: isMain ? ['time'] : [withoutKeyWord(wordsOf((date.via ?? date).column.name)).join('_')],
    value: { date: path, ...(zone && { timezone: zone.timezone }), levels },
    why,
    uses: [date],
    codes: () => [mapIds(codesOf(date), (code) => code && (byCode[code] || memberOf(code)))],
  };
}

function levelsOf(texts: string[], days: number, isMain: boolean): DateLevel[] {
  const all = (pattern: RegExp) =>
    texts.length > 1 && texts.every((text) => pattern.test(text) && !/T(?!00:00)/.test(text));
  if (texts.every((text) => text.includes('Q'))) return ['quarter', 'year'];
  if (texts.every((text) => text.length <= 7)) return ['month', 'quarter', 'year'];
  if (days > 360 && (all(/-01-01/) || all(/-12-31/))) return ['year'];
  if (days > 85 && (all(/-(01|04|07|10)-01/) || all(/-(03-31|06-30|09-30|12-31)/)))
    return ['quarter', 'year'];
  const above: DateLevel[] = ['month', 'quarter', 'year'];
  if (!isMain || (days > 27 && all(/\d{4}-\d\d-01/))) return above;
  const hasHours = texts.some((text) => /T(?!00:00)/.test(text));
  return hasHours && days <= 14 ? ['hour', 'day', ...above] : ['day', ...above];
}

/** The columns that together make a date, finest first. They lie in one table, and are named alike. */
function calendarParts(candidates: Candidate[]): Candidate[] {
  const rest = ({ column, role }: Candidate) =>
    wordsOf(column.name)
      .filter((word) => !TIME_PARTS[role.timePart!].has(word))
      .join();
  const all = candidates.filter(({ role, several }) => role.timePart && !several);
  const isCalendar = ({ via }: Candidate) => !via || isCalendarLink(via, candidates);
  const top = ['year', 'month']
    .map((part) => all.filter(isCalendar).find(({ role }) => role.timePart === part))
    .find(Boolean);
  if (!top) return [];
  const find = (part: TimePart) =>
    all.find(
      (other) => other.role.timePart === part && other.via === top.via && rest(other) === rest(top),
    );
  const parts = find('month')
    ? [find('day'), find('month'), find('quarter'), find('year')]
    : [find('quarter') ?? find('week'), top];
  return parts.filter((part) => part !== undefined);
}

/** An hour or a day that is part of no date is still worth grouping by. */
function cycles(candidates: Candidate[], used: Candidate[]): Option[] {
  return candidates
    .filter(
      ({ via, role, size }) => !via && size > 1 && role.timePart && role.timePart !== 'minute',
    )
    .filter((part) => !used.includes(part))
    .slice(0, MOST_DATES)
    .map((part) => ({ ...partsOption([part]), names: [wordsOf(part.column.name).join('_')] }));
}

function partsOption(parts: Candidate[]): Option {
  const paths = parts.map(({ path }) => quoted(path)).join(', ');
  return {
    names: ['time'],
    value: { levels: Object.fromEntries(parts.map(({ role, path }) => [role.timePart!, path])) },
    why: [
      parts.length > 1
        ? `Together, ${paths} make a date.`
        : `${paths} holds ${parts[0].role.timePart}s.`,
    ],
    uses: parts,
    codes: () => parts.map((part) => codesOf(part)),
  };
}
