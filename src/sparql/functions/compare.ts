/** Truth, equality and order of values: https://www.w3.org/TR/sparql11-query/#OperatorMapping */
import { compareDecimals, exactDecimal } from '../../rdf/decimal.js';
import { INTEGER_RANGES } from '../../rdf/integer.js';
import { isLiteralKind, isNumericKind, Kind } from '../../rdf/kind.js';
import { tripleTermParts, type Term } from '../../rdf/term.js';
import {
  booleanValue,
  datatypeOf,
  doubleOf,
  isNumeric,
  isString,
  lexicalForm,
  type NumericValue,
  termOf,
  type Value,
  valueOf,
} from '../../rdf/value.js';
import { xsd } from '../../rdf/vocabulary.js';
import { compareCodePoints } from './code-points.js';
import { decimalOf, floatingKind, isExact, promote } from './promotion.js';
import { binary, type FunctionTable, type SparqlFunction, unary } from './sparql-function.js';
import { compareTemporals, orderTemporals, temporalKey, temporalsEqual } from './temporal-order.js';

const FALSE_IF_ILL_TYPED = new Set([
  xsd.boolean,
  xsd.decimal,
  xsd.float,
  xsd.double,
  ...INTEGER_RANGES.keys(),
]);

/** https://www.w3.org/TR/sparql11-query/#ebv */
export function effectiveBoolean(value: Value): boolean | undefined {
  switch (value.kind) {
    case Kind.Boolean:
      return value.truth;
    case Kind.String:
    case Kind.LangString:
    case Kind.DirLangString:
      return value.text !== '';
    case Kind.Integer:
      return value.integer !== 0;
    case Kind.Decimal:
      return value.decimal.units !== 0n;
    case Kind.Float:
    case Kind.Double:
      return Boolean(value.number);
    case Kind.OtherLiteral:
      return FALSE_IF_ILL_TYPED.has(datatypeOf(value) ?? '') ? false : undefined;
    default:
      return undefined;
  }
}

/** Compares after promotion. NaN, if either is, fails every test against zero. */
function compareNumbers(a: NumericValue, b: NumericValue): number {
  if (a.kind === Kind.Integer && b.kind === Kind.Integer) {
    return a.integer < b.integer ? -1 : a.integer > b.integer ? 1 : 0;
  }
  if (isExact(a) && isExact(b)) return compareDecimals(decimalOf(a), decimalOf(b));
  const kind = floatingKind(a, b);
  const left = promote(a, kind);
  const right = promote(b, kind);
  return left === right ? 0 : left - right;
}

export function equals(a: Value, b: Value): boolean | undefined {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) === 0;
  if (isString(a) && isString(b))
    return a.text === b.text && a.language === b.language && a.direction === b.direction;
  if (a.kind === Kind.Boolean && b.kind === Kind.Boolean) return a.truth === b.truth;
  if (a.kind === Kind.Temporal && b.kind === Kind.Temporal) {
    return temporalsEqual(a.temporal, b.temporal);
  }
  if (a.kind === b.kind && termOf(a) === termOf(b)) return true;
  if (a.kind === Kind.TripleTerm && b.kind === Kind.TripleTerm)
    return tripleTermsEqual(a.term, b.term);
  // A literal that we cannot read might have the value of any other typed literal.
  const isUnread = a.kind === Kind.OtherLiteral || b.kind === Kind.OtherLiteral;
  return isUnread && isTypedLiteral(a) && isTypedLiteral(b) ? undefined : false;
}

const isNaNValue = (value: Value): boolean => isNumeric(value) && Number.isNaN(doubleOf(value));

/** Part by part, and here NaN is the same as NaN: https://www.w3.org/TR/sparql12-query/#func-sameValue */
function tripleTermsEqual(a: Term, b: Term): boolean | undefined {
  const [left, right] = [tripleTermParts(a), tripleTermParts(b)];
  const [x, y] = [valueOf(left[2]), valueOf(right[2])];
  const objectsEqual = (isNaNValue(x) && isNaNValue(y)) || equals(x, y);
  return objectsEqual && left[0] === right[0] && left[1] === right[1];
}

function isTypedLiteral({ kind }: Value): boolean {
  return isLiteralKind(kind) && kind !== Kind.LangString && kind !== Kind.DirLangString;
}

