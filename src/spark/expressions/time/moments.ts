/**
 * A date or time is a struct with the fields of `MomentFields`, but that the year, month and day
 * are one DATE, and the time zone is its canonical text.
 */
import { LAYOUTS, MOMENT_TYPES, type MomentType } from '../../../rdf/moment.js';
import { type Sql, text } from '../../sql/text.js';
import { bind, choose, matches, refuse, rewrite, struct, when } from '../syntax.js';
import { momentTerms } from '../term-forms.js';

/** Finds the fields in a well-typed moment of any type. A lone hyphen stands for a missing field. */
const FIELDS = String.raw`^"(?:(-?\d{4,})|-(?=-))?(?:-(\d\d)|-(?=-))?(?:-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(?:\.(\d*?)0*)?)?(Z|[+-]\d\d:\d\d)?".*#(\w+?)(?:Stamp)?>`;

/** The well-typed literal of `term`, cut into the texts that the groups of `pattern` match. */
export function fieldsOf(term: Sql, pattern: string, count: number): Sql {
  const groups = Array.from({ length: count }, (_, i) => `$${i + 1}`);
  return `split(${rewrite(term, pattern, groups.join(' '))}, ' ')`;
}

/** Of a term that is a well-typed date or time. */
export function readMoment(term: Sql): Sql {
  return bind(fieldsOf(term, FIELDS, 9), (fields) => {
    const [year, month, day, hour, minute, second, fraction, zone, type] = Array.from(
      { length: 9 },
      (_, i) => `${fields}[${i}]`,
    );
    const or = (field: Sql, missing: number) => `IF(${field} = '', ${missing}, int(${field}))`;
    const date = `make_date(${or(year, 1972)}, ${or(month, 1)}, ${or(day, 1)})`;
    const moment = struct({
      type,
      // 24:00:00 is the next midnight.
      date: `date_add(${date}, int(${hour} = '24' AND ${type} <> 'time'))`,
      time: `IF(${hour} = '', 0, int(${hour}) % 24 * 3600 + int(${minute}) * 60 + int(${second}))`,
      fraction,
      zone: `IF(endswith(${zone}, '00:00'), 'Z', ${zone})`,
    });
    return choose([[matches(year, String.raw`\d{7}`), refuse('a year past 999999')]], moment);
  });
}

/** NULL unless the term is a moment of one of the types. */
export const momentOf = (term: Sql, types: readonly MomentType[] = MOMENT_TYPES): Sql =>
  when(matches(term, momentTerms(types)), readMoment(term));

/** Seconds ahead of UTC, and 0 without a time zone. */
export function offsetOf(moment: Sql): Sql {
  const zone = `${moment}.zone`;
  const minutes = `int(substr(${zone}, 2, 2)) * 60 + int(substr(${zone}, 5))`;
  return `IF(length(${zone}) < 6, 0, (${minutes}) * IF(startswith(${zone}, '-'), -60, 60))`;
}

/** From 0000-01-01 to 1970-01-01. */
const EPOCH_DAYS = 719_528;

/** Whole seconds since 0000-01-01T00:00:00Z, as in `Moment`. */
export const instantOf = (moment: Sql): Sql =>
  `(unix_date(${moment}.date) + ${EPOCH_DAYS}) * 86400L + ${moment}.time - ${offsetOf(moment)}`;

/** `.5` for the digits `5`, and nothing for none. */
export const pointAnd = (fraction: Sql): Sql => `rtrim('.', concat('.', ${fraction}))`;

/** The layouts as Java's format strings, for the arguments that `momentForm` gives. */
const FORMATS: Record<string, string> = {
  Y: '%1$s%2$04d',
  M: '%3$02d',
  D: '%4$02d',
  t: '%5$02d:%6$02d:%7$02d%8$s',
};

const formatOf = (type: MomentType): Sql =>
  text(LAYOUTS[type].replace(/[YMDt]/g, (field) => FORMATS[field]));

/** The canonical form of a moment, or of those of its fields that `type` has. */
export function momentForm(moment: Sql, type?: MomentType): Sql {
  const [date, time] = [`${moment}.date`, `${moment}.time`];
  const formats = MOMENT_TYPES.map((each) => `'${each}', ${formatOf(each)}`);
  const values = [
    type ? formatOf(type) : `map(${formats.join(', ')})[${moment}.type]`,
    `IF(year(${date}) < 0, '-', ''), abs(year(${date})), month(${date}), day(${date})`,
    `${time} div 3600, ${time} div 60 % 60, ${time} % 60, ${pointAnd(`${moment}.fraction`)}`,
  ];
  return `concat(format_string(${values.join(', ')}), ${moment}.zone)`;
}
