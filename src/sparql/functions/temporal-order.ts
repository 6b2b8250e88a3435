import { compareDecimals, formatDecimal } from '../../rdf/decimal.js';
import type { Duration } from '../../rdf/duration.js';
import type { Moment } from '../../rdf/moment.js';
import { isMoment } from '../../rdf/value.js';

type Temporal = Moment | Duration;

/** No time zone is further than this from UTC. */
const ZONE_REACH_SECONDS = 14n * 3600n;

const compare = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** Values of different families are never equal, and `<` does not apply to them. */
export function familyOf(temporal: Temporal): string {
  return isMoment(temporal) ? temporal.type : 'duration';
}

/** A total order that agrees with `<` wherever that has an answer. */
export function orderTemporals(a: Temporal, b: Temporal): number {
  if (isMoment(a) && isMoment(b) && a.type === b.type) {
    return compare(a.instant, b.instant) || compare(a.fraction, b.fraction);
  }
  if (!isMoment(a) && !isMoment(b)) {
    return compare(a.months, b.months) || compareDecimals(a.seconds, b.seconds);
  }
  return compare(familyOf(a), familyOf(b));
}

/**
 * Whether the order of two moments depends on the time zone that one of them lacks. For
 * xsd:dateTime SPARQL has an implicit zone fill the gap; its tests leave the gap open for xsd:date.
 */
function hangsOnZone(a: Moment, b: Moment): boolean {
  if (a.type === 'dateTime' || (a.offset === undefined) === (b.offset === undefined)) return false;
  const distance = BigInt(a.instant) - BigInt(b.instant);
  return -ZONE_REACH_SECONDS <= distance && distance <= ZONE_REACH_SECONDS;
}

export function temporalsEqual(a: Temporal, b: Temporal): boolean | undefined {
  if (isMoment(a) && isMoment(b) && a.type === b.type && hangsOnZone(a, b)) return undefined;
  return orderTemporals(a, b) === 0;
}

export function compareTemporals(a: Temporal, b: Temporal): number | undefined {
  if (isMoment(a) && isMoment(b)) {
    return a.type !== b.type || hangsOnZone(a, b) ? undefined : orderTemporals(a, b);
  }
  if (isMoment(a) || isMoment(b)) return undefined;
  // Months cannot be weighed against seconds, so the two parts must not disagree.
  const disagree = compare(a.months, b.months) * compareDecimals(a.seconds, b.seconds) < 0;
  return disagree ? undefined : orderTemporals(a, b);
}

/** The same for two values exactly when `orderTemporals` ties them. */
export function temporalKey(temporal: Temporal): string {
  return isMoment(temporal)
    ? `${temporal.type} ${temporal.instant}.${temporal.fraction}`
    : `duration ${temporal.months} ${formatDecimal(temporal.seconds)}`;
}
