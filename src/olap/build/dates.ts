/** A dimension of hours, days, weeks, months, quarters and years. */
import { isLiteral } from '../../rdf/term.js';
import { localName, textOf } from '../definition/keys.js';
import { wrongDefinition } from '../definition/refusal.js';
import { DATE_LEVELS, type DateLevel, type DimensionDefinition } from '../definition/schema.js';
import { unknownName } from '../refusal.js';
import { calendarIn, isTimeZone, type Dated } from './calendar.js';
import { Members, type Level, type Placed, type Placing } from './members.js';
import { Doubt, placeFacts, routeAt } from './place-facts.js';

export function placeByDate(
  placing: Placing,
  { date, levels: wanted, timezone }: Extract<DimensionDefinition, { date: string }>,
): Placed {
  const { facts, name } = placing;
  const refusal = (key: string, problem: string) =>
    wrongDefinition(facts.definition, ['dimensions', name, key], problem);
  if (timezone !== undefined && !isTimeZone(timezone)) {
    throw refusal(
      'timezone',
      unknownName('time zone', JSON.stringify(timezone), Intl.supportedValuesOf('timeZone')),
    );
  }
  const levels = calendarLevels(wanted);
  const members = new Members(levels);
  const memberAt = (level: number, keys: Dated['keys']): number =>
    members.at(
      level,
      keys[levels[level].name as DateLevel],
      levels[level].parents.map((parent) => memberAt(parent, keys)),
    );
  const finest = new Map<string | undefined, number>();

  const read = calendarIn(timezone);
  const [undated, vague, universal, local, dated] = [0, 1, 2, 3, 4].map(() => new Doubt());
  const coordinates = placeFacts(placing, [routeAt(placing, ['date'], date)], ({ values, count }) =>
    (values[0].length > 0 ? values[0] : [0]).map((id) => {
      if (id === 0) return memberAt(0, {});
      const term = facts.snapshot.dictionary.term(id);
      // Published statistics name a period by an IRI that ends in it.
      const found = read(isLiteral(term) ? textOf(term) : localName(term));
      const note = (doubt: Doubt) => doubt.note(count, () => textOf(term));
      note(found ? dated : undated);
      if (!found) return memberAt(0, {});
      if (found.offset === undefined) note(local);
      if (found.offset === 0) note(universal);
      const key = found.keys[levels[0].name as DateLevel];
      if (key === undefined) note(vague);
      if (key === undefined || !finest.has(key)) finest.set(key, memberAt(0, found.keys));
      return finest.get(key)!;
    }),
  );

  const where = `in the dimension "${name}"`;
  if (dated.count === 0 && undated.count > 0) {
    throw refusal(
      'date',
      `No value is a date, as ${JSON.stringify(undated.example)} is not. In a table, "columns.NAME.format" says how dates are written.`,
    );
  }
  undated.report(
    placing,
    'not-a-date',
    `Facts have a value ${where} that is no date, and are (unknown) there.`,
  );
  vague.report(
    placing,
    'vague-date',
    `Facts have a date ${where} that gives no ${levels[0].name}, and are (unknown) at that level.`,
  );
  if (timezone === undefined) {
    universal.report(
      placing,
      'utc-times',
      `The times ${where} are in UTC, so a day there runs from midnight UTC. Give the dimension a "timezone", or "timezone: UTC" if that is meant.`,
    );
  } else {
    local.report(
      placing,
      'local-times',
      `Values ${where} have no offset from UTC, so "timezone" leaves them as they are written.`,
    );
  }
  return { members, coordinates };
}

/** Weeks straddle months and years, so they are a hierarchy of their own above the day. */
function calendarLevels(wanted: DateLevel[]): Level[] {
  const names = DATE_LEVELS.filter(
    (level) => wanted.includes(level) || (level === 'day' && wanted.includes('week')),
  );
  return names.map((name, i) => {
    const above = name === 'week' ? [] : names[i + 1] === 'week' ? [i + 1, i + 2] : [i + 1];
    return { name, parents: above.filter((level) => level < names.length) };
  });
}
