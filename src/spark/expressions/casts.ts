/** Constructor functions: https://www.w3.org/TR/xpath-functions/#casting */
import { DURATION_TYPES, type DurationType } from '../../rdf/duration.js';
import { INTEGER_RANGES } from '../../rdf/integer.js';
import { Kind } from '../../rdf/kind.js';
import { MOMENT_TYPES, type MomentType } from '../../rdf/moment.js';
import { XSD, xsd } from '../../rdf/vocabulary.js';
import type { Sql } from '../sql/text.js';
import { wholeUnits } from './numbers/arithmetic.js';
import { asLexical, asNumber, asTerm, isTrueNumber, isTrueTerm } from './conversions.js';
import { isFiniteSql, isWithinIntegers, wholeOfDouble } from './numbers/double-digits.js';
import { durationForm, partsOf, readDuration } from './time/durations.js';
import { momentForm, momentOf, readMoment } from './time/moments.js';
import { floatingForm, shortestDecimal, shortForm } from './numbers/number-spelling.js';
import {
  doubleOf,
  exactNumber,
  floatingNumber,
  isExactSql,
  isNumberSql,
  readNumber,
  toFloat,
} from './numbers/numbers.js';
import {
  booleanOperand,
  familyOf,
  mayBe,
  numberOperand,
  type Operand,
  stringOperand,
  termOperand,
  type Translation,
  type Translations,
} from './operand.js';
import { bind, choose, matches, refuse, rewrite, when } from './syntax.js';
import { BOOLEAN_TERMS, DURATION_TERMS, integerTerms, MOMENT_TERMS } from './term-forms.js';
import { hasDatatype, strOf, typedTerm } from './term-parts.js';

/** A plain string of one word, with any XML white space around it, in its escaped form. */
const PADDED_WORD = String.raw`^"(?: |\\[trn])*+([^ "\\]+)(?: |\\[trn])*+"\z`;

/** A string becomes a literal of the datatype, which may be ill-typed. Other terms stay as they are. */
const retyped = (operand: Operand, datatype: string): Sql =>
  mayBe(operand, 'string')
    ? rewrite(asTerm(operand), PADDED_WORD, `"$1"^^<${datatype}>`)
    : asTerm(operand);

/** What `convert` makes of the operand as a number. Booleans count as 0 and 1. */
function fromNumber(operand: Operand, datatype: string, convert: (number: Sql) => Sql): Sql {
  if (familyOf(operand) === 'number') return bind(asNumber(operand), convert);
  const number = bind(retyped(operand, datatype), (term) => {
    const ofBoolean = exactNumber(Kind.Integer, `int(${isTrueTerm(term)})`, 0);
    return choose([[matches(term, BOOLEAN_TERMS), ofBoolean]], readNumber(term));
  });
  return bind(number, convert);
}

function truncate(number: Sql): Sql {
  const value = `${number}.value`;
  return choose([
    [isExactSql(number), exactNumber(Kind.Integer, wholeUnits(number, 'false'), 0)],
    [isWithinIntegers(value), exactNumber(Kind.Integer, wholeOfDouble(value), 0)],
    [isFiniteSql(value), refuse('a cast to an integer of a float or double of 1e35 or more')],
  ]);
}

function toInteger(datatype: string): Translation {
  return ([operand]) => {
    const whole = fromNumber(operand, xsd.integer, truncate);
    if (datatype === xsd.integer) return numberOperand(whole);
    const inRange = (term: Sql) => when(matches(term, integerTerms(datatype)), term);
    return termOperand(bind(typedTerm(`${whole}.units`, datatype), inRange), 'number');
  };
}

/** NULL for NaN and the infinities. */
export const toDecimal = (number: Sql): Sql =>
  choose([
    [isExactSql(number), exactNumber(Kind.Decimal, `${number}.units`, `${number}.scale`)],
    [isFiniteSql(`${number}.value`), shortestDecimal(number)],
  ]);

function toFloating(datatype: string, kind: Kind): Translation {
  const convert = (number: Sql) => {
    const value = kind === Kind.Float ? toFloat(doubleOf(number)) : doubleOf(number);
    return when(`${number} IS NOT NULL`, floatingNumber(kind, value));
  };
  return ([operand]) => numberOperand(fromNumber(operand, datatype, convert));
}

/** Without an exponent from a millionth up to a million, as judged by the shortest digits. */
function numberToString(number: Sql): Sql {
  const size = `abs(${number}.value)`;
  const least = `IF(${number}.kind = ${Kind.Float}, ${toFloat('1e-6D')}, 1e-6D)`;
  const isModerate = `${size} >= ${least} AND ${size} < 1e6D`;
  return choose([
    [`${isExactSql(number)} OR ${isModerate}`, bind(toDecimal(number), shortForm)],
    [`${size} = 0`, `replace(string(${number}.value), '.0', '')`],
    [`${number} IS NOT NULL`, floatingForm(number)],
  ]);
}

function termToString(term: Sql): Sql {
  const isYearMonth = hasDatatype(term, `${XSD}yearMonthDuration`);
  const ofDuration = (duration: Sql) => durationForm(partsOf(duration), isYearMonth);
  return choose(
    [
      [isNumberSql(term), bind(readNumber(term), numberToString)],
      [matches(term, BOOLEAN_TERMS), `string(${isTrueTerm(term)})`],
      [matches(term, MOMENT_TERMS), bind(readMoment(term), (moment) => momentForm(moment))],
      [matches(term, DURATION_TERMS), bind(readDuration(term), ofDuration)],
    ],
    strOf(term),
  );
}

function toStringValue([operand]: Operand[]): Operand {
  if (operand.type === 'number') return stringOperand(numberToString(operand.sql));
  return stringOperand(operand.type === 'term' ? termToString(operand.sql) : asLexical(operand));
}

function toMoment(type: MomentType): Translation {
  const sources = MOMENT_TYPES.filter(
    (from) => from === type || from === 'dateTime' || (from === 'date' && type !== 'time'),
  );
  return ([operand]) => {
    const moment = bind(retyped(operand, XSD + type), (term) => momentOf(term, sources));
    const form = bind(moment, (fields) => momentForm(fields, type));
    return termOperand(typedTerm(form, XSD + type), 'moment');
  };
}

function toDuration(type: DurationType): Translation {
  const form = (duration: Sql) => {
    const parts = partsOf(duration);
    if (type === 'dayTimeDuration') parts.months = '0';
    if (type === 'yearMonthDuration') Object.assign(parts, { seconds: '0', fraction: "''" });
    return durationForm(parts, String(type === 'yearMonthDuration'));
  };
  const convert = (term: Sql) =>
    when(matches(term, DURATION_TERMS), bind(readDuration(term), form));
  return ([operand]) =>
    termOperand(typedTerm(bind(retyped(operand, XSD + type), convert), XSD + type), 'duration');
}

export const castTranslations: Translations = {
  [xsd.string]: toStringValue,
  [xsd.boolean]: ([operand]) => booleanOperand(fromNumber(operand, xsd.boolean, isTrueNumber)),
  [xsd.decimal]: ([operand]) => numberOperand(fromNumber(operand, xsd.decimal, toDecimal)),
  [xsd.float]: toFloating(xsd.float, Kind.Float),
  [xsd.double]: toFloating(xsd.double, Kind.Double),
};
for (const datatype of INTEGER_RANGES.keys()) castTranslations[datatype] = toInteger(datatype);
for (const type of MOMENT_TYPES) castTranslations[XSD + type] = toMoment(type);
for (const type of DURATION_TYPES) castTranslations[XSD + type] = toDuration(type);
