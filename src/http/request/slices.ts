/** A large body is decoded a slice at a time, and other requests are served between the slices. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { timeoutError } from '../../runtime/deadline.js';
import type { Exchange } from '../exchange.js';

/** In bytes or characters. The worst slice takes a few milliseconds. */
export const SLICE = 1 << 15;

/** The start and end of each slice. `cut` may move an end back a little. It stops at the timeout, or when the client leaves. */
export async function* slices(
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
    const to = from + SLICE < length ? cut(from + SLICE) : length;
    yield [from, to];
    from = to;
  }
}

/** In bytes or characters. Copying this many takes about a millisecond. */
const WORTH_A_PAUSE = 1 << 20;

/** Serves other requests between two copies of a whole body, which cannot be sliced. */
export async function pauseAfter<Whole extends { length: number }>(whole: Whole): Promise<Whole> {
  // An immediate could come before the sockets are polled.
  if (whole.length > WORTH_A_PAUSE) await setTimeout(2);
  return whole;
}

/** V8 keeps a text that was put together as its pieces, until its first use. That copy gets a turn of its own. */
export function joinedText(text: string): Promise<string> {
  /^/.test(text);
  return pauseAfter(text);
}
