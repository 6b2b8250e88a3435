/** The arithmetic of `olap/graph/partials.ts` in SQL. No result depends on how the values are distributed to executors. */
import type { MeasureFunction } from '../../../olap/definition/schema.js';
import { Kind } from '../../../rdf/kind.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { aggregateSql } from '../../expressions/aggregates.js';
import {
  add,
  divide,
  exactDifference,
  exactProduct,
} from '../../expressions/numbers/arithmetic.js';
import { numberTerm, shortForm } from '../../expressions/numbers/number-spelling.js';
import {
  doubleOf,
  doubleOfTerm,
  exactNumber,
  floatingNumber,
  readNumber,
} from '../../expressions/numbers/numbers.js';
import { orderKey } from '../../expressions/order.js';
import { sumOfAll, sumOfArray } from '../../expressions/numbers/sums.js';
import {
  bind,
  bindAll,
  fold,
  lambda,
  NO_STRING,
  rewrite,
  struct,
  when,
} from '../../expressions/syntax.js';
import { hasDatatype, typedTerm } from '../../expressions/term-parts.js';
import type { Sql } from '../../sql/text.js';

const termOf = (number: Sql): Sql => bind(number, numberTerm);
const whole = (count: Sql): Sql => exactNumber(Kind.Integer, count, 0);
const doubleTerm = (double: Sql): Sql => termOf(floatingNumber(Kind.Double, double));
const isFloating = (term: Sql): Sql =>
  `(${hasDatatype(term, xsd.double)} OR ${hasDatatype(term, xsd.float)})`;

const exactSquare = (term: Sql): Sql => bind(readNumber(term), (x) => exactProduct(x, x));

/** Spark takes long to plan `numberTerm`, most of which spells floating-point numbers. */
const exactTerm = (number: Sql): Sql =>
  bind(number, (x) => {
    const decimal = typedTerm(rewrite(shortForm(x), String.raw`^-?\d+$`, '$0.0'), xsd.decimal);
    return `IF(${x}.kind = ${Kind.Integer}, ${typedTerm(`${x}.units`, xsd.integer)}, ${decimal})`;
  });

/** The `squares` of a value that stands alone. */
export const squareOf = (term: Sql): Sql =>
  `IF(${isFloating(term)}, ${typedTerm("'0.0E0'", xsd.double)}, ${exactTerm(exactSquare(term))})`;

/**
 * Combines the rows of a relation that agree in `keys`. It and the result have the columns `n`, `value`
 * and `squares` of a partial result. A `median` or `count-distinct` gives its result as the `value`.
 */
export function combined(name: MeasureFunction, partials: Sql, keys: Sql, others = ''): Sql {
  const select = (value: Sql, more = `${NO_STRING} AS squares`, from = partials) =>
    `(SELECT ${keys}, ${others} sum(n) AS n, ${value} AS value, ${more} FROM ${from} GROUP BY ${keys})`;
  switch (name) {
    case 'count':
      return select(NO_STRING);
    case 'count-distinct':
      return select(typedTerm('size(collect_set(value))', xsd.integer));
    case 'min':
    case 'max':
      return select(aggregateSql({ name, distinct: false }, 'value'));
    case 'median':
      return select(bind(ascending('value'), middle));
    case 'sum':
    case 'avg':
      return select(sum('value'));
    case 'stddev': {
      const parts = `sort_array(collect_list(${struct({ n: 'n', mean: `${doubleOfTerm('value')} / n`, spread: 'spread' })})) AS parts,
        ${exactTerm(sumOfAll('squares'))} AS exact`;
      const summed = select(
        sum('value'),
        parts,
        `(SELECT *, ${spreadOfRow()} AS spread FROM ${partials})`,
      );
      const spread = fold(
        'parts',
        '0D',
        (total, part) => `${total} + (${part}.spread + ${part}.n * pow(${part}.mean - mean, 2))`,
      );
      return `(SELECT * EXCEPT (parts, exact, mean), IF(${isFloating('value')}, ${doubleTerm(spread)}, exact) AS squares
        FROM (SELECT *, ${doubleOfTerm('value')} / n AS mean FROM ${summed}))`;
    }
  }
}

/** Of a row that `combined` gives. NULL if there is none. */
export function resultOf(name: MeasureFunction): Sql {
  if (name === 'count') return typedTerm('n', xsd.integer);
  if (name === 'avg') return termOf(divide(readNumber('value'), whole('n')));
  return name === 'stddev'
    ? when('n > 1', doubleTerm(`sqrt(try_divide(${spreadOfRow()}, n - 1))`))
    : 'value';
}

/** The sum of the squared distances from the mean, as a double. */
function spreadOfRow(): Sql {
  const scaled = bindAll([readNumber('squares'), whole('n')], ([a, b]) => exactProduct(a, b));
  const difference = bindAll([scaled, exactSquare('value')], ([a, b]) => exactDifference(a, b));
  const exact = bind(difference, doubleOf);
  return `IF(${isFloating('value')}, ${doubleOfTerm('squares')}, IF(n = 1, 0D, ${exact} / n))`;
}

function ascending(term: Sql): Sql {
  const keyed = lambda((each) => struct({ position: orderKey(each), term: each }));
  return `sort_array(transform(collect_list(${term}), ${keyed})).term`;
}

/** Floating-point addition is not associative, so it is done in ascending order. */
function sum(number: Sql): Sql {
  return termOf(
    `IF(bool_or(${isFloating(number)}), ${sumOfArray(ascending(number))}, ${sumOfAll(number)})`,
  );
}

function middle(terms: Sql): Sql {
  const [lower, upper] = [`size(${terms}) - 1`, `size(${terms})`].map(
    (end) => `get(${terms}, int((${end}) DIV 2))`,
  );
  const mean = divide(add(readNumber(lower), readNumber(upper)), whole('2'));
  return `IF(size(${terms}) % 2 = 1, ${upper}, ${termOf(mean)})`;
}
