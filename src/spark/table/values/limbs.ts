/**
 * Numbers that Spark adds up as plain BIGINTs, and yet at any length. An integer or a decimal is
 * Σ n_k × 10^(k × digits) × 10^-scale, with limbs so short that no sum of them overflows. Everyday
 * numbers have one. If any value is a float or a double, all are a DOUBLE in `n0`.
 */
import { Kind } from '../../../rdf/kind.js';
import { decimalValue, floatingValue, integerValue, type Value } from '../../../rdf/value.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { kindOfNumber, parseDouble, scaleOfNumeral } from '../../expressions/numbers/numbers.js';
import { simpleLexical } from '../../expressions/term-parts.js';
import type { Sql } from '../../sql/text.js';

export interface NumberProfile {
  kind: number;
  /** The most digits before the point, and after it. */
  whole: number;
  scale: number;
}

export interface Layout {
  kind: typeof Kind.Integer | typeof Kind.Decimal | typeof Kind.Double;
  scale: number;
  digits: number;
  limbs: number;
  /** Whether a sum of products of limbs fits a BIGINT too. */
  isShort: boolean;
}

const BIGINT_DIGITS = 18;
const MOST_DIGITS = 200;

const NUMERAL = simpleLexical('t');
const WHOLE = `ltrim('+-0', substring_index(${NUMERAL}, '.', 1))`;

/** The aggregates of a column `t` of numbers that make a `NumberProfile`. */
export const NUMBER_PROFILE: Sql = `coalesce(max(${kindOfNumber('t')}), ${Kind.Integer}) AS kind,
  coalesce(max(length(${WHOLE})), 0) AS whole, coalesce(max(${scaleOfNumeral(NUMERAL)}), 0) AS scale`;

/** No sum will have more than `count` numbers. */
export function layoutOf({ kind, whole, scale }: NumberProfile, count: number): Layout {
  if (kind > Kind.Decimal)
    return { kind: Kind.Double, scale: 0, digits: 0, limbs: 1, isShort: false };
  const [width, digits] = [Math.max(1, whole + scale), BIGINT_DIGITS - String(count).length];
  if (width > MOST_DIGITS) {
    const what = `a sum of numbers that span more than ${MOST_DIGITS} digits`;
    throw new QuadcubeError('unsupported', `On Spark, ${what} is not supported.`);
  }
  const [limbs, isShort] = [Math.ceil(width / digits), 2 * width <= digits];
  return { kind: kind as Layout['kind'], scale, digits, limbs, isShort };
}

/** The fields of the number `t`. A float means what it reads: 0.1, and not 0.100000001490116. */
export function limbsOf({ kind, scale, digits, limbs }: Layout): Record<string, Sql> {
  if (kind === Kind.Double) return { n0: parseDouble(NUMERAL) };
  const fraction = `rpad(right(${NUMERAL}, ${scaleOfNumeral(NUMERAL)}), ${scale}, '0')`;
  const units = `lpad(concat(${WHOLE}, ${fraction}), ${limbs * digits}, '0')`;
  const limb = (k: number) =>
    `IF(startswith(t, '"-'), -1, 1) * bigint(substr(${units}, ${(limbs - 1 - k) * digits + 1}, ${digits}))`;
  return Object.fromEntries(Array.from({ length: limbs }, (_, k) => [`n${k}`, limb(k)]));
}

/** What an aggregate gave. A whole number that may be long comes as text. */
export type Part = string | number | number[] | null;

/** The aggregate for the sum of one limb, or of a product of two. */
export const sumSql = ({ kind }: Layout, limb: Sql): Sql =>
  kind === Kind.Double ? `sum(${limb})` : `string(sum(${limb}))`;

/** Σ sums[k] × 10^(k × digits) */
export function unitsOf({ digits }: Layout, sums: Part[]): bigint {
  const base = 10n ** BigInt(digits);
  return sums.reduceRight((units: bigint, sum) => units * base + BigInt((sum as string) ?? 0), 0n);
}

export function sumOf(layout: Layout, sums: Part[]): Value {
  const { kind, scale } = layout;
  if (kind === Kind.Double) return floatingValue(kind, sums[0] as number);
  const units = unitsOf(layout, sums);
  return kind === Kind.Integer ? integerValue(units) : decimalValue({ units, scale });
}
