/**
 * Numbers that are added up as plain doubles, and yet without error. Each is split into limbs so
 * small that no sum of limbs is rounded:
 *
 *     integers, decimals   Σ limbs[k] × 10^(k × digits) × 10^-scale; one limb for everyday numbers
 *     doubles              limbs[0] + limbs[1]: a multiple of one power of two, and the tiny rest
 */
import { nearestDouble, parseDecimal, type Decimal } from '../../rdf/decimal.js';
import { Kind } from '../../rdf/kind.js';
import { literalParts } from '../../rdf/term.js';
import { decimalValue, floatingValue, integerValue, type Value } from '../../rdf/value.js';
import { powerOfTen, product } from '../../runtime/big-integers.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Coded } from './coded.js';
import { addUp, newNumbers, pickNumbers, type Pairs } from './tally.js';

interface Layout {
  kind: typeof Kind.Integer | typeof Kind.Decimal | typeof Kind.Double;
  scale: number;
  digits: number;
}

export class Sums {
  private constructor(
    private readonly layout: Layout,
    private readonly limbs: Float64Array[],
  ) {}

  /** One for each of `values.codes.ids`, all numbers. No sum will have more than `most` of them. */
  static of(values: Coded, most: number): Sums {
    const { terms, dictionary, codes } = values;
    const kind = terms.reduce((widest, id) => Math.max(widest, dictionary.kind(id)), Kind.Integer);
    const { layout, limbs } =
      kind > Kind.Decimal ? splitDoubles(values, most) : splitExactly(values, kind, most);
    return new Sums(
      layout,
      limbs.map((limb) => pickNumbers(limb, codes.ids)),
    );
  }

  combine(pairs: Pairs): Sums {
    return new Sums(
      this.layout,
      this.limbs.map((limb) => addUp(limb, pairs)),
    );
  }

  value(item: number): Value {
    const { layout, limbs } = this;
    if (layout.kind === Kind.Double)
      return floatingValue(Kind.Double, limbs[0][item] + limbs[1][item]);
    if (layout.kind === Kind.Decimal) return decimalValue(this.decimal(item));
    return integerValue(limbs.length === 1 ? limbs[0][item] : this.decimal(item).units);
  }

  nearest(item: number): number {
    const { layout, limbs } = this;
    if (layout.kind === Kind.Double) return limbs[0][item] + limbs[1][item];
    if (limbs.length > 1) return nearestDouble(this.decimal(item));
    return layout.scale === 0 ? limbs[0][item] : limbs[0][item] / 10 ** layout.scale;
  }

  /** An item's mean less a group's, without the rounding of either. */
  between(item: number, count: number, groups: Sums, group: number, groupCount: number): number {
    if (this.layout.kind === Kind.Double) {
      return this.limbs.reduce(
        (sum, limb, k) => sum + (limb[item] / count - groups.limbs[k][group] / groupCount),
        0,
      );
    }
    const units =
      this.decimal(item).units * BigInt(groupCount) - groups.decimal(group).units * BigInt(count);
    return nearestDouble({ scale: this.layout.scale, units }) / count / groupCount;
  }

  private decimal(item: number): Decimal {
    const { scale, digits } = this.layout;
    const base = 10n ** BigInt(digits);
    return {
      scale,
      units: this.limbs.reduceRight((units, limb) => units * base + BigInt(limb[item]), 0n),
    };
  }
}

function splitExactly({ terms, dictionary }: Coded, kind: number, most: number) {
  const decimalAt = (code: number) =>
    parseDecimal(literalParts(dictionary.term(terms[code])).lexical.trim())!;
  let [scale, greatest] = [0, 0];
  for (let code = 1; code < terms.length; code++) {
    greatest = Math.max(greatest, Math.abs(dictionary.number(terms[code])));
    if (dictionary.kind(terms[code]) === Kind.Decimal)
      scale = Math.max(scale, decimalAt(code).scale);
    if ((code & 0xfff) === 0) checkBudget();
  }
  const digits = Math.floor(Math.log10(Number.MAX_SAFE_INTEGER / Math.max(most, 10)));
  const layout = { kind, scale, digits } as Layout;
  const limbs = [newNumbers(terms.length)];
  // Below 10^14, the nearest double is close enough to round to the very units.
  const isShort = scale <= 22 && greatest * 10 ** scale < 10 ** digits;
  const base = 10n ** BigInt(digits);
  for (let code = 1; code < terms.length; code++) {
    if (isShort) {
      limbs[0][code] = Math.round(dictionary.number(terms[code]) * 10 ** scale);
      continue;
    }
    checkBudget();
    const own = decimalAt(code);
    for (
      let units = product(own.units, powerOfTen(scale - own.scale)), k = 0;
      units !== 0n;
      units /= base, k++
    ) {
      if (k > 0) checkBudget();
      (limbs[k] ??= newNumbers(terms.length))[code] = Number(units % base);
    }
  }
  return { layout, limbs };
}

function splitDoubles({ terms, dictionary }: Coded, most: number) {
  const [coarse, rest] = [newNumbers(terms.length), newNumbers(terms.length)];
  let greatest = Number.MIN_VALUE;
  for (let code = 1; code < terms.length; code++) {
    const number = dictionary.number(terms[code]);
    // A float means what it reads: 0.1, and not 0.100000001490116.
    const isFloat = dictionary.kind(terms[code]) === Kind.Float && Number.isFinite(number);
    rest[code] = isFloat ? Number(literalParts(dictionary.term(terms[code])).lexical) : number;
    if (Number.isFinite(number)) greatest = Math.max(greatest, Math.abs(number));
  }
  const unit = 2 ** (Math.ceil(Math.log2(greatest * Math.max(most, 1))) - 52);
  for (let code = 1; code < terms.length; code++) {
    const multiple = Math.trunc(rest[code] / unit) * unit;
    if (Number.isFinite(multiple)) rest[code] -= coarse[code] = multiple;
  }
  const layout: Layout = { kind: Kind.Double, scale: 0, digits: 0 };
  return { layout, limbs: [coarse, rest] };
}
