/** Numbers for the rows of a batch, with no term or object for any of them. */
import { DOUBLE_POWERS } from '../../../rdf/decimal.js';
import { Kind } from '../../../rdf/kind.js';
import { decimalValue, floatingValue, integerValue, type Value } from '../../../rdf/value.js';
import { scratchDoubles, scratchIds } from '../../../runtime/memory/buffers.js';

/**
 * | `kinds[row]`     | the row is                                                          |
 * | ---------------- | ------------------------------------------------------------------- |
 * | Integer, Decimal | exactly `numbers[row]` × 10^-`scales[row]`, with a safe integer     |
 * | Float, Double    | `numbers[row]`                                                      |
 * | Unbound          | an error                                                            |
 * | `DEFERRED`       | anything else, such as a long decimal or a date: only values can tell |
 */
export interface Numbers {
  kinds: Uint32Array;
  numbers: Float64Array;
  scales: Uint32Array;
}

export const DEFERRED = 0xff;

export const isExactKind = (kind: number): boolean =>
  kind === Kind.Integer || kind === Kind.Decimal;

export const isSafe = (units: number): boolean => Math.abs(units) <= Number.MAX_SAFE_INTEGER;

/** An error in each row. */
export const newNumbers = (size: number): Numbers => ({
  kinds: scratchIds(size),
  numbers: scratchDoubles(size),
  scales: scratchIds(size),
});

/** The result of exact arithmetic. Where it may have been rounded, the row is deferred. */
export function setExact(to: Numbers, row: number, kind: number, units: number, scale: number) {
  to.kinds[row] = isSafe(units) && scale < DOUBLE_POWERS.length ? kind : DEFERRED;
  // Adding 0 turns -0, which no decimal is, into 0.
  to.numbers[row] = units + 0;
  to.scales[row] = scale;
}

export function setFloating(to: Numbers, row: number, kind: number, number: number): void {
  to.kinds[row] = kind;
  to.numbers[row] = kind === Kind.Float ? Math.fround(number) : number;
  to.scales[row] = 0;
}

/** The nearest float or double. Dividing one exact double by another rounds once, and so correctly. */
export function promoted({ numbers, scales }: Numbers, row: number, kind: number): number {
  const number = scales[row] === 0 ? numbers[row] : numbers[row] / DOUBLE_POWERS[scales[row]];
  return kind === Kind.Float ? Math.fround(number) : number;
}

/** An exact number's units at a scale that is no coarser than its own. They may be unsafe. */
export const unitsAt = ({ numbers, scales }: Numbers, row: number, scale: number): number =>
  numbers[row] * DOUBLE_POWERS[scale - scales[row]];

/** Undefined for an error and for a deferred row. */
export function valueAt({ kinds, numbers, scales }: Numbers, row: number): Value | undefined {
  const kind = kinds[row];
  if (kind === Kind.Integer) return integerValue(numbers[row]);
  if (kind === Kind.Decimal)
    return decimalValue({ units: BigInt(numbers[row]), scale: scales[row] });
  return kind === Kind.Float || kind === Kind.Double
    ? floatingValue(kind, numbers[row])
    : undefined;
}
