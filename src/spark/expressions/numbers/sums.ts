/** The sum of a group's terms, as a number of `numbers.ts`. NULL unless all of them are numbers. */
import { Kind } from '../../../rdf/kind.js';
import { xsd } from '../../../rdf/vocabulary.js';
import type { Sql } from '../../sql/text.js';
import { add, exactSum } from './arithmetic.js';
import {
  doubleOf,
  doubleOfTerm,
  exactNumber,
  floatingNumber,
  isNumberSql,
  kindOfNumber,
  NUMBER_TYPE,
  readNumber,
  toFloat,
  unitsOfNumeral,
  unlessTooLong,
  wide,
} from './numbers.js';
import { bind, bindAll, choose, fold, refuse, rewrite, when } from '../syntax.js';
import { hasDatatype, simpleLexical } from '../term-parts.js';

/** Fractions of this many places leave room in a DECIMAL(38) for the sum of a billion, at least. */
const PLACES = 28;
const NOT_A_NUMBER = Kind.Double + 1;

/** What Spark's own aggregates gather. The whole parts and the fractions are summed apart. */
function totals(term: Sql): Sql[] {
  const numeral = simpleLexical(term);
  const is = (datatype: string) => hasDatatype(term, datatype);
  const isExact = `NOT (${is(xsd.double)} OR ${is(xsd.float)})`;
  const whole = `substring_index(${numeral}, '.', 1)`;
  const fraction = rewrite(numeral, String.raw`^([+-]?)\d*\.?`, '$1\\0.');
  const places = `length(rtrim('0', substring_index(${fraction}, '.', -1)))`;
  // A numeral such as `.5` has no whole part.
  const hasWhole = `${isExact} AND ${whole} NOT IN ('', '+', '-')`;
  return [
    `max(IF(${isNumberSql(term)}, ${kindOfNumber(term)}, ${NOT_A_NUMBER}))`,
    `try_sum(IF(${hasWhole}, ${wide(whole)}, 0))`,
    `max(${when(isExact, `length(ltrim('+-0', ${whole}))`)})`,
    `sum(${when(is(xsd.decimal), `try_cast(${fraction} AS DECIMAL(${PLACES + 1}, ${PLACES}))`)})`,
    `max(${when(is(xsd.decimal), places)})`,
    `sum(${when(is(xsd.float), doubleOfTerm(term))})`,
    `sum(${when(is(xsd.double), `try_cast(${numeral} AS DOUBLE)`)})`,
  ];
}

export function sumOfAll(term: Sql): Sql {
  return bindAll(totals(term), ([kind, whole, digits, fraction, places, floats, doubles]) => {
    const wholes = exactNumber(
      Kind.Integer,
      unlessTooLong(`IF(${digits} > 38, NULL, ${whole})`),
      0,
    );
    const padded = `format_number(${fraction}, '0.${'0'.repeat(PLACES)}')`;
    const units = `substr(${padded}, 1, length(${padded}) - ${PLACES} + ${places})`;
    const fractions = exactNumber(Kind.Decimal, unitsOfNumeral(units), places);
    const exact = choose(
      [
        [`${places} IS NULL`, wholes],
        [`${places} > ${PLACES}`, refuse(`a sum of decimals with more than ${PLACES} places`)],
      ],
      bindAll([wholes, fractions], ([a, b]) => exactSum(a, b)),
    );
    const total = bind(exact, (number) => {
      const double = doubleOf(number);
      const narrow = `coalesce(${toFloat(`${toFloat(double)} + ${floats}`)}, ${double})`;
      const floating = floatingNumber(kind, `${narrow} + coalesce(${doubles}, 0D)`);
      return `IF(${kind} < ${Kind.Float}, ${number}, ${floating})`;
    });
    return choose([
      [`${kind} IS NULL`, exactNumber(Kind.Integer, '0', 0)],
      [`${kind} < ${NOT_A_NUMBER}`, total],
    ]);
  });
}

/** `terms` is an array. DISTINCT tells terms apart, not values, so Spark's own would not do. */
export function sumOfArray(terms: Sql): Sql {
  const zero = `CAST(${exactNumber(Kind.Integer, '0', 0)} AS ${NUMBER_TYPE})`;
  return fold(terms, zero, (sum, term) => add(sum, readNumber(term)));
}
