/** Lexical forms of xsd:double and xsd:float. A float is held as the double of the same value. */
import { DOUBLE_POWERS } from './decimal.js';

const FINITE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const SPECIAL = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

export function parseDouble(lexical: string): number | undefined {
  return FINITE.test(lexical) ? Number(lexical) : SPECIAL.get(lexical);
}

/** The double with the fewest digits that rounds to `float`: 0.1 for 0.100000001490116. */
export function shortenFloat(float: number): number {
  if (float === 0) return float;
  // Six digits survive a normal float, so rounding to six finds any form that has fewer.
  for (let digits = Math.abs(float) < 1e-37 ? 1 : 6; digits <= 9; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
  return float;
}

/** The canonical form, such as `1.0E0` or `-2.5E-3`. */
export function formatDouble(double: number): string {
  if (Number.isNaN(double)) return 'NaN';
  if (!Number.isFinite(double)) return double > 0 ? 'INF' : '-INF';
  if (Object.is(double, -0)) return '-0.0E0';
  const text = double.toExponential();
  const at = text.lastIndexOf('e');
  const point = text[double < 0 ? 2 : 1] === '.' ? '' : '.0';
  return `${text.slice(0, at)}${point}E${text.slice(text[at + 1] === '+' ? at + 2 : at + 1)}`;
}

/** Between these, a float times the power of ten that gives it nine digits is exact, or near enough. */
const [LEAST_SCALED, MOST_SCALED] = [1e-4, 1e12];

/** `formatDouble(shortenFloat(float))`, for the usual sizes with no conversion of a double to text. */
export function formatFloat(float: number): string {
  const size = Math.abs(float);
  if (!(size >= LEAST_SCALED && size < MOST_SCALED)) return formatDouble(shortenFloat(float));
  let exponent = -4;
  while (scaled(size, -exponent - 1) >= 1) exponent++;
  for (let places = 5 - exponent; ; places++) {
    let units = Math.round(scaled(size, places));
    if (Math.fround(scaled(units, -places)) !== size) continue;
    for (; units % 10 === 0; places--) units /= 10;
    const digits = String(units);
    const sign = float < 0 ? '-' : '';
    return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${digits.length - 1 - places}`;
  }
}

const scaled = (number: number, places: number): number =>
  places < 0 ? number / DOUBLE_POWERS[-places] : number * DOUBLE_POWERS[places];
