import { highWaterMark, resident } from '../harness/memory.js';
import { figure } from '../harness/report.js';
import { Session } from './session.js';
import { timeLookups } from './time-lookups.js';
import { isWorthRepeating, timeFirstRuns, timeWarm } from './time-query.js';

/** All that is measured of one engine on one workload. It says on standard error how far it is. */
export async function measureEngine(engine, { file, queries, lookups }, options) {
  const { name, family, version, settings, takesQueries = true, takesLookups = true } = engine;
  const date = new Date().toISOString();
  const { timeout } = options;
  const result = { name, family, version, settings, date, timeout, isOnDisk: 'load' in engine };
  const say = (text) => console.error(`${name}: ${text}`);
  const session = new Session(engine, file, options);
  try {
    const storeSeconds = await session.load();
    await session.start();
    const { child, loadSeconds = storeSeconds, startSeconds, sizes } = session.server;
    result.load = { loadSeconds, ...sizes };
    if (child) result.load.startSeconds = startSeconds;
    say(`loaded in ${figure(loadSeconds ?? 0)} s, started in ${figure(startSeconds)} s`);
    if (child) Object.assign(result.load, memoryOf(child));

    const asked = takesQueries ? queries : [];
    const record = async ({ name }, timed, time) => {
      result.queries[name] = timed[time] ? { ...result.queries[name], ...timed } : timed;
      const outcome = timed[time] ? `${figure(timed[time])} ms` : (timed.error ?? 'timeout');
      say(`${name}, ${time}: ${outcome}`);
      if (!timed[time] && (await session.recover())) say('started again');
    };
    if (takesQueries) result.queries = {};
    for (const query of asked)
      await record(query, await timeFirstRuns(session.server, query, options), 'first');

    await session.warmUp();
    if (lookups && takesLookups) {
      result.lookups = await timeLookups(session.server, lookups(), options);
      say(result.lookups.error ?? `${figure(result.lookups.many.perSecond)} lookups a second`);
    }
    for (const query of asked) {
      const early = result.queries[query.name];
      if (isWorthRepeating(early, options))
        await record(query, await timeWarm(session.server, query, early, options), 'median');
    }
    if (session.server.child) result.load.residentAfter = resident(session.server.child.pid);
  } catch (error) {
    say(error.message);
    result.failure = error.message.split('\n')[0].slice(0, 160);
  } finally {
    await session.close();
  }
  return result;
}

const memoryOf = ({ pid }) => ({ resident: resident(pid), peak: highWaterMark(pid) });
