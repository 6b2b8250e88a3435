/**
 * The limits of inline work: a query or an update that the main thread does itself. That thread
 * serves all clients, so the work is cancelled as soon as it proves long or large.
 */
import { stoppedError } from './cancellation.js';
import { workClock } from './clock.js';

/** The bytes that inline work may allocate, or read without checking the clock, in all. */
const INLINE_BYTES = 2 << 20;
/** About what a member of a `Set` takes. */
export const MEMBER_BYTES = 64;

let left: { until: number; bytes: number } | undefined;

export function runInline<Result>(milliseconds: number, work: () => Result): Result {
  left = { until: workClock() + milliseconds, bytes: INLINE_BYTES };
  try {
    return work();
  } finally {
    left = undefined;
  }
}

export const isInline = (): boolean => left !== undefined;

export const isInlineOverdue = (): boolean => left !== undefined && workClock() > left.until;

/** Call this before reading or making so many bytes with no `checkBudget`. Inline work gives up if they are too many. */
export function chargeInline(bytes: number): void {
  if (left && (left.bytes -= bytes) < 0) throw stoppedError();
}
