/**
 * The operators of `functions/arithmetic.ts` and `compare.ts`, a column at a time. Each writes its
 * result over its first operand.
 */
import { DOUBLE_POWERS } from '../../../rdf/decimal.js';
import { Kind } from '../../../rdf/kind.js';
import {
  DEFERRED,
  isExactKind,
  isSafe,
  promoted,
  setExact,
  setFloating,
  unitsAt,
  type Numbers,
} from './number-column.js';

export type Arithmetic = '+' | '-' | '*' | '/';
export type Rounding = 'floor' | 'ceil' | 'round';

/** The places up to which a quotient is tried. One with more is deferred. */
const MOST_PLACES = 6;

/** The kind in which two rows meet. The kinds ascend as types are promoted, and DEFERRED is the greatest. */
const commonKind = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : Math.max(a, b));

export function calculate(operator: Arithmetic, a: Numbers, b: Numbers): Numbers {
  const sign = operator === '-' ? -1 : 1;
  const [multiplies, divides] = [operator === '*', operator === '/'];
  for (let row = 0; row < a.kinds.length; row++) {
    const kind = commonKind(a.kinds[row], b.kinds[row]);
    if (kind === 0 || kind === DEFERRED) a.kinds[row] = kind;
    else if (!isExactKind(kind)) {
      const x = promoted(a, row, kind);
      const y = promoted(b, row, kind);
      setFloating(a, row, kind, multiplies ? x * y : divides ? x / y : x + sign * y);
    } else if (divides) divideExactly(a, b, row);
    else if (multiplies)
      setExact(a, row, kind, a.numbers[row] * b.numbers[row], a.scales[row] + b.scales[row]);
    else {
      const scale = Math.max(a.scales[row], b.scales[row]);
      const x = unitsAt(a, row, scale);
      const y = unitsAt(b, row, scale);
      setExact(a, row, kind, isSafe(x) && isSafe(y) ? x + sign * y : Infinity, scale);
    }
  }
  return a;
}

function divideExactly(a: Numbers, b: Numbers, row: number): void {
  const divisor = b.numbers[row];
  a.kinds[row] = divisor === 0 ? Kind.Unbound : DEFERRED;
  let dividend = a.numbers[row] * DOUBLE_POWERS[b.scales[row]];
  for (let places = 0; places <= MOST_PLACES && isSafe(dividend); places++, dividend *= 10) {
    if (dividend % divisor === 0)
      return setExact(a, row, Kind.Decimal, dividend / divisor, a.scales[row] + places);
  }
}

/** Gives -1, 0 or 1 as a double, or NaN where an operand is. */
export function compare(a: Numbers, b: Numbers): Numbers {
  for (let row = 0; row < a.kinds.length; row++) {
    const kind = commonKind(a.kinds[row], b.kinds[row]);
    if (kind === 0 || kind === DEFERRED) {
      a.kinds[row] = kind;
      continue;
    }
    const isExact = isExactKind(kind);
    const scale = Math.max(a.scales[row], b.scales[row]);
    // At most one is scaled, and if that rounds it, it is the farther from zero all the same.
    const x = isExact ? unitsAt(a, row, scale) : promoted(a, row, kind);
    const y = isExact ? unitsAt(b, row, scale) : promoted(b, row, kind);
    setFloating(a, row, Kind.Double, x === y ? 0 : Math.sign(x - y));
  }
  return a;
}

export function changeSign(name: 'unary-' | 'abs', column: Numbers): Numbers {
  const { kinds, numbers } = column;
  for (let row = 0; row < kinds.length; row++) {
    const number = name === 'abs' ? Math.abs(numbers[row]) : -numbers[row];
    numbers[row] = isExactKind(kinds[row]) ? number + 0 : number;
  }
  return column;
}

export function round(name: Rounding | 'trunc', column: Numbers): Numbers {
  const { kinds, numbers, scales } = column;
  const rounded = Math[name].bind(Math);
  for (let row = 0; row < kinds.length; row++) {
    const kind = kinds[row];
    if (kind === Kind.Float || kind === Kind.Double) numbers[row] = rounded(numbers[row]);
    if (kind !== Kind.Decimal) continue;
    // The whole part is split off first, since the nearest double of a long decimal may be whole.
    const power = DOUBLE_POWERS[scales[row]];
    const rest = numbers[row] % power;
    setExact(column, row, kind, (numbers[row] - rest) / power + rounded(rest / power), 0);
  }
  return column;
}

export function cast(kind: number, column: Numbers): Numbers {
  const { kinds } = column;
  if (kind === Kind.Integer) round('trunc', column);
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] === 0 || kinds[row] === DEFERRED) continue;
    if (!isExactKind(kind)) setFloating(column, row, kind, promoted(column, row, kind));
    else if (kind === Kind.Integer) setExact(column, row, kind, column.numbers[row], 0);
    else kinds[row] = isExactKind(kinds[row]) ? kind : DEFERRED;
  }
  return column;
}

/** Puts the rows of `other` that `takes` into `column`. */
export function choose(column: Numbers, other: Numbers, takes: (row: number) => boolean): Numbers {
  for (let row = 0; row < column.kinds.length; row++) {
    if (!takes(row)) continue;
    column.kinds[row] = other.kinds[row];
    column.numbers[row] = other.numbers[row];
    column.scales[row] = other.scales[row];
  }
  return column;
}
