/** Operators and functions on numbers: https://www.w3.org/TR/xpath-functions/#numeric-functions */
import {
  addDecimals,
  type Decimal,
  divideDecimals,
  floorDecimal,
  multiplyDecimals,
  negateDecimal,
  roundDecimal,
  subtractDecimals,
  wholeDecimal,
} from '../../rdf/decimal.js';
import { Kind } from '../../rdf/kind.js';
import {
  decimalValue,
  floatingValue,
  integerValue,
  isNumeric,
  shortDecimalValue,
  temporalValue,
  type Value,
} from '../../rdf/value.js';
import { decimalOf, floatingKind, isExact, promote } from './promotion.js';
import { binary, type FunctionTable, type SparqlFunction, unary } from './sparql-function.js';
import {
  addTemporals,
  divideDuration,
  durationOf,
  multiplyDuration,
  negateDuration,
  subtractTemporals,
} from './temporal-arithmetic.js';

type OnDoubles = (a: number, b: number) => number;
type OnDecimals = (a: Decimal, b: Decimal) => Decimal;

function inFloatingPoint(a: Value, b: Value, onDoubles: OnDoubles): Value | undefined {
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  const kind = floatingKind(a, b);
  return floatingValue(kind, onDoubles(promote(a, kind), promote(b, kind)));
}

/** An operation that gives an integer for two integers. */
function operate(
  a: Value,
  b: Value,
  onDoubles: OnDoubles,
  onDecimals: OnDecimals,
): Value | undefined {
  if (a.kind === Kind.Integer && b.kind === Kind.Integer) {
    if (typeof a.integer === 'number' && typeof b.integer === 'number') {
      const result = onDoubles(a.integer, b.integer);
      if (Number.isSafeInteger(result)) return integerValue(result);
    }
    return integerValue(onDecimals(decimalOf(a), decimalOf(b)).units);
  }
  if (isExact(a) && isExact(b)) return decimalValue(onDecimals(decimalOf(a), decimalOf(b)));
  return inFloatingPoint(a, b, onDoubles);
}

const sum: OnDoubles = (a, b) => a + b;
const difference: OnDoubles = (a, b) => a - b;
const product: OnDoubles = (a, b) => a * b;
const quotient: OnDoubles = (a, b) => a / b;

export function add(a: Value, b: Value): Value | undefined {
  return operate(a, b, sum, addDecimals);
}

export function multiply(a: Value, b: Value): Value | undefined {
  return operate(a, b, product, multiplyDecimals);
}

export function divide(a: Value, b: Value): Value | undefined {
  if (!isExact(a) || !isExact(b)) return inFloatingPoint(a, b, quotient);
  const result = divideDecimals(decimalOf(a), decimalOf(b));
  return result && decimalValue(result);
}

/** A function that keeps its operand's type, except that derived integers become xsd:integer. */
function signFunction(
  onDouble: (x: number) => number,
  onDecimal: (x: Decimal) => Decimal,
): SparqlFunction {
  return unary((value) => {
    if (!isNumeric(value)) return undefined;
    if (!isExact(value)) return floatingValue(value.kind, onDouble(value.number));
    const result = onDecimal(decimalOf(value));
    return value.kind === Kind.Integer ? integerValue(result.units) : decimalValue(result);
  });
}

function rounding(
  onDouble: (x: number) => number,
  onDecimal: (x: Decimal) => bigint,
): SparqlFunction {
  return unary((value) => {
    if (!isNumeric(value)) return undefined;
    if (!isExact(value)) return floatingValue(value.kind, onDouble(value.number));
    if (value.kind === Kind.Integer) return integerValue(value.integer);
    return shortDecimalValue(wholeDecimal(onDecimal(value.decimal)));
  });
}

const same = <T>(x: T): T => x;
const negateNumber = signFunction((x) => -x, negateDecimal);

export const arithmeticFunctions: FunctionTable = {
  '+': binary((a, b) => add(a, b) ?? addTemporals(a, b)),
  '-': binary((a, b) => operate(a, b, difference, subtractDecimals) ?? subtractTemporals(a, b)),
  '*': binary((a, b) => multiply(a, b) ?? multiplyDuration(a, b)),
  '/': binary((a, b) => divide(a, b) ?? divideDuration(a, b)),
  'unary+': signFunction(same, same),
  'unary-': {
    arity: [1, 1],
    apply(operands, context) {
      const duration = durationOf(operands[0]);
      return duration
        ? temporalValue(negateDuration(duration))
        : negateNumber.apply(operands, context);
    },
  },
  abs: signFunction(Math.abs, (x) => (x.units < 0n ? negateDecimal(x) : x)),
  floor: rounding(Math.floor, floorDecimal),
  ceil: rounding(Math.ceil, (x) => -floorDecimal(negateDecimal(x))),
  round: rounding(Math.round, roundDecimal),
  rand: { arity: [0, 0], volatile: true, apply: () => floatingValue(Kind.Double, Math.random()) },
};
