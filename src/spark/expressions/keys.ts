/**
 * Comparing, sorting and joining by value all start from a term's key, which is a struct:
 *
 *     rank    the kind of term, with all numbers together and each type of date on its own
 *     number  a DOUBLE: the nearest to a number, a moment's whole seconds, a duration's months
 *     rest    a STRING that orders what `number` leaves tied
 *     detail  what else its user needs
 *
 * The first three fields, in turn, give the order of ORDER BY.
 */
import { trimZeros } from '../../rdf/decimal.js';
import { DURATION_TYPES } from '../../rdf/duration.js';
import { Kind } from '../../rdf/kind.js';
import { MOMENT_TYPES, type MomentType } from '../../rdf/moment.js';
import { doubleOf as doubleOfValue, isMoment, isNumeric, type Value } from '../../rdf/value.js';
import { decimalOf, isExact } from '../../sparql/functions/promotion.js';
import { type Sql, text } from '../sql/text.js';
import { isTrueTerm } from './conversions.js';
import { readDuration } from './time/durations.js';
import { instantOf, readMoment } from './time/moments.js';
import { doubleOf, doubleOfTerm, kindOfNumber, scaleOfNumeral } from './numbers/numbers.js';
import { bind, type Case, doubleSql, matches, struct, when } from './syntax.js';
import { BOOLEAN_TERMS, DURATION_TERMS, MOMENT_TERMS, NUMBER_TERMS } from './term-forms.js';
import { simpleLexical } from './term-parts.js';

/** Temporal values sort by the name of their type, with the three types of duration as one. */
const TEMPORALS = [...MOMENT_TYPES, DURATION_TYPES[0]].sort();

export const temporalRank = (type: MomentType | 'duration'): number =>
  Kind.Temporal + TEMPORALS.indexOf(type);

export const NUMBER_RANK = Kind.Temporal + TEMPORALS.length;

export interface Key {
  rank: Sql | number;
  number: Sql;
  rest: Sql;
  /** A number's kind, or 1 for a moment with a time zone. */
  detail: Sql | number;
}

export const keyStruct = ({ rank, number, rest, detail }: Key): Sql =>
  struct({ rank, number, rest, detail });

/** Keeps the position of any first digit positive, and ten digits long. */
const POSITION_BIAS = 5_000_000_000;

/**
 * Text that sorts as exact numbers do, at any length: the sign, the position of the first digit,
 * and the digits. Below zero they are complemented, and closed by a character above any digit.
 * `numeral` has a sign and digits, of which `scale` follow the point, be that written or not.
 */
export function sortableDigits(numeral: Sql, scale: Sql): Sql {
  const digits = `ltrim('+-0', replace(${numeral}, '.', ''))`;
  const size = `concat(${POSITION_BIAS} + length(${digits}) - (${scale}), rtrim('0', ${digits}))`;
  const below = `concat('n', translate(${size}, '0123456789', '9876543210'), '~')`;
  return `CASE WHEN ${digits} = '' THEN 'o' WHEN startswith(${numeral}, '-') THEN ${below} ELSE concat('p', ${size}) END`;
}

/** `rest` means nothing for a float or a double, in this key and in those of terms. */
export const numberKey = (number: Sql): Sql =>
  when(
    `${number} IS NOT NULL`,
    keyStruct({
      rank: NUMBER_RANK,
      number: doubleOf(number),
      rest: sortableDigits(`${number}.units`, `${number}.scale`),
      detail: `${number}.kind`,
    }),
  );

function keyOfNumberTerm(term: Sql): Key {
  const rest = bind(simpleLexical(term), (n) => sortableDigits(n, scaleOfNumeral(n)));
  return { rank: NUMBER_RANK, number: doubleOfTerm(term), rest, detail: kindOfNumber(term) };
}

function momentKey(moment: Sql): Key {
  const types = TEMPORALS.map((type) => `'${type}'`).join(', ');
  return {
    rank: `${Kind.Temporal - 1} + int(array_position(array(${types}), ${moment}.type))`,
    number: `double(${instantOf(moment)})`,
    rest: `${moment}.fraction`,
    detail: `int(${moment}.zone <> '')`,
  };
}

function durationKey(duration: Sql): Key {
  const sign = `IF(${duration}.negative, '-', '')`;
  const seconds = `concat(${sign}, ${duration}.seconds, ${duration}.fraction)`;
  return {
    rank: temporalRank('duration'),
    number: `double(IF(${duration}.negative, -${duration}.months, ${duration}.months))`,
    rest: bind(seconds, (numeral) => sortableDigits(numeral, `length(${duration}.fraction)`)),
    detail: 0,
  };
}

export const booleanKey = (truth: Sql): Key => ({
  rank: Kind.Boolean,
  number: `double(${truth})`,
  rest: "''",
  detail: 0,
});

/** The families in which different terms may be equal, and the terms of each. */
const FAMILY_TERMS = {
  number: NUMBER_TERMS,
  moment: MOMENT_TERMS,
  duration: DURATION_TERMS,
  boolean: BOOLEAN_TERMS,
};

export type ValueFamily = keyof typeof FAMILY_TERMS;

export const VALUE_FAMILIES = Object.keys(FAMILY_TERMS) as ValueFamily[];

const KEY_READERS: Record<ValueFamily, (term: Sql, use: (key: Key) => Sql) => Sql> = {
  number: (term, use) => use(keyOfNumberTerm(term)),
  moment: (term, use) => bind(readMoment(term), (moment) => use(momentKey(moment))),
  duration: (term, use) => bind(readDuration(term), (duration) => use(durationKey(duration))),
  boolean: (term, use) => use(booleanKey(isTrueTerm(term))),
};

/** For each of the families, how to tell its terms, and what `use` makes of their keys. */
export function valueCases(
  term: Sql,
  families: ValueFamily[],
  use: (key: Key, family: ValueFamily) => Sql,
): Case[] {
  return families.map((family) => [
    matches(term, FAMILY_TERMS[family]),
    KEY_READERS[family](term, (key) => use(key, family)),
  ]);
}

/** Undefined unless the value is of one of `VALUE_FAMILIES`. */
export function constantKey(value: Value): Key | undefined {
  if (value.kind === Kind.Boolean) return booleanKey(String(value.truth));
  if (isNumeric(value)) {
    const { units, scale } = isExact(value) ? decimalOf(value) : { units: 0n, scale: 0 };
    const rest = sortableConstant(units, scale);
    return { rank: NUMBER_RANK, number: doubleSql(doubleOfValue(value)), rest, detail: value.kind };
  }
  if (value.kind !== Kind.Temporal) return undefined;
  const { temporal } = value;
  if (isMoment(temporal)) {
    const [rank, number] = [temporalRank(temporal.type), doubleSql(Number(temporal.instant))];
    const detail = Number(temporal.offset !== undefined);
    return { rank, number, rest: text(temporal.fraction), detail };
  }
  const rest = sortableConstant(temporal.seconds.units, temporal.seconds.scale);
  const number = doubleSql(Number(temporal.months));
  return { rank: temporalRank('duration'), number, rest, detail: 0 };
}

/** What `sortableDigits` gives. */
function sortableConstant(units: bigint, scale: number): Sql {
  if (units === 0n) return "'o'";
  const digits = String(units < 0n ? -units : units);
  const size = `${POSITION_BIAS + digits.length - scale}${trimZeros(digits)}`;
  return units > 0n ? `'p${size}'` : `'n${size.replace(/\d/g, (d) => String(9 - Number(d)))}~'`;
}
