/** Lexical forms of xsd:double and xsd:float. A float is held as the double of the same value. */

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
  const [mantissa, exponent] = double.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}
