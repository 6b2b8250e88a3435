/**
 * A number is a struct of four fields, or NULL for an error:
 *
 *     kind   Kind.Integer, Decimal, Float or Double, which is the order of promotion
 *     units  of an exact number: its digits as a STRING, with no plus sign or leading zeros
 *     scale  of an exact number: how many of the digits follow the point
 *     value  of a float or double: a DOUBLE
 *
 * Spark's own decimals have one scale for a whole column, and round to keep it. Here each number
 * has its own, and may have any length until it is computed with.
 */
import { Kind } from '../../../rdf/kind.js';
import type { NumericValue } from '../../../rdf/value.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { decimalOf, isExact } from '../../../sparql/functions/promotion.js';
import type { Sql } from '../../sql/text.js';
import { choose, doubleSql, matches, refuse, rewrite, struct, when } from '../syntax.js';
import { NUMBER_TERMS } from '../term-forms.js';
import { hasDatatype, simpleLexical } from '../term-parts.js';

export const NUMBER_TYPE = 'STRUCT<kind: INT, units: STRING, scale: INT, value: DOUBLE>';
export const NO_NUMBER: Sql = `CAST(NULL AS ${NUMBER_TYPE})`;

/** `units` is a whole number of any SQL type, or a string in the form that the field has. */
export const exactNumber = (kind: Sql | Kind, units: Sql, scale: Sql | number): Sql =>
  struct({ kind, units: `string(${units})`, scale, value: '0D' });

export const floatingNumber = (kind: Sql | Kind, value: Sql): Sql =>
  struct({ kind, units: "''", scale: 0, value });

export function constantNumber(value: NumericValue): Sql {
  if (!isExact(value)) return floatingNumber(value.kind, doubleSql(value.number));
  const { units, scale } = decimalOf(value);
  return exactNumber(value.kind, `'${units}'`, scale);
}

export const isExactSql = (number: Sql): Sql => `${number}.kind < ${Kind.Float}`;
export const isFloatingSql = (number: Sql): Sql => `${number}.kind >= ${Kind.Float}`;

export const toFloat = (double: Sql): Sql => `double(float(${double}))`;

/** Rounds to a float if that is the kind. `double` is repeated. */
export const inPrecision = (kind: Sql, double: Sql): Sql =>
  `IF(${kind} = ${Kind.Float}, ${toFloat(double)}, ${double})`;

/** Unlike CAST, this cannot fail if Spark evaluates it ahead of the test that guards it. */
export const parseDouble = (numeral: Sql): Sql => `try_cast(${numeral} AS DOUBLE)`;

/** The nearest double. */
export function doubleOf(number: Sql): Sql {
  const exact = parseDouble(`concat(${number}.units, 'E-', ${number}.scale)`);
  return `IF(${isExactSql(number)}, ${exact}, ${number}.value)`;
}

export const isNumberSql = (term: Sql): Sql => matches(term, NUMBER_TERMS);

/** Of a term that is a number. */
export const kindOfNumber = (term: Sql): Sql =>
  choose(
    [
      [hasDatatype(term, xsd.decimal), `${Kind.Decimal}`],
      [hasDatatype(term, xsd.double), `${Kind.Double}`],
      [hasDatatype(term, xsd.float), `${Kind.Float}`],
    ],
    `${Kind.Integer}`,
  );

/** The fields `units` and `scale` for a numeral without an exponent, such as `+01.50`. */
export const unitsOfNumeral = (numeral: Sql): Sql =>
  rewrite(numeral, String.raw`^(?:(-)(?=[0.]*[1-9])|[+-])?[0.]*(?=\d)|\.`, '$1');
export const scaleOfNumeral = (numeral: Sql): Sql =>
  `length(substring_index(concat('.', ${numeral}), '.', -1)) * int(contains(${numeral}, '.'))`;

/** Of a term that is a number. A float's is that of its value, not of its digits. */
export function doubleOfTerm(term: Sql): Sql {
  const double = parseDouble(simpleLexical(term));
  return `IF(${hasDatatype(term, xsd.float)}, ${toFloat(double)}, ${double})`;
}

/** NULL unless the term is a well-typed number. */
export function readNumber(term: Sql): Sql {
  const numeral = simpleLexical(term);
  const number = struct({
    kind: kindOfNumber(term),
    units: unitsOfNumeral(numeral),
    scale: scaleOfNumeral(numeral),
    value: doubleOfTerm(term),
  });
  return when(isNumberSql(term), number);
}

export const isNegative = (number: Sql): Sql => `startswith(${number}.units, '-')`;

/** The units of an exact number without their sign. */
export const digitsOf = (number: Sql): Sql => `ltrim('-', ${number}.units)`;

/** The digits before the point: at least a zero. */
export function wholeDigitsOf(number: Sql): Sql {
  const [digits, scale] = [digitsOf(number), `${number}.scale`];
  return `IF(length(${digits}) > ${scale}, substr(${digits}, 1, length(${digits}) - ${scale}), '0')`;
}

/** The digits after the point, without trailing zeros. */
export function fractionOf(number: Sql): Sql {
  const padded = `concat(repeat('0', ${number}.scale), ${digitsOf(number)})`;
  return `rtrim('0', substr(${padded}, -${number}.scale, ${number}.scale))`;
}

/** The widest whole number that Spark computes with. NULL if the digits do not fit. */
export const wide = (digits: Sql): Sql => `try_cast(${digits} AS DECIMAL(38, 0))`;

export const TOO_MANY_DIGITS = refuse('arithmetic on an integer or decimal of more than 38 digits');

/** For a result that is NULL only if it, or an operand, did not fit. */
export const unlessTooLong = (result: Sql): Sql => `coalesce(${result}, ${TOO_MANY_DIGITS})`;
