/** Constructor functions: https://www.w3.org/TR/xpath-functions/#casting */
import { readValue } from '../../rdf/datatypes.js';
import {
  type Decimal,
  decimalOfNumeral,
  formatDecimal,
  truncateDecimal,
  wholeDecimal,
} from '../../rdf/decimal.js';
import { DURATION_TYPES, type DurationType } from '../../rdf/duration.js';
import { shortenFloat } from '../../rdf/floating.js';
import { INTEGER_RANGES } from '../../rdf/integer.js';
import { Kind } from '../../rdf/kind.js';
import { formatMoment, MOMENT_TYPES, type MomentType } from '../../rdf/moment.js';
import { literal } from '../../rdf/term.js';
import {
  booleanValue,
  canonicalForm,
  decimalValue,
  doubleOf,
  type FloatingValue,
  floatingValue,
  integerValue,
  isMoment,
  isNumeric,
  lexicalForm,
  type NumericValue,
  stringValue,
  temporalValue,
  type Value,
  valueOf,
} from '../../rdf/value.js';
import { XSD, xsd } from '../../rdf/vocabulary.js';
import { effectiveBoolean } from './compare.js';
import { decimalOf, isExact } from './promotion.js';
import { type FunctionTable, unary } from './sparql-function.js';

type Cast = (value: Value) => Value | undefined;

/** One word, with any XML white space around it. */
const PADDED_WORD = /^[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/;

/** A cast that reads a string as a lexical form, and leaves other values to `convert`. */
function castTo(datatype: string, convert: Cast): Cast {
  return (value) =>
    value.kind === Kind.String
      ? readValue(PADDED_WORD.exec(value.text)?.[1] ?? '', datatype)
      : convert(value);
}

/** Booleans count as 0 and 1. */
function fromNumber(convert: (value: NumericValue) => Value | undefined): Cast {
  return (value) => {
    if (value.kind === Kind.Boolean) return convert(integerValue(Number(value.truth)));
    return isNumeric(value) ? convert(value) : undefined;
  };
}

function shortest({ kind, number }: FloatingValue): number {
  return kind === Kind.Float ? shortenFloat(number) : number;
}

/** Undefined for NaN and the infinities. */
export function toDecimal(value: NumericValue): Decimal | undefined {
  if (isExact(value)) return decimalOf(value);
  return Number.isFinite(value.number) ? decimalOfNumeral(String(shortest(value))) : undefined;
}

function numberToString(value: NumericValue): string {
  if (isExact(value)) return formatDecimal(decimalOf(value));
  if (Object.is(value.number, -0)) return '-0';
  const number = shortest(value);
  const size = Math.abs(number);
  return size === 0 || (size >= 1e-6 && size < 1e6) ? String(number) : canonicalForm(value);
}

function toStringValue(value: Value): Value | undefined {
  if (isNumeric(value)) return stringValue(numberToString(value));
  if (value.kind === Kind.Boolean || value.kind === Kind.Temporal) {
    return stringValue(canonicalForm(value));
  }
  const text = lexicalForm(value);
  return text === undefined ? undefined : stringValue(text);
}

const toInteger = castTo(
  xsd.integer,
  fromNumber((value) => {
    if (isExact(value)) return integerValue(truncateDecimal(decimalOf(value)));
    return Number.isFinite(value.number) ? integerValue(Math.trunc(value.number)) : undefined;
  }),
);

function toDerivedInteger(datatype: string): Cast {
  return (value) => {
    const whole = toInteger(value);
    if (whole?.kind !== Kind.Integer) return undefined;
    const derived = valueOf(literal(String(whole.integer), datatype));
    return derived.kind === Kind.Integer ? derived : undefined;
  };
}

function toFloating(datatype: string, kind: FloatingValue['kind']): Cast {
  return castTo(
    datatype,
    fromNumber((value) => floatingValue(kind, doubleOf(value))),
  );
}

function toMoment(type: MomentType): Cast {
  return castTo(XSD + type, (value) => {
    if (value.kind !== Kind.Temporal || !isMoment(value.temporal)) return undefined;
    const from = value.temporal.type;
    const hasFields = from === type || from === 'dateTime' || (from === 'date' && type !== 'time');
    return hasFields ? readValue(formatMoment(value.temporal, type), XSD + type) : undefined;
  });
}

function toDuration(type: DurationType): Cast {
  return castTo(XSD + type, (value) => {
    if (value.kind !== Kind.Temporal || isMoment(value.temporal)) return undefined;
    const months = type === 'dayTimeDuration' ? 0n : value.temporal.months;
    const seconds = type === 'yearMonthDuration' ? wholeDecimal(0) : value.temporal.seconds;
    return temporalValue({ type, months, seconds });
  });
}

const CASTS = new Map<string, Cast>([
  [xsd.string, toStringValue],
  [
    xsd.boolean,
    castTo(
      xsd.boolean,
      fromNumber((value) => booleanValue(effectiveBoolean(value) === true)),
    ),
  ],
  [
    xsd.decimal,
    castTo(
      xsd.decimal,
      fromNumber((value) => {
        const decimal = toDecimal(value);
        return decimal && decimalValue(decimal);
      }),
    ),
  ],
  [xsd.float, toFloating(xsd.float, Kind.Float)],
  [xsd.double, toFloating(xsd.double, Kind.Double)],
]);
for (const datatype of INTEGER_RANGES.keys()) {
  CASTS.set(datatype, datatype === xsd.integer ? toInteger : toDerivedInteger(datatype));
}
for (const type of MOMENT_TYPES) CASTS.set(XSD + type, toMoment(type));
for (const type of DURATION_TYPES) CASTS.set(XSD + type, toDuration(type));

export const castFunctions: FunctionTable = Object.fromEntries(
  Array.from(CASTS, ([datatype, cast]) => [datatype, unary(cast)]),
);
