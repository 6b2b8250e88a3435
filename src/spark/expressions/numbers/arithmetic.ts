/** Operators and functions on numbers: https://www.w3.org/TR/xpath-functions/#numeric-functions */
import { Kind } from '../../../rdf/kind.js';
import type { Sql } from '../../sql/text.js';
import { asNumber } from '../conversions.js';
import { exactQuotient } from './division.js';
import type { Spelling } from './number-spelling.js';
import {
  digitsOf,
  doubleOf,
  exactNumber,
  floatingNumber,
  fractionOf,
  isExactSql,
  isFloatingSql,
  isNegative,
  toFloat,
  unlessTooLong,
  wholeDigitsOf,
  wide,
} from './numbers.js';
import { numberOperand, type Translation, type Translations } from '../operand.js';
import { bind, bindAll, choose } from '../syntax.js';

type Operation = (a: Sql, b: Sql) => Sql;

const widerKind: Operation = (a, b) => `greatest(${a}.kind, ${b}.kind)`;

/** An operation on two numbers, in the type to which they are promoted. */
function promoting(onExact: Operation, onDoubles: Operation): Operation {
  return (left, right) =>
    bindAll([left, right], ([a, b]) => {
      const [x, y] = [doubleOf(a), doubleOf(b)];
      const asFloats = toFloat(onDoubles(toFloat(x), toFloat(y)));
      return choose(
        [
          [`${a} IS NULL OR ${b} IS NULL`, 'NULL'],
          [`${widerKind(a, b)} = ${Kind.Double}`, floatingNumber(Kind.Double, onDoubles(x, y))],
          [`${widerKind(a, b)} = ${Kind.Float}`, floatingNumber(Kind.Float, asFloats)],
        ],
        onExact(a, b),
      );
    });
}

/** `name` is Spark's function. The operand with fewer places is padded to those of the other. */
function aligned(name: string): Operation {
  const padded: Operation = (a, b) =>
    wide(`concat(${a}.units, repeat('0', ${b}.scale - ${a}.scale))`);
  return (a, b) =>
    exactNumber(
      widerKind(a, b),
      unlessTooLong(`${name}(${padded(a, b)}, ${padded(b, a)})`),
      `greatest(${a}.scale, ${b}.scale)`,
    );
}

export const exactProduct: Operation = (a, b) =>
  exactNumber(
    widerKind(a, b),
    unlessTooLong(`try_multiply(${wide(`${a}.units`)}, ${wide(`${b}.units`)})`),
    `${a}.scale + ${b}.scale`,
  );

export const exactSum = aligned('try_add');
export const add = promoting(exactSum, (x, y) => `${x} + ${y}`);
export const exactDifference = aligned('try_subtract');
const subtract = promoting(exactDifference, (x, y) => `${x} - ${y}`);
const multiply = promoting(exactProduct, (x, y) => `${x} * ${y}`);
/** Spark will not divide by zero, but a zero's reciprocal is the infinity of its sign. */
export const divide = promoting(
  exactQuotient,
  (x, y) => `coalesce(try_divide(${x}, ${y}), ${x} * pow(${y}, -1))`,
);

const binary =
  (operation: Operation): Translation =>
  ([a, b]) =>
    numberOperand(operation(asNumber(a), asNumber(b)));

/** A function that keeps its operand's kind. `onExact` gives the units and the scale. */
function unary(
  onDouble: (x: Sql) => Sql,
  onExact: (number: Sql) => [units: Sql, scale: Sql],
  spelling?: Spelling,
): Translation {
  const apply = (number: Sql) =>
    choose([
      [isExactSql(number), exactNumber(`${number}.kind`, ...onExact(number))],
      [isFloatingSql(number), floatingNumber(`${number}.kind`, onDouble(`${number}.value`))],
    ]);
  return ([operand]) => numberOperand(bind(asNumber(operand), apply), spelling);
}

/** The units of a whole number next to an exact one: towards zero, or away where `isAway` holds. */
export function wholeUnits(number: Sql, isAway: Sql): Sql {
  const size = `try_add(${wide(wholeDigitsOf(number))}, int(${isAway}))`;
  const signed = unlessTooLong(`${size} * IF(${isNegative(number)}, -1, 1)`);
  return `IF(${number}.scale = 0, ${number}.units, string(${signed}))`;
}

function rounding(
  onDouble: (x: Sql) => Sql,
  isAway: (negative: Sql, fraction: Sql) => Sql,
): Translation {
  return unary(
    onDouble,
    (number) => [wholeUnits(number, isAway(isNegative(number), fractionOf(number))), '0'],
    'short',
  );
}

/** Spark's FLOOR and ROUND leave the doubles, and so lose infinities and the sign of zero. */
const floorDouble = (x: Sql): Sql => `IF(rint(${x}) > ${x}, rint(${x}) - 1, rint(${x}))`;
export const roundDouble = (x: Sql): Sql =>
  `IF(${x} - rint(${x}) = 0.5D, rint(${x}) + 1, rint(${x}))`;

const negated = (number: Sql): Sql =>
  `IF(${isNegative(number)} OR ${number}.units = '0', ${digitsOf(number)}, concat('-', ${number}.units))`;

export const negatedExact = (number: Sql): Sql =>
  exactNumber(`${number}.kind`, negated(number), `${number}.scale`);

/** Fractions compare as text. A half goes up, which below zero is towards it. */
const roundsAway = (negative: Sql, fraction: Sql): Sql =>
  `IF(${negative}, ${fraction} > '5', ${fraction} >= '5')`;

/** The units of the whole number that is nearest to an exact one. */
export const roundedExact = (number: Sql): Sql =>
  wholeUnits(number, roundsAway(isNegative(number), fractionOf(number)));

export const arithmeticTranslations: Translations = {
  '+': binary(add),
  '-': binary(subtract),
  '*': binary(multiply),
  '/': binary(divide),
  'unary+': ([operand]) => numberOperand(asNumber(operand)),
  'unary-': unary(
    (x) => `negative(${x})`,
    (number) => [negated(number), `${number}.scale`],
  ),
  abs: unary(
    (x) => `abs(${x})`,
    (number) => [digitsOf(number), `${number}.scale`],
  ),
  floor: rounding(floorDouble, (negative, fraction) => `${negative} AND ${fraction} <> ''`),
  ceil: rounding(
    (x) => `negative(${floorDouble(`negative(${x})`)})`,
    (negative, fraction) => `NOT ${negative} AND ${fraction} <> ''`,
  ),
  round: rounding(roundDouble, roundsAway),
};