/**
 * A key that equal values share; unequal ones may share it too. A float equals every decimal that
 * rounds to it, so no key for numbers can be finer than a float.
 */
export function equalityKey(value: Value): string | number {
  if (isNumeric(value)) return Math.fround(doubleOf(value)) + 0;
  if (value.kind === Kind.Boolean) return String(value.truth);
  if (value.kind === Kind.TripleTerm) {
    const [subject, predicate, object] = tripleTermParts(value.term);
    return `${subject} ${predicate} ${equalityKey(valueOf(object))}`;
  }
  return value.kind === Kind.Temporal ? temporalKey(value.temporal) : termOf(value);
}

/** The partial order behind `<`. */
export function compareValues(a: Value, b: Value): number | undefined {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (a.kind === Kind.String && b.kind === Kind.String) return compareCodePoints(a.text, b.text);
  if (a.kind === Kind.Boolean && b.kind === Kind.Boolean) return Number(a.truth) - Number(b.truth);
  if (a.kind === Kind.Temporal && b.kind === Kind.Temporal) {
    return compareTemporals(a.temporal, b.temporal);
  }
  return undefined;
}

/** By exact value, with NaN first. Promotion rounds, so an order built on it is not transitive. */
function orderNumbers(a: NumericValue, b: NumericValue): number {
  if (isExact(a) && isExact(b)) return compareNumbers(a, b);
  const left = doubleOf(a);
  const right = doubleOf(b);
  if (left < right) return -1;
  if (left > right) return 1;
  if (left !== right) return Number(Number.isNaN(right)) - Number(Number.isNaN(left));
  if (isExact(b)) return 0 - orderNumbers(b, a);
  if (!isExact(a)) return 0;
  if (!Number.isFinite(right)) return -Math.sign(right);
  return compareDecimals(decimalOf(a), exactDecimal(right));
}

function rankOf(value: Value | undefined): number {
  if (!value) return Kind.Unbound;
  return isNumericKind(value.kind) ? Kind.Integer : value.kind;
}

/** By subject, then predicate, then object. */
function orderTripleTerms(a: Term, b: Term): number {
  const [left, right] = [tripleTermParts(a), tripleTermParts(b)];
  const at = left.findIndex((part, i) => part !== right[i]);
  return at < 0 ? 0 : orderValues(valueOf(left[at]), valueOf(right[at]));
}

/** The total order of ORDER BY, MIN and MAX: by `Kind`, with all numbers together, then by value. */
export function orderValues(a: Value | undefined, b: Value | undefined): number {
  const byRank = rankOf(a) - rankOf(b);
  if (byRank !== 0 || !a || !b) return byRank;
  if (isNumeric(a) && isNumeric(b)) return orderNumbers(a, b);
  if (a.kind === Kind.Temporal && b.kind === Kind.Temporal) {
    return orderTemporals(a.temporal, b.temporal);
  }
  if (a.kind === Kind.TripleTerm && b.kind === Kind.TripleTerm)
    return orderTripleTerms(a.term, b.term);
  return (
    compareValues(a, b) ??
    (compareCodePoints(lexicalForm(a) ?? '', lexicalForm(b) ?? '') ||
      compareCodePoints(termOf(a), termOf(b)))
  );
}

function negation(truth: boolean | undefined): Value | undefined {
  return truth === undefined ? undefined : booleanValue(!truth);
}

function relation(holds: (order: number) => boolean): SparqlFunction {
  return binary((a, b) => {
    const order = compareValues(a, b);
    return order === undefined ? undefined : booleanValue(holds(order));
  });
}

export const comparisonFunctions: FunctionTable = {
  '!': unary((value) => negation(effectiveBoolean(value))),
  '=': binary((a, b) => {
    const truth = equals(a, b);
    return truth === undefined ? undefined : booleanValue(truth);
  }),
  '!=': binary((a, b) => negation(equals(a, b))),
  '<': relation((order) => order < 0),
  '>': relation((order) => order > 0),
  '<=': relation((order) => order <= 0),
  '>=': relation((order) => order >= 0),
  sameterm: binary((a, b) => booleanValue(a.kind === b.kind && termOf(a) === termOf(b))),
};
