/** The quotient of exact numbers, with the very digits of `divideDecimals`. */
import { QUOTIENT_DIGITS } from '../../../rdf/decimal.js';
import { Kind } from '../../../rdf/kind.js';
import type { Sql } from '../../sql/text.js';
import { digitsOf, exactNumber, isNegative, TOO_MANY_DIGITS, wide } from './numbers.js';
import { bind, bindAll, choose, fold, rewrite, struct } from '../syntax.js';

const magnitude = (number: Sql): Sql => `(length(${digitsOf(number)}) - ${number}.scale)`;

/**
 * Long division, as many digits at a time as fit: behind the remainder in a DECIMAL(38), and as a
 * quotient in a BIGINT. Gives the quotient's `digits`, with a leading zero, and the `rest`.
 */
function longDivision(dividend: Sql, divisor: Sql): Sql {
  const pattern = `concat('.{1,', greatest(1, least(18, 38 - length(${divisor}))), '}')`;
  const start = `CAST(struct('0', '0') AS STRUCT<digits: STRING, rest: STRING>)`;
  return fold(`regexp_extract_all(${dividend}, ${pattern}, 0)`, start, (state, chunk) => {
    const part = wide(`concat(${state}.rest, ${chunk})`);
    const digits = `lpad(string(${part} div ${wide(divisor)}), length(${chunk}), '0')`;
    return struct({
      digits: `concat(${state}.digits, ${digits})`,
      rest: `string(${part} % ${wide(divisor)})`,
    });
  });
}

/** Adds one to digits that begin with a zero. */
function increment(digits: Sql): Sql {
  const head = `rtrim('9', ${digits})`;
  const raised = `chr(ascii(substr(${head}, -1)) + 1)`;
  return `rpad(concat(substr(${head}, 1, length(${head}) - 1), ${raised}), length(${digits}), '0')`;
}

/** Drops the zeros that end the fraction, which would soon make a product too long. */
function shortened(sign: Sql, digits: Sql, scale: Sql): Sql {
  const zeros = `least(${scale}, length(${digits}) - length(rtrim('0', ${digits})))`;
  const kept = rewrite(`substr(${digits}, 1, length(${digits}) - ${zeros})`, '^0+', '');
  return exactNumber(Kind.Decimal, `concat(${sign}, ${kept})`, `${scale} - ${zeros}`);
}

/** NULL for a zero divisor. */
export function exactQuotient(a: Sql, b: Sql): Sql {
  const divisor = digitsOf(b);
  const places = `greatest(${QUOTIENT_DIGITS}, ${a}.scale) + greatest(0, ${magnitude(b)} - ${magnitude(a)})`;
  const dividend = `concat(${digitsOf(a)}, repeat('0', ${places} + ${b}.scale - ${a}.scale))`;
  const rounded = bind(longDivision(dividend, divisor), (result) => {
    const isHalfOrMore = `${wide(`${result}.rest`)} * 2 >= ${wide(divisor)}`;
    return `IF(${isHalfOrMore}, ${increment(`${result}.digits`)}, ${result}.digits)`;
  });
  const sign = `IF(${isNegative(a)} = ${isNegative(b)}, '', '-')`;
  return choose(
    [
      [`${b}.units = '0'`, 'NULL'],
      [`${a}.units = '0'`, exactNumber(Kind.Decimal, '0', 0)],
      [`length(${divisor}) > 37`, TOO_MANY_DIGITS],
    ],
    bindAll([rounded, places], ([digits, scale]) => shortened(sign, digits, `(${scale})`)),
  );
}
