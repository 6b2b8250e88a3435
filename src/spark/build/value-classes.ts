/**
 * Numbers and times may differ in every fact. These give one text to values that get the same members
 * and warnings, so that only one of them need be placed. A value in doubt is a class of its own.
 */
import { UNKNOWN_KEY } from '../../olap/definition/keys.js';
import { doubleOfTerm, isNumberSql } from '../expressions/numbers/numbers.js';
import { bind, choose, doubleSql, matches, rewrite } from '../expressions/syntax.js';
import { isLiteralSql, isStringSql } from '../expressions/term-parts.js';
import { text, type Sql } from '../sql/text.js';

const TIME = String.raw`^("\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3])):([0-5]\d)(?::[0-5]\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?"`;
/** Since 2012, all zones have their offsets, and change them, at quarters of an hour. */
const IN_QUARTERS = String.raw`^"(201[2-9]|20[2-9]\d)-[^"]*(Z|[+-]\d\d:(00|15|30|45))"`;
const WITH_OFFSET = String.raw`^"[^"]*(Z|[+-]\d\d:\d\d)"`;
/** Relative. A float may be this far from the bound that it reaches. */
const NEAR = 1e-6;

const isKnown = (value: Sql) => `${value} <> ${text(UNKNOWN_KEY)}`;

export const dateClass = (timezone: string | undefined) => (value: Sql) => {
  const minute = `int(regexp_extract(${value}, ${text(TIME)}, 2))`;
  const isMoved = timezone !== undefined;
  const part = choose(
    [
      isMoved && [matches(value, IN_QUARTERS), `string(${minute} DIV 15 * 15)`],
      isMoved && [matches(value, WITH_OFFSET), `concat('at ', ${minute})`],
    ],
    "''",
  );
  const isNoDate = `${isLiteralSql(value)} AND NOT ${matches(value, String.raw`^"\d{4}[-Z+"]`)}`;
  return choose(
    [
      [matches(value, TIME), `concat(${part}, ${rewrite(value, TIME, '$1$3')})`],
      [`${isNoDate} AND ${isKnown(value)}`, "'other'"],
    ],
    value,
  );
};

export const binClass = (bins: number[]) => (value: Sql) => {
  const bin = bind(doubleOfTerm(value), (number) =>
    choose([
      [`isnan(${number})`, 'NULL'],
      ...bins.flatMap((bound, i): [Sql, Sql][] => {
        const margin = Math.max(NEAR * Math.abs(bound), 1e-37);
        return [
          [`${number} < ${doubleSql(bound - margin)}`, `'${i}'`],
          [`${number} <= ${doubleSql(bound + margin)}`, 'NULL'],
        ];
      }),
      [`${number} IS NOT NULL`, `'${bins.length}'`],
    ]),
  );
  const isNoNumber = `(${isStringSql(value)} OR NOT ${isLiteralSql(value)}) AND ${isKnown(value)}`;
  return `coalesce(${choose([
    [isNumberSql(value), bin],
    [isNoNumber, "'other'"],
  ])}, ${value})`;
};
