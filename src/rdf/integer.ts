import { bigintOf } from '../runtime/big-integers.js';
import { XSD } from './vocabulary.js';

/** A `number` exactly when it is safe, and never -0, so `===` and `<` compare any two. */
export type Integer = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const INTEGER = /^[+-]?\d+$/;

const signed = (bits: bigint): [Integer, Integer] => [
  toInteger(-(2n ** (bits - 1n))),
  toInteger(2n ** (bits - 1n) - 1n),
];
const unsigned = (bits: bigint): [Integer, Integer] => [0, toInteger(2n ** bits - 1n)];

/** The least and greatest value of xsd:integer and of each type derived from it. */
export const INTEGER_RANGES = new Map<string, [Integer, Integer]>([
  [`${XSD}integer`, [-Infinity, Infinity]],
  [`${XSD}nonPositiveInteger`, [-Infinity, 0]],
  [`${XSD}negativeInteger`, [-Infinity, -1]],
  [`${XSD}nonNegativeInteger`, [0, Infinity]],
  [`${XSD}positiveInteger`, [1, Infinity]],
  [`${XSD}long`, signed(64n)],
  [`${XSD}int`, signed(32n)],
  [`${XSD}short`, signed(16n)],
  [`${XSD}byte`, signed(8n)],
  [`${XSD}unsignedLong`, unsigned(64n)],
  [`${XSD}unsignedInt`, unsigned(32n)],
  [`${XSD}unsignedShort`, unsigned(16n)],
  [`${XSD}unsignedByte`, unsigned(8n)],
]);

/** `whole` must be finite and have no fraction. */
export function toInteger(whole: number | bigint): Integer {
  if (typeof whole === 'number') {
    if (whole === 0) return 0;
    return Number.isSafeInteger(whole) ? whole : BigInt(whole);
  }
  return whole >= -MAX_SAFE && whole <= MAX_SAFE ? Number(whole) : whole;
}

export function parseInteger(lexical: string): Integer | undefined {
  if (!INTEGER.test(lexical)) return undefined;
  return toInteger(lexical.length <= 15 ? Number(lexical) : bigintOf(lexical));
}
