/** A large body is decoded a slice at a time, and other requests are served between the slices. */
import { setImmediate } from 'node:timers/promises';
import type { Exchange } from '../exchange.js';

/** In bytes or characters. The worst slice takes a few milliseconds. */
export const SLICE = 1 << 15;

/** The start and end of each slice. `cut` may move an end back a little. It stops when the client leaves. */
export async function* slices(
  exchange: Exchange,
  length: number,
  cut = (at: number) => at,
): AsyncGenerator<[number, number]> {
  for (let from = 0; from < length;) {
    if (from > 0) {
      await setImmediate();
      exchange.signal.throwIfAborted();
    }
    const to = from + SLICE < length ? cut(from + SLICE) : length;
    yield [from, to];
    from = to;
  }
}
