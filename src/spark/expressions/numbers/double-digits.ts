/**
 * The decimal digits of a finite double. Java prints digits that identify it, but before version 19
 * not always the fewest or the nearest, so here they are only the starting point.
 */
import { Kind } from '../../../rdf/kind.js';
import type { Sql } from '../../sql/text.js';
import { inPrecision, parseDouble, scaleOfNumeral, unitsOfNumeral, wide } from './numbers.js';
import { bind, choose, fold, struct } from '../syntax.js';

export const isFiniteSql = (double: Sql): Sql => `abs(${double}) < double('Infinity')`;

/** Below this, a double is a BIGINT times a power of two that is one too. */
export const isWithinIntegers = (double: Sql): Sql => `abs(${double}) < 1e35D`;

/** The exact value of a double that `isWithinIntegers`, without its fraction. */
export function wholeOfDouble(double: Sql): Sql {
  const factor = `pow(2, greatest(0, floor(log2(abs(${double}))) - 56))`;
  const whole = (value: Sql) => wide(`try_cast(${value} AS BIGINT)`);
  return `try_multiply(${whole(`${double} / ${factor}`)}, ${whole(factor)})`;
}

/** A struct of `units` and a `scale` that may be negative. Exact for large whole numbers. */
export function printedDecimal(double: Sql): Sql {
  const isLarge = `abs(${double}) > 1e15D AND ${double} = rint(${double}) AND ${isWithinIntegers(double)}`;
  const numeral = `IF(${isLarge}, string(${wholeOfDouble(double)}), string(${double}))`;
  return bind(`split(concat(${numeral}, 'E0'), 'E')`, (parts) =>
    struct({
      units: unitsOfNumeral(`${parts}[0]`),
      scale: `${scaleOfNumeral(`${parts}[0]`)} - try_cast(${parts}[1] AS INT)`,
    }),
  );
}

/**
 * The fewest `digits` that identify a float or double other than zero, and the `exponent` of the
 * first. Lengths are tried in turn, from as many digits as a normal number of the type always keeps.
 */
export function shortestDigits(number: Sql): Sql {
  const [kind, size] = [`${number}.kind`, `abs(${number}.value)`];
  const isFloat = `${kind} = ${Kind.Float}`;
  const fewest = `IF(${size} < IF(${isFloat}, 1e-37D, 1e-307D), 1, IF(${isFloat}, 6, 15))`;
  const none = 'CAST(NULL AS STRUCT<digits: STRING, exponent: INT>)';
  return bind(printedDecimal(size), (printed) =>
    fold(`sequence(${fewest}, 17)`, none, (found, length) => {
      const units = `${printed}.units`;
      const head = `bigint(rpad(${units}, ${length}, '0'))`;
      const power = `length(${units}) - ${length} - ${printed}.scale`;
      const attempt = (digits: Sql, condition = 'true'): [Sql, Sql] => [
        `${condition} AND ${inPrecision(kind, parseDouble(`concat(${digits}, 'E', ${power})`))} = ${size}`,
        struct({ digits: `rtrim('0', ${digits})`, exponent: `length(${digits}) - 1 + ${power}` }),
      ];
      return choose([
        [`${found} IS NOT NULL`, found],
        attempt(`string(${head} + int(substr(${units}, ${length} + 1, 1) >= '5'))`),
        // More rounds to a power of two from above than from below, so the nearest may not be the one.
        attempt(`string(${head} + 1)`, `NOT ${isFloat}`),
      ]);
    }),
  );
}
