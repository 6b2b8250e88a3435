/** The other clients. They have a thread of their own, so that making a large request does not delay them. */
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Client, queryRequest } from '../harness/client.js';

const PAUSE_MILLISECONDS = 5;
/** By then the server has seen that the lookup is quick. */
const WARM_UP_LOOKUPS = 300;
const LOOKUP = queryRequest('SELECT ?price { <urn:cheap> <urn:price> ?price }');

/** `during(work)` gives the worst waits in milliseconds, and `wrong`, the count of wrong answers. */
export async function startProbe(url, pid) {
  const thread = new Worker(new URL(import.meta.url), { workerData: { url, pid } });
  await once(thread, 'message');
  return {
    async during(work) {
      thread.postMessage('start');
      await work();
      thread.postMessage('stop');
      return (await once(thread, 'message'))[0];
    },
    close: () => thread.terminate(),
  };
}

/** The processor time of the server's main thread, in milliseconds. Only Linux tells it. */
function mainThreadClock(pid) {
  const path = `/proc/${pid}/task/${pid}/schedstat`;
  return existsSync(path) ? () => parseInt(readFileSync(path, 'utf8')) / 1e6 : () => 0;
}

async function probe({ url, pid }) {
  const [client, clock] = [new Client(url), mainThreadClock(pid)];
  for (let i = 0; i < WARM_UP_LOOKUPS; i++) await client.expect('/sparql', LOOKUP);
  parentPort.postMessage('ready');
  for (;;) {
    await once(parentPort, 'message');
    const worst = { health: 0, lookup: 0, busy: 0, wrong: 0 };
    let isOver = false;
    parentPort.once('message', () => (isOver = true));
    const keepAsking = async (name, path, options, expected) => {
      do {
        const before = clock();
        const { status, body, milliseconds } = await client.send(path, options);
        if (status !== 200 || !body.includes(expected)) worst.wrong++;
        worst[name] = Math.max(worst[name], milliseconds);
        if (name === 'health') worst.busy = Math.max(worst.busy, clock() - before);
        await sleep(PAUSE_MILLISECONDS);
      } while (!isOver);
    };
    await Promise.all([
      keepAsking('health', '/health', {}, ''),
      keepAsking('lookup', '/sparql', LOOKUP, '1.5'),
    ]);
    parentPort.postMessage(worst);
  }
}

if (!isMainThread) await probe(workerData);
