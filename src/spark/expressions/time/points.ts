/** Moments that lie on a time line, unlike xsd:gYear and its like. Arguments are repeated. */
import { XSD } from '../../../rdf/vocabulary.js';
import { type Sql, text } from '../../sql/text.js';
import { exactDifference, exactSum } from '../numbers/arithmetic.js';
import { fractionOf, isNegative, wholeDigitsOf } from '../numbers/numbers.js';
import { bind, bindAll, choose, refuse, struct, when } from '../syntax.js';
import { momentForm, momentOf, offsetOf } from './moments.js';
import { isZero, monthsOf, pointedNumber, secondsOf, span, ZERO } from './spans.js';

/** Clocks count from this many days before 1970, so that none that we read is negative. */
const CLOCK_DAYS = 400_000_000;
const MOST_OFFSET = 14 * 3600;
const TOO_FAR = refuse('a year past 999999');

/** NULL unless the term is one. */
export const readPoint = (term: Sql): Sql => momentOf(term, ['dateTime', 'date', 'time']);

/** Whole seconds, as a BIGINT. */
const clockOf = (date: Sql, time: Sql): Sql =>
  `(unix_date(${date}) + ${CLOCK_DAYS}) * 86400L + ${time}`;

/** The term of the point's type at which a clock shows so many whole seconds. */
function termAt(point: Sql, clock: Sql, fraction: Sql, zone: Sql): Sql {
  const moment = bind(clock, (seconds) =>
    struct({
      type: `${point}.type`,
      date: `date_from_unix_date(int(${seconds} div 86400 - ${CLOCK_DAYS}))`,
      time: `int(${seconds} % 86400)`,
      fraction,
      zone,
    }),
  );
  const form = bind(moment, (fields) => momentForm(fields));
  return `concat('"', ${form}, ${text(`"^^<${XSD}`)}, ${point}.type, '>')`;
}

/** A term. The months are added first. */
export function shifted(point: Sql, by: Sql): Sql {
  const months = monthsOf(by);
  const date = `add_months(${point}.date, int(${months}.units))`;
  const start = pointedNumber(clockOf(date, `${point}.time`), `${point}.fraction`);
  const end = bind(start, (seconds) => exactSum(seconds, secondsOf(by)));
  const term = bind(end, (clock) =>
    choose(
      [[`${isNegative(clock)} OR length(${wholeDigitsOf(clock)}) > 14`, TOO_FAR]],
      termAt(point, `bigint(${wholeDigitsOf(clock)})`, fractionOf(clock), `${point}.zone`),
    ),
  );
  const hasMonths = `NOT ${isZero(months)} OR ${by}.type = 'yearMonthDuration'`;
  return choose(
    [
      [`${point}.type = 'time' AND (${hasMonths})`, 'NULL'],
      [`abs(double(${months}.units)) > 24e6`, TOO_FAR],
    ],
    term,
  );
}

/** A span. A missing time zone is UTC, and against an xsd:dateTime a date counts as its first moment. */
export function between(end: Sql, start: Sql): Sql {
  const instants = [end, start].map((point) =>
    pointedNumber(
      clockOf(`${point}.date`, `${point}.time - ${offsetOf(point)}`),
      `${point}.fraction`,
    ),
  );
  const seconds = bindAll(instants, ([a, b]) => exactDifference(a, b));
  const areAlike = `(${end}.type = 'time') = (${start}.type = 'time')`;
  return when(areAlike, span("'dayTimeDuration'", ZERO, seconds));
}

/** In seconds. NULL unless the span is one that a time zone can have. */
export function offsetOfSpan(zone: Sql): Sql {
  const seconds = `try_cast(${secondsOf(zone)}.units AS INT)`;
  const isWhole = `${isZero(monthsOf(zone))} AND ${secondsOf(zone)}.scale = 0`;
  const fits = `${seconds} % 60 = 0 AND ${seconds} BETWEEN -${MOST_OFFSET} AND ${MOST_OFFSET}`;
  return when(`${isWhole} AND ${fits}`, seconds);
}

/** A term: the same instant in another time zone. Where either has none, the clock stays. */
export function inZone(point: Sql, offset: Sql): Sql {
  const size = `abs(${offset})`;
  const zone = choose(
    [
      [`${offset} IS NULL`, "''"],
      [`${offset} = 0`, "'Z'"],
    ],
    `format_string('%s%02d:%02d', IF(${offset} < 0, '-', '+'), ${size} div 3600, ${size} div 60 % 60)`,
  );
  const shift = `IF(${offset} IS NULL OR ${point}.zone = '', 0, ${offset} - ${offsetOf(point)})`;
  const clock = clockOf(`${point}.date`, `${point}.time + ${shift}`);
  return termAt(point, clock, `${point}.fraction`, zone);
}
