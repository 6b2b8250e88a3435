/** Time as a test wants it, so that no outcome rests on the speed of the machine. */
import { clockRate } from '#dist/runtime/clock.js';
import { thresholds } from '#dist/runtime/thresholds.js';
// The main thread loads these in the background, and leaves all work to the workers until then.
import '#dist/engine/query/answer-inline.js';
import '#dist/sparql/update/data-only.js';

// A test that sets the clock wants to see inline work, without sending each text many times.
thresholds.quickRuns = 1;

/**
 * Until the test `t` ends, work seems to take `rate` times as long as it does, on every thread. At 0
 * all that may be done on the main thread is. At `SLOW` nothing is, and every query calls for help.
 */
export function setClockRate(t, rate) {
  clockRate()[0] = rate;
  t.after(() => void (clockRate()[0] = 1));
}

export const SLOW = 1e9;

/** Until the test `t` ends, the timers of exactly this length run out only when the result is called. */
export function holdTimers(t, milliseconds) {
  const { setTimeout } = globalThis;
  const held = [];
  t.mock.method(globalThis, 'setTimeout', (action, delay, ...rest) => {
    if (delay !== milliseconds) return setTimeout(action, delay, ...rest);
    held.push(action);
    return setTimeout(() => {}, 2 ** 31 - 1).unref();
  });
  return () => held.splice(0).forEach((action) => action());
}
