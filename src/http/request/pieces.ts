/** A large body is decoded a piece at a time, and other requests are served between the pieces. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { timeoutError } from '../../runtime/deadline.js';
import type { Exchange } from '../exchange.js';

/** The bytes or characters in one piece. The worst piece takes a few milliseconds. */
export const PIECE = 1 << 15;

/**
 * The start and end of each piece. `cut` may move an end back a little. It stops at the timeout, or
 * when the client leaves.
 */
export async function* pieces(
  exchange: Exchange,
  length: number,
  cut = (at: number) => at,
): AsyncGenerator<[number, number]> {
  const started = performance.now();
  for (let from = 0; from < length;) {
    if (from > 0) {
      await setImmediate();
      exchange.signal.throwIfAborted();
      const seconds = exchange.parameters.timeout(exchange.service.settings.timeout);
      if (seconds && performance.now() - started > 1000 * seconds) throw timeoutError(seconds);
    }
    const to = from + PIECE < length ? cut(from + PIECE) : length;
    yield [from, to];
    from = to;
  }
}

/** The bytes or characters whose copying is followed by a pause. They take about a millisecond. */
const WORTH_A_PAUSE = 1 << 20;

/** Serves other requests between two copies of a whole body, which cannot be made in pieces. */
export async function pauseAfter<Whole extends { length: number }>(whole: Whole): Promise<Whole> {
  // This is a timer, since `setImmediate` could fire before the sockets are polled.
  if (whole.length > WORTH_A_PAUSE) await setTimeout(2);
  return whole;
}

/**
 * Flattens a concatenated text, in a turn of its own. V8 would otherwise copy its parts together at
 * its first use.
 */
export function joinedText(text: string): Promise<string> {
  /^/.test(text);
  return pauseAfter(text);
}
