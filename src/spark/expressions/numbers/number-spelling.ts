/** Numbers as text, spelled as the embedded engine spells them. */
import { Kind } from '../../../rdf/kind.js';
import { XSD } from '../../../rdf/vocabulary.js';
import { type Sql, text } from '../../sql/text.js';
import { isFiniteSql, shortestDigits } from './double-digits.js';
import { exactNumber, fractionOf, isExactSql, isNegative, wholeDigitsOf } from './numbers.js';
import { bind, choose, rewrite } from '../syntax.js';

const signOf = (number: Sql): Sql => `IF(${number}.value < 0, '-', '')`;

/** The shortest decimal that identifies a finite float or double. */
export function shortestDecimal(number: Sql): Sql {
  const decimal = bind(shortestDigits(number), (shortest) => {
    const scale = `length(${shortest}.digits) - 1 - ${shortest}.exponent`;
    const units = `concat(${signOf(number)}, ${shortest}.digits, repeat('0', -(${scale})))`;
    return exactNumber(Kind.Decimal, units, `greatest(${scale}, 0)`);
  });
  return `IF(${number}.value = 0, ${exactNumber(Kind.Decimal, '0', 0)}, ${decimal})`;
}

/** Such as `1.0E0` or `-2.5E-3`. */
export function floatingForm(number: Sql): Sql {
  const value = `${number}.value`;
  const form = bind(shortestDigits(number), (shortest) => {
    const [first, rest] = [`substr(${shortest}.digits, 1, 1)`, `substr(${shortest}.digits, 2)`];
    const mantissa = `${first}, '.', IF(${rest} = '', '0', ${rest})`;
    return `concat(${signOf(number)}, ${mantissa}, 'E', ${shortest}.exponent)`;
  });
  return choose(
    [
      [`${value} = 0`, `concat(${value}, 'E0')`],
      [isFiniteSql(value), form],
    ],
    `replace(string(${value}), 'Infinity', 'INF')`,
  );
}

/** Always with a point, which may be the last character. */
const pointed = (number: Sql): Sql =>
  `concat(IF(${isNegative(number)}, '-', ''), ${wholeDigitsOf(number)}, '.', ${fractionOf(number)})`;

/** Of an exact number: a whole one has no point. */
export const shortForm = (number: Sql): Sql => `rtrim('.', ${pointed(number)})`;

/** How a whole decimal is written: as `2.0`, or as `2`. */
export type Spelling = 'canonical' | 'short';

export function numberForm(number: Sql, spelling: Spelling): Sql {
  const decimal =
    spelling === 'short' ? shortForm(number) : rewrite(pointed(number), String.raw`\.$`, '.0');
  return choose([
    [`${number}.kind = ${Kind.Integer}`, `${number}.units`],
    [isExactSql(number), decimal],
    [`${number} IS NOT NULL`, floatingForm(number)],
  ]);
}

export function numberTerm(number: Sql, spelling: Spelling = 'canonical'): Sql {
  const name = `array('integer', 'decimal', 'float', 'double')[${number}.kind - ${Kind.Integer}]`;
  return `concat('"', ${numberForm(number, spelling)}, ${text(`"^^<${XSD}`)}, ${name}, '>')`;
}
