/** What follows from the saved results of one workload: whose answers stand, and the ratios. */
import { geometricMean } from '../harness/timing.js';
import { faultsAmong } from './answers.js';
import { OURS } from './engines.js';

/** Differences of less than this many milliseconds are noise. */
const NOISE = 1;

/**
 * For each engine that was asked, by name: the warm `milliseconds`, `first` and `bestOfThree`, and the `label` and
 * `reason` of a fault. A timeout counts as the time allowed and a wrong answer as the time it took,
 * both in that engine's favour. An error has no time.
 */
function outcomes(engines, resultOf) {
  const asked = engines.filter(resultOf);
  const answered = asked.filter((engine) => resultOf(engine).answer);
  const faults = faultsAmong(
    answered.map((engine) => ({ ...resultOf(engine).answer, family: engine.family })),
  );
  const outcome = (engine) => {
    const { timedOut, error, median, first, bestOfThree, answer } = resultOf(engine);
    const allowed = 1000 * engine.timeout;
    if (timedOut)
      return { label: 'timeout', milliseconds: allowed, first: allowed, bestOfThree: allowed };
    if (error) return { label: 'error', reason: error };
    return {
      milliseconds: median,
      first,
      bestOfThree,
      rows: answer.rows,
      ...faults[answered.indexOf(engine)],
    };
  };
  return Object.fromEntries(asked.map((engine) => [engine.name, outcome(engine)]));
}

export function compare({ title, machine, engines: byName }) {
  const engines = Object.values(byName);
  const ours = byName[OURS];
  const peers = engines.filter(({ family }) => family !== OURS);
  const variants = engines.filter((engine) => engine.family === OURS && engine !== ours);
  const names = new Set(engines.flatMap(({ queries = {} }) => Object.keys(queries)));
  const queries = [...names].map((name) => {
    const of = outcomes(engines, (engine) => engine.queries?.[name]);
    const time = (engine) => of[engine.name].milliseconds;
    const right = peers.filter((peer) => of[peer.name] && !of[peer.name].label);
    const [fastest] = right.sort((a, b) => time(a) - time(b));
    const isLoss = fastest && of[OURS] && !(time(ours) <= time(fastest) + NOISE);
    return { name, of, fastest: fastest?.name, isLoss };
  });
  const lookups = outcomes(engines, (engine) => engine.lookups);
  const faults = [...queries.map(({ of }) => of), lookups].map((of) => of[OURS]?.label);
  const hasFailed = Boolean(ours?.failure) || faults.some((label) => label && label !== 'disputed');
  return { title, machine, engines, ours, peers, variants, queries, lookups, hasFailed };
}

const meanOf = (values) => {
  const known = values.filter((value) => value > 0);
  return known.length > 0 ? geometricMean(known) : undefined;
};

export const meanTime = (queries, name, time = 'milliseconds') =>
  meanOf(queries.map(({ of }) => of[name]?.[time]));

/** How many times longer than Quadcube an engine takes, on the queries for which both have a time. */
export const meanRatio = (queries, name, time = 'milliseconds') =>
  meanOf(queries.map(({ of }) => of[name]?.[time] / of[OURS]?.[time]));
