/** A server that is busy says when to come back: https://www.rfc-editor.org/rfc/rfc9110#section-10.2.3 */
import { setTimeout } from 'node:timers/promises';
import { QuadcubeError } from '../../runtime/errors.js';

const BUSY = new Set([429, 503]);
const MOST_REPEATS = 3;
/** The milliseconds that a request without a timeout may wait in all. It holds a worker meanwhile. */
const PATIENCE_MS = 60_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** In ms, if the response asks for a wait. */
function waitAskedFor({ status, headers }: Response): number | undefined {
  const value = BUSY.has(status) && headers.get('retry-after');
  if (!value) return undefined;
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  // The date is by the server's clock. `Date.parse` would also take "-1" or "1.5" for one.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const then = /^[a-z]{3}/i.test(value) ? Date.parse(value.replace(/(\d)$/, '$1 GMT')) : NaN;
  return Number.isNaN(then) ? undefined : Math.max(then - now, 0);
}

/** Sends again after each wait that is asked for, unless that would pass `timesOutAt`. */
export async function sendPatiently(
  send: () => Promise<Response>,
  signal: AbortSignal | undefined,
  timesOutAt = Date.now() + PATIENCE_MS,
): Promise<Response> {
  for (let repeats = 0; ; repeats++) {
    const response = await send();
    const wait = waitAskedFor(response);
    if (wait === undefined) return response;
    await response.body?.cancel();
    const isTooLong = Date.now() + wait >= timesOutAt || wait > LONGEST_TIMER_MS;
    if (isTooLong || repeats === MOST_REPEATS) {
      throw new QuadcubeError(
        'remote',
        `${new URL(response.url).host} answered with status ${response.status}, and asks to try ` +
          `again in ${Math.ceil(wait / 1000)} s. ` +
          (isTooLong
            ? 'A longer timeout setting allows the wait.'
            : `It was asked ${repeats + 1} times.`),
      );
    }
    await setTimeout(wait, undefined, { signal }).catch(() => signal?.throwIfAborted());
  }
}
