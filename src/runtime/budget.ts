/**
 * What long loops ask of their task's limits: cancellation, memory, and those of inline work. A
 * thread runs one task at a time, so the budget is the thread's and need not be handed to every loop.
 */
import { isStopRequested, stoppedError } from './cancellation.js';
import { isInline, isInlineOverdue } from './inline.js';
import { hasRoomFor, meterNowAndThen } from './memory/meter.js';

/** An index of fewer bytes is made without measuring memory. */
const SMALL_INDEX_BYTES = 1 << 18;
/** The rows that inline work may index. */
const INLINE_INDEX_ROWS = 1 << 16;

/** Every loop that can run long calls this at least every few milliseconds. */
export function checkBudget(): void {
  if (isInline() ? isInlineOverdue() : isStopRequested()) throw stoppedError();
  meterNowAndThen();
}

/**
 * Whether to build an optional index now. It must not make the work run out of time or memory, so as
 * much memory again has to be left after it.
 */
export function mayIndex(rows: number, bytes: number): boolean {
  if (isInline()) return rows <= INLINE_INDEX_ROWS;
  return bytes < SMALL_INDEX_BYTES || hasRoomFor(2 * bytes);
}
