/** Each function resolves to `{ timedOut }`, to `{ error }`, or to times in milliseconds. */
import { median, repeat } from '../harness/timing.js';
import { readAnswer, requestFor } from './answers.js';

/** Beyond this share of the timeout, a query's first run is its only one. */
const SLOW = 0.4;

export const isWorthRepeating = ({ first }, { timeout }) => first <= SLOW * 1000 * timeout;

/** `measure` gets a function that asks once. Told to discard, that only counts the answer's bytes. */
async function asking({ client, path }, text, timeout, measure) {
  const request = requestFor(text);
  let signal;
  try {
    return await measure((discard) => {
      signal = AbortSignal.timeout(1000 * timeout);
      return client.expect(path, { ...request, discard, signal });
    });
  } catch (error) {
    if (signal.aborted) return { timedOut: true };
    const [reason] = error.message.replace(/^\S+ answered /, '').split('\n');
    return { error: reason.slice(0, 160) };
  }
}

/** The `answer`, the `first` run, and the best of the first three. */
export const timeFirstRuns = (server, { text, expected }, options) =>
  asking(server, text, options.timeout, async (run) => {
    const { body, milliseconds: first } = await run(false);
    let bestOfThree = first;
    for (let left = isWorthRepeating({ first }, options) ? 2 : 0; left > 0; left--)
      bestOfThree = Math.min(bestOfThree, (await run(true)).milliseconds);
    return { answer: readAnswer(body, expected, text), first, bestOfThree, median: first };
  });

/**
 * After a warm-up of half as long, the `median` is taken over `seconds`, and over at least five
 * runs, or as many as fit into a second.
 */
export const timeWarm = (server, { text }, { bestOfThree }, { seconds, timeout }) =>
  asking(server, text, timeout, async (run) => {
    const least = Math.max(1, Math.min(5, Math.floor(1000 / bestOfThree)));
    await repeat({ least: 0, seconds: seconds / 2 - bestOfThree / 1000 }, () => run(true));
    const times = await repeat({ least, seconds }, async () => (await run(true)).milliseconds);
    return { median: median(times), runs: times.length };
  });
