/** The operations on a bigint that take more than linear time. On a huge one, they can be stopped. */
import { callInterruptibly } from './interruptible.js';

/** The digits up to which an operation runs directly: it takes well under a millisecond. */
const SHORT_DIGITS = 4000;
const LONG = 10n ** BigInt(SHORT_DIGITS);
const NEGATIVE_LONG = -LONG;

const isShort = (whole: number | bigint): boolean => whole < LONG && whole > NEGATIVE_LONG;

const binary =
  (operate: (a: bigint, b: bigint) => bigint) =>
  (a: bigint, b: bigint): bigint =>
    isShort(a) && isShort(b) ? operate(a, b) : callInterruptibly(operate, a, b);

export const product = binary((a, b) => a * b);
export const quotient = binary((a, b) => a / b);
export const remainder = binary((a, b) => a % b);

const raise = (exponent: number) => 10n ** BigInt(exponent);
const read = (digits: string) => BigInt(digits);
const write = (whole: number | bigint) => String(whole);

export const powerOfTen = (exponent: number): bigint =>
  exponent <= SHORT_DIGITS ? raise(exponent) : callInterruptibly(raise, exponent);

export const bigintOf = (digits: string): bigint =>
  digits.length <= SHORT_DIGITS ? read(digits) : callInterruptibly(read, digits);

export const digitsOf = (whole: number | bigint): string =>
  typeof whole === 'number' || isShort(whole) ? write(whole) : callInterruptibly(write, whole);
