/**
 * The clock by which work is judged brief or long, which decides the threads that do it. Its rate is
 * the same on all threads. Tests change the rate, to take each of those paths on a machine of any
 * speed.
 */
let rate: Float64Array = new Float64Array(new SharedArrayBuffer(8)).fill(1);

/** In milliseconds. Only the difference between two readings of one thread means anything. */
export const workClock = (): number => performance.now() * rate[0];

/** Its one element is how many times as fast as real time the clock runs. */
export const clockRate = (): Float64Array => rate;

/** For a worker, with the main thread's `clockRate`. */
export function shareClockRate(shared: Float64Array): void {
  rate = shared;
}
