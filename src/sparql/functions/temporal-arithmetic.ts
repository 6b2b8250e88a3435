/**
 * Arithmetic on dates, times and durations: https://www.w3.org/TR/xpath-functions-31/#dateTime-arithmetic.
 * The implicit time zone is UTC. Beyond XPath, a plain xsd:duration may stand for either of its subtypes.
 */
import {
  addDecimals,
  type Decimal,
  divideDecimals,
  multiplyDecimals,
  negateDecimal,
  roundDecimal,
  subtractDecimals,
  wholeDecimal,
} from '../../rdf/decimal.js';
import type { Duration } from '../../rdf/duration.js';
import { Kind } from '../../rdf/kind.js';
import { addMonths, type Moment, momentAt, secondsOf } from '../../rdf/moment.js';
import {
  decimalValue,
  doubleOf,
  isMoment,
  isNumeric,
  temporalValue,
  type Value,
} from '../../rdf/value.js';
import { toDecimal } from './casts.js';

/** The types that lie on a time line, unlike xsd:gYear and its like. */
type Point = Moment & { type: 'dateTime' | 'date' | 'time' };

const MOST_OFFSET = 14 * 60;

export function durationOf(value: Value): Duration | undefined {
  return value.kind === Kind.Temporal && !isMoment(value.temporal) ? value.temporal : undefined;
}

export function pointOf(value: Value): Point | undefined {
  if (value.kind !== Kind.Temporal || !isMoment(value.temporal)) return undefined;
  return value.temporal.type[0] === 'g' ? undefined : (value.temporal as Point);
}

/** No literal can have months and seconds of opposite signs. */
export function durationValue(duration: Duration): Value | undefined {
  return duration.months * duration.seconds.units < 0n ? undefined : temporalValue(duration);
}

/** The result's two parts may differ in sign. */
export function addDurations(a: Duration, b: Duration): Duration {
  const type = a.type === b.type ? a.type : 'duration';
  return { type, months: a.months + b.months, seconds: addDecimals(a.seconds, b.seconds) };
}

export function negateDuration({ type, months, seconds }: Duration): Duration {
  return { type, months: -months, seconds: negateDecimal(seconds) };
}

/** Applies `scale` to both parts. Months are rounded. */
export function scaleDuration(
  { type, months, seconds }: Duration,
  scale: (part: Decimal) => Decimal,
): Duration {
  return { type, months: roundDecimal(scale(wholeDecimal(months))), seconds: scale(seconds) };
}

/** The moment `instant`, as a clock with this offset shows it. */
function shownIn(type: Point['type'], instant: Decimal, offset: number | undefined): Value {
  return temporalValue(
    momentAt(type, addDecimals(instant, wholeDecimal((offset ?? 0) * 60)), offset),
  );
}

/** The months are added first. */
function shift(point: Point, { type, months, seconds }: Duration): Value | undefined {
  if (point.type === 'time' && (months !== 0n || type === 'yearMonthDuration')) return undefined;
  const start = secondsOf(months === 0n ? point : addMonths(point, months));
  return shownIn(point.type, addDecimals(start, seconds), point.offset);
}

function plus(value: Value, duration: Duration): Value | undefined {
  const [point, other] = [pointOf(value), durationOf(value)];
  return point ? shift(point, duration) : other && durationValue(addDurations(other, duration));
}

export function addTemporals(a: Value, b: Value): Value | undefined {
  const [left, right] = [durationOf(a), durationOf(b)];
  return right ? plus(a, right) : left && plus(b, left);
}

/** Against an xsd:dateTime, a date counts as its first moment. */
export function subtractTemporals(a: Value, b: Value): Value | undefined {
  const duration = durationOf(b);
  if (duration) return plus(a, negateDuration(duration));
  const [end, start] = [pointOf(a), pointOf(b)];
  if (!end || !start || (end.type === 'time') !== (start.type === 'time')) return undefined;
  const seconds = subtractDecimals(secondsOf(end), secondsOf(start));
  return temporalValue({ type: 'dayTimeDuration', months: 0n, seconds });
}

export function multiplyDuration(a: Value, b: Value): Value | undefined {
  const [duration, number] = isNumeric(a) ? [durationOf(b), a] : [durationOf(a), b];
  const factor = isNumeric(number) ? toDecimal(number) : undefined;
  if (!duration || !factor) return undefined;
  return temporalValue(scaleDuration(duration, (part) => multiplyDecimals(part, factor)));
}

export function divideDuration(a: Value, b: Value): Value | undefined {
  const [duration, other] = [durationOf(a), durationOf(b)];
  if (!duration) return undefined;
  if (other) return ratio(duration, other);
  if (!isNumeric(b) || Number.isNaN(doubleOf(b))) return undefined;
  // Only an infinite divisor has no decimal, and leaves nothing.
  const divisor = toDecimal(b);
  if (divisor?.units === 0n) return undefined;
  return temporalValue(
    scaleDuration(duration, (part) => (divisor ? divideDecimals(part, divisor)! : wholeDecimal(0))),
  );
}

function ratio(a: Duration, b: Duration): Value | undefined {
  let quotient: Decimal | undefined;
  if (a.months === 0n && b.months === 0n) quotient = divideDecimals(a.seconds, b.seconds);
  else if (a.seconds.units === 0n && b.seconds.units === 0n)
    quotient = divideDecimals(wholeDecimal(a.months), wholeDecimal(b.months));
  return quotient && decimalValue(quotient);
}

/** In minutes, if the value is a duration that a time zone can have. */
function offsetOf(zone: Value): number | undefined {
  const duration = durationOf(zone);
  if (!duration || duration.months !== 0n) return undefined;
  const minutes = doubleOf(decimalValue(duration.seconds)) / 60;
  return Number.isInteger(minutes) && Math.abs(minutes) <= MOST_OFFSET ? minutes : undefined;
}

/** https://www.w3.org/TR/xpath-functions-31/#timezone.functions. An empty string removes the zone. */
export function adjust(value: Value, zone: Value | undefined): Value | undefined {
  const point = pointOf(value);
  const removes = zone?.kind === Kind.String && zone.text === '';
  const offset = zone ? offsetOf(zone) : 0;
  if (!point || (offset === undefined && !removes)) return undefined;
  if (offset !== undefined && point.offset !== undefined)
    return shownIn(point.type, secondsOf(point), offset);
  const clock = addDecimals(secondsOf(point), wholeDecimal((point.offset ?? 0) * 60));
  return temporalValue(momentAt(point.type, clock, offset));
}
