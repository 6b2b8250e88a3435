/** Exact decimal arithmetic. Only `divideDecimals` ever rounds. */
import {
  bigintOf,
  digitsOf,
  powerOfTen,
  product,
  quotient,
  remainder,
} from '../runtime/big-integers.js';

/** `units` × 10^-`scale`, with `scale` ≥ 0. A value has many such forms: 1.5 is also 1.50. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** A quotient has at least this many digits after the point, and as many significant ones. */
export const QUOTIENT_DIGITS = 24;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));
/** The powers of ten that a double holds exactly. */
export const DOUBLE_POWERS = Float64Array.from(POWERS.slice(0, 23), Number);

/** A long decimal needs the same power for each number that it meets, and making it is the main cost. */
let lastPower = { exponent: 0, value: 1n };

function power(exponent: number): bigint {
  if (exponent < POWERS.length) return POWERS[exponent];
  if (exponent !== lastPower.exponent) lastPower = { exponent, value: powerOfTen(exponent) };
  return lastPower.value;
}

const absolute = (units: bigint): bigint => (units < 0n ? -units : units);

function unitsAt({ units, scale }: Decimal, finerScale: number): bigint {
  return finerScale === scale ? units : product(units, power(finerScale - scale));
}

export function wholeDecimal(whole: number | bigint): Decimal {
  return { units: BigInt(whole), scale: 0 };
}

export const isDecimalForm = (lexical: string): boolean => DECIMAL.test(lexical);

export function parseDecimal(lexical: string): Decimal | undefined {
  return isDecimalForm(lexical) ? readDigits(lexical) : undefined;
}

function readDigits(lexical: string): Decimal {
  const point = lexical.indexOf('.');
  if (point < 0) return { units: bigintOf(lexical), scale: 0 };
  const digits = lexical.slice(0, point) + lexical.slice(point + 1);
  return { units: bigintOf(digits), scale: lexical.length - point - 1 };
}

/** The value of a finite number as JavaScript writes it, such as `-1.5e-7`. */
export function decimalOfNumeral(numeral: string): Decimal {
  const [mantissa, exponent = '0'] = numeral.split('e');
  const { units, scale } = readDigits(mantissa);
  const shifted = scale - Number(exponent);
  return shifted >= 0 ? { units, scale: shifted } : { units: units * power(-shifted), scale: 0 };
}

/** Every digit of a finite double: m / 2^n is m × 5^n / 10^n. */
export function exactDecimal(double: number): Decimal {
  let scale = 0;
  for (; !Number.isInteger(double); scale++) double *= 2;
  return { units: BigInt(double) * 5n ** BigInt(scale), scale };
}

export function nearestDouble({ units, scale }: Decimal): number {
  const whole = Number(units);
  // Dividing one exact double by another rounds once, and so correctly.
  if (Number.isSafeInteger(whole) && scale < DOUBLE_POWERS.length) {
    return whole / DOUBLE_POWERS[scale];
  }
  return Number(`${digitsOf(units)}e-${scale}`);
}

export function trimZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** The shortest form: a whole number has no point. */
export function formatDecimal({ units, scale }: Decimal): string {
  const digits = digitsOf(absolute(units)).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = trimZeros(digits.slice(point));
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && '.'}${fraction}`;
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const left = unitsAt(a, scale);
  const right = unitsAt(b, scale);
  return left < right ? -1 : left > right ? 1 : 0;
}

export function negateDecimal({ units, scale }: Decimal): Decimal {
  return { units: -units, scale };
}

export function addDecimals(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export function subtractDecimals(a: Decimal, b: Decimal): Decimal {
  return addDecimals(a, negateDecimal(b));
}

export function multiplyDecimals(a: Decimal, b: Decimal): Decimal {
  return { units: product(a.units, b.units), scale: a.scale + b.scale };
}

/** Rounds to the nearest, halves away from zero. Undefined for a zero divisor. */
export function divideDecimals(a: Decimal, b: Decimal): Decimal | undefined {
  if (b.units === 0n) return undefined;
  const leadingZeros = Math.max(0, magnitude(b) - magnitude(a));
  const scale = Math.max(QUOTIENT_DIGITS, a.scale) + leadingZeros;
  const dividend = absolute(unitsAt(a, scale + b.scale));
  const divisor = absolute(b.units);
  const units = quotient(2n * dividend + divisor, 2n * divisor);
  return shorten({ units: a.units < 0n === b.units < 0n ? units : -units, scale });
}

function magnitude({ units, scale }: Decimal): number {
  return digitsOf(absolute(units)).length - scale;
}

/** Keeps the padding of a quotient from piling up in later arithmetic. */
function shorten({ units, scale }: Decimal): Decimal {
  for (let step = 16; step > 0; step >>= 1) {
    for (; scale >= step && units % POWERS[step] === 0n; scale -= step)
      units = quotient(units, POWERS[step]);
  }
  return { units, scale };
}

export function truncateDecimal({ units, scale }: Decimal): bigint {
  return quotient(units, power(scale));
}

export function floorDecimal(decimal: Decimal): bigint {
  const whole = truncateDecimal(decimal);
  return remainder(decimal.units, power(decimal.scale)) < 0n ? whole - 1n : whole;
}

/** To the nearest whole number. A half goes up. */
export function roundDecimal(decimal: Decimal): bigint {
  return floorDecimal(addDecimals(decimal, { units: 5n, scale: 1 }));
}
