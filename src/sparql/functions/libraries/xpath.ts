/** The functions of https://www.w3.org/TR/xpath-functions-31/ that SPARQL has no keyword for. */
import { readValue } from '../../../rdf/datatypes.js';
import {
  compareDecimals,
  type Decimal,
  exactDecimal,
  multiplyDecimals,
  nearestDouble,
  roundDecimal,
  subtractDecimals,
  truncateDecimal,
  wholeDecimal,
} from '../../../rdf/decimal.js';
import type { Duration } from '../../../rdf/duration.js';
import { Kind } from '../../../rdf/kind.js';
import { formatMoment } from '../../../rdf/moment.js';
import {
  decimalValue,
  floatingValue,
  integerValue,
  isNumeric,
  isString,
  shortDecimalValue,
  stringValue,
  type Value,
} from '../../../rdf/value.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { decimalOf, isExact } from '../promotion.js';
import { binary, type FunctionTable, type SparqlFunction, unary } from '../sparql-function.js';
import { durationOf, pointOf } from '../temporal-arithmetic.js';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function roundHalfToEven(decimal: Decimal): bigint {
  const rounded = roundDecimal(decimal);
  const isHalf = compareDecimals(decimal, { units: rounded * 10n - 5n, scale: 1 }) === 0;
  return isHalf && rounded % 2n !== 0n ? rounded - 1n : rounded;
}

function toPlaces(decimal: Decimal, places: number, round: (x: Decimal) => bigint): Decimal {
  if (places >= decimal.scale) return decimal;
  // It would be zero, and the power of ten could be of any size.
  if (-places > String(decimal.units).length) return wholeDecimal(0);
  const units = round({ units: decimal.units, scale: decimal.scale - places });
  return places >= 0
    ? { units, scale: places }
    : multiplyDecimals(wholeDecimal(units), wholeDecimal(10n ** BigInt(-places)));
}

/** The second operand is the number of places, and may be negative. */
function rounding(round: (x: Decimal) => bigint): SparqlFunction {
  return {
    arity: [1, 2],
    apply([value, precision = integerValue(0)]) {
      if (!isNumeric(value) || precision.kind !== Kind.Integer) return undefined;
      const places = Number(precision.integer);
      if (isExact(value)) {
        const result = toPlaces(decimalOf(value), places, round);
        return value.kind === Kind.Integer ? integerValue(result.units) : decimalValue(result);
      }
      const { kind, number } = value;
      if (!Number.isFinite(number)) return floatingValue(kind, number);
      const result = nearestDouble(toPlaces(exactDecimal(number), places, round));
      return floatingValue(kind, result === 0 ? 0 * number : result);
    },
  };
}

function durationPart(read: (duration: Duration, wholeSeconds: bigint) => Value): SparqlFunction {
  return unary((value) => {
    const duration = durationOf(value);
    return duration && read(duration, truncateDecimal(duration.seconds));
  });
}

function dateWithTime(a: Value, b: Value): Value | undefined {
  const [date, time] = [pointOf(a), pointOf(b)];
  if (date?.type !== 'date' || time?.type !== 'time') return undefined;
  const offset = date.offset ?? time.offset;
  if ((time.offset ?? offset) !== offset) return undefined;
  const moment = { ...date, time: time.time, fraction: time.fraction, offset };
  return readValue(formatMoment(moment, 'dateTime'), xsd.dateTime);
}

function normalizeUnicode([value, form = stringValue('NFC')]: Value[]): Value | undefined {
  if (!isString(value) || form.kind !== Kind.String) return undefined;
  const name = form.text.trim().toUpperCase();
  if (name === '') return value;
  return NORMAL_FORMS.includes(name)
    ? stringValue(value.text.normalize(name), value.language, value.direction)
    : undefined;
}

function translate([value, from, to]: Value[]): Value | undefined {
  if (!isString(value) || from.kind !== Kind.String || to.kind !== Kind.String) return undefined;
  const targets = [...to.text];
  // Where a character is listed twice, the first counts.
  const table = new Map(
    [...from.text].map((one, i) => [one, targets.at(i) ?? ''] as const).reverse(),
  );
  return stringValue(
    value.text.replace(/[^]/gu, (one) => table.get(one) ?? one),
    value.language,
    value.direction,
  );
}

export const xpathFunctions: FunctionTable = {
  round: rounding(roundDecimal),
  'round-half-to-even': rounding(roundHalfToEven),
  'normalize-space': unary((value) =>
    isString(value)
      ? stringValue(
          value.text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, ''),
          value.language,
          value.direction,
        )
      : undefined,
  ),
  'normalize-unicode': { arity: [1, 2], apply: normalizeUnicode },
  translate: { arity: [3, 3], apply: translate },
  dateTime: binary(dateWithTime),
  'years-from-duration': durationPart(({ months }) => integerValue(months / 12n)),
  'months-from-duration': durationPart(({ months }) => integerValue(months % 12n)),
  'days-from-duration': durationPart((_, whole) => integerValue(whole / 86_400n)),
  'hours-from-duration': durationPart((_, whole) => integerValue((whole / 3600n) % 24n)),
  'minutes-from-duration': durationPart((_, whole) => integerValue((whole / 60n) % 60n)),
  'seconds-from-duration': durationPart(({ seconds }, whole) =>
    shortDecimalValue(subtractDecimals(seconds, wholeDecimal((whole / 60n) * 60n))),
  ),
};
