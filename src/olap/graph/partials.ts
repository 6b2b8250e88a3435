/**
 * The arithmetic of aggregates that are computed in steps. Integers and decimals stay exact, and no
 * result depends on the order of the values.
 */
import { Kind } from '../../rdf/kind.js';
import {
  doubleOf,
  floatingValue,
  integerValue,
  termOf,
  type NumericValue,
  type Value,
} from '../../rdf/value.js';
import { add, divide, multiply } from '../../sparql/functions/arithmetic.js';
import { compareCodePoints } from '../../sparql/functions/code-points.js';
import { orderValues } from '../../sparql/functions/compare.js';
import { isExact } from '../../sparql/functions/promotion.js';
import { checkBudget } from '../../runtime/budget.js';
import type { MeasureFunction } from '../definition/schema.js';

/** What a function needs to remember of one value or more, so that others can be added. */
export interface PartialResult {
  count: number;
  /** The sum for `sum`, `avg` and `stddev`, and the extreme for `min` and `max`. */
  value?: Value;
  /**
   * For `stddev`. Beside an exact sum, the sum of the squares. Beside a floating one, the sum of the
   * squared distances from the mean, which loses no digits to cancellation.
   */
  squares?: Value;
}

/**
 * Whether results can be combined. The other functions need all values together: their partial result
 * is only a count, and gives no result.
 */
export const canCombine = (name: MeasureFunction): boolean =>
  name !== 'median' && name !== 'count-distinct';

/** Whether the function takes only numbers. Callers see to it that it gets nothing else. */
export const needsNumbers = (name: MeasureFunction): boolean =>
  name === 'sum' || name === 'avg' || name === 'median' || name === 'stddev';

/** The order of ORDER BY, with terms of equal value in the order of their text. */
export const compareValues = (a: Value, b: Value): number =>
  orderValues(a, b) || compareCodePoints(termOf(a), termOf(b));

export function partialOfValue(name: MeasureFunction, value: Value): PartialResult {
  if (name === 'count' || !canCombine(name)) return { count: 1 };
  if (name !== 'stddev') return { count: 1, value };
  return { count: 1, value, squares: isExact(value) ? multiply(value, value) : double(0) };
}

/** Of at least one partial result. */
export function combinePartials(name: MeasureFunction, partials: PartialResult[]): PartialResult {
  const count = partials.reduce((sum, partial) => sum + partial.count, 0);
  if (name === 'count' || !canCombine(name)) return { count };
  const values = partials.map(({ value }) => value!);
  if (name === 'min' || name === 'max') {
    const sign = name === 'min' ? -1 : 1;
    return { count, value: values.reduce((a, b) => (sign * compareValues(b, a) > 0 ? b : a)) };
  }
  const value = sumOf(values);
  if (name !== 'stddev') return { count, value };
  if (isExact(value)) return { count, value, squares: sumOf(partials.map((one) => one.squares!)) };
  // Chan, Golub and LeVeque's formula: the spread within the parts, and that between them.
  const mean = numberOf(value) / count;
  const spreads = partials.map((one) => {
    const distance = numberOf(one.value) / one.count - mean;
    return double(spreadOf(one) + one.count * distance * distance);
  });
  return { count, value, squares: sumOf(spreads) };
}

/** Undefined for the `stddev` of one value, and where the function cannot be combined. */
export function resultOf(name: MeasureFunction, partial: PartialResult): Value | undefined {
  const { count, value } = partial;
  if (name === 'count') return integerValue(count);
  if (name === 'avg') return divide(value!, integerValue(count));
  if (name !== 'stddev') return value;
  return count > 1 ? double(Math.sqrt(spreadOf(partial) / (count - 1))) : undefined;
}

/** Of at least one number: the one in the middle, or the average of the two there. */
export function medianOf(numbers: Value[]): Value {
  const sorted = numbers.toSorted(compareValues);
  const middle = sorted.length >>> 1;
  if (sorted.length % 2 === 1) return sorted[middle];
  return divide(add(sorted[middle - 1], sorted[middle])!, integerValue(2))!;
}

/** Floating-point addition is not associative, so it is done in ascending order. */
function sumOf(numbers: Value[]): Value {
  let sum: Value = integerValue(0);
  for (const number of numbers.every(isExact) ? numbers : numbers.toSorted(compareValues)) {
    checkBudget();
    sum = add(sum, number)!;
  }
  return sum;
}

/** The sum of the squared distances from the mean. */
function spreadOf({ count, value, squares }: PartialResult): number {
  if (!isExact(value!)) return numberOf(squares);
  const square = multiply(value, multiply(value, integerValue(-1))!)!;
  return numberOf(add(multiply(squares!, integerValue(count))!, square)) / count;
}

const numberOf = (number: Value | undefined): number => doubleOf(number as NumericValue);
const double = (number: number): Value => floatingValue(Kind.Double, number);
