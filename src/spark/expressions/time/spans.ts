/**
 * A span is a duration to compute with: its `type`, and as `parts` its months and its seconds. Those
 * are exact numbers of `numbers.ts`, each with its own sign. The functions take any SQL.
 */
import { Kind } from '../../../rdf/kind.js';
import { XSD } from '../../../rdf/vocabulary.js';
import { type Sql, text } from '../../sql/text.js';
import { exactSum, negatedExact, roundedExact } from '../numbers/arithmetic.js';
import { exactQuotient } from '../numbers/division.js';
import {
  exactNumber,
  fractionOf,
  isNegative,
  unitsOfNumeral,
  wholeDigitsOf,
} from '../numbers/numbers.js';
import { bind, bindAll, choose, lambda, matches, refuse, struct, when } from '../syntax.js';
import { DURATION_TERMS } from '../term-forms.js';
import { durationForm, readDuration } from './durations.js';

export const ZERO = exactNumber(Kind.Decimal, '0', 0);

export const span = (type: Sql, months: Sql, seconds: Sql): Sql =>
  struct({ type, parts: `array(${months}, ${seconds})` });

export const monthsOf = (name: Sql): Sql => `${name}.parts[0]`;
export const secondsOf = (name: Sql): Sql => `${name}.parts[1]`;
export const isZero = (number: Sql): Sql => `${number}.units = '0'`;

/** The number with these digits before and after its point. `fraction` is repeated. */
export const pointedNumber = (whole: Sql, fraction: Sql): Sql =>
  exactNumber(Kind.Decimal, unitsOfNumeral(`concat(${whole}, ${fraction})`), `length(${fraction})`);

/** The local name of a typed literal's datatype. */
export const typeNameOf = (term: Sql): Sql => `rtrim('>', substring_index(${term}, '#', -1))`;

/** NULL unless the term, which is repeated, is a duration. */
export function readSpan(term: Sql): Sql {
  const read = bind(readDuration(term), (duration) => {
    const signed = (size: Sql) => `concat(IF(${duration}.negative, '-', ''), ${size})`;
    return span(
      typeNameOf(term),
      pointedNumber(signed(`${duration}.months`), "''"),
      pointedNumber(signed(`${duration}.seconds`), `${duration}.fraction`),
    );
  });
  return when(matches(term, DURATION_TERMS), read);
}

/** No literal can have months and seconds of opposite signs. */
export const hasOneSign = (name: Sql): Sql =>
  `(${isNegative(monthsOf(name))} = ${isNegative(secondsOf(name))} OR ${isZero(monthsOf(name))} OR ${isZero(secondsOf(name))})`;

/** Rounds the months. */
export const spanTerm = (given: Sql): Sql =>
  bind(given, (name) => when(hasOneSign(name), termOfSpan(name)));

function termOfSpan(name: Sql): Sql {
  const whole = (digits: Sql) =>
    `coalesce(try_cast(${digits} AS BIGINT), ${refuse('a duration of 19 digits or more')})`;
  const sizes = [`ltrim('-', ${roundedExact(monthsOf(name))})`, wholeDigitsOf(secondsOf(name))];
  const negative = `${isNegative(monthsOf(name))} OR ${isNegative(secondsOf(name))}`;
  const fraction = fractionOf(secondsOf(name));
  const form = bindAll(sizes.map(whole), ([months, seconds]) =>
    durationForm({ negative, months, seconds, fraction }, `${name}.type = 'yearMonthDuration'`),
  );
  return `concat('"', ${form}, ${text(`"^^<${XSD}`)}, ${name}.type, '>')`;
}

/** `change` is given a name for each part. */
export const mapSpan = (given: Sql, change: (part: Sql) => Sql): Sql =>
  bind(given, (name) =>
    when(
      `${name} IS NOT NULL`,
      struct({ type: `${name}.type`, parts: `transform(${name}.parts, ${lambda(change)})` }),
    ),
  );

export const negateSpan = (given: Sql): Sql => mapSpan(given, negatedExact);

/** `divisor` is an exact number other than zero, and is repeated. */
export const divideSpan = (given: Sql, divisor: Sql): Sql =>
  mapSpan(given, (part) => exactQuotient(part, divisor));

/** Of two spans, which are repeated. */
export const addSpans = (a: Sql, b: Sql): Sql =>
  struct({
    type: `IF(${a}.type = ${b}.type, ${a}.type, 'duration')`,
    parts: `zip_with(${a}.parts, ${b}.parts, (augend, addend) -> ${exactSum('augend', 'addend')})`,
  });

/** Of two spans, which are repeated. Months cannot be weighed against seconds. */
export function ratioOfSpans(a: Sql, b: Sql): Sql {
  const lack = (part: (name: Sql) => Sql) => `${isZero(part(a))} AND ${isZero(part(b))}`;
  const pair = (part: (name: Sql) => Sql) => `array(${part(a)}, ${part(b)})`;
  const parts = choose([
    [lack(monthsOf), pair(secondsOf)],
    [lack(secondsOf), pair(monthsOf)],
  ]);
  return bind(parts, (both) =>
    when(`${both} IS NOT NULL`, exactQuotient(`${both}[0]`, `${both}[1]`)),
  );
}
