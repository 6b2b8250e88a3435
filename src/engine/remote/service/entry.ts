/** The thread of `service-thread.ts`. It has the same memory limit as the query that it works for. */
import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import {
  Allowance,
  limitProcessMemory,
  measureMemory,
  spendFrom,
} from '../../../runtime/memory/meter.js';
import type { MemoryLimits } from '../../settings.js';
import { withoutSecrets } from '../credentials.js';
import { answerService, hasDocuments } from './answer-service.js';
import type { RemoteQuery } from './question.js';

const METER_MS = 20;

const memory = workerData as MemoryLimits;
limitProcessMemory(memory.processMemoryLimit);

let fail: ((error: unknown) => void) | undefined;
let asker: string | undefined;

// Comunica's streams raise some errors where nothing listens.
process.on('uncaughtException', (error) => {
  if (!fail) throw error;
  fail(error);
});

async function answer(question: RemoteQuery): Promise<void> {
  // The documents that are kept for a query go on counting against its memory limit.
  if (question.asker !== asker || !hasDocuments()) spendFrom(new Allowance(memory.memoryLimit));
  asker = question.asker;
  let meter: NodeJS.Timeout | undefined;
  try {
    const solutions = await new Promise((resolve, reject) => {
      fail = reject;
      measureMemory();
      meter = setInterval(measureMemory, METER_MS);
      answerService(question).then(resolve, reject);
    });
    const result = new Uint8Array(serialize(solutions));
    parentPort!.postMessage({ result, isReusable: true }, [result.buffer]);
  } catch (error) {
    const own = error instanceof QuadcubeError ? error.code : 'remote';
    // The syntax at fault is the other server's, and not that of our client's query.
    const code = own === 'syntax' ? 'remote' : own;
    const text = `SERVICE <${question.endpoint}> failed. ${messageOf(error)}`;
    const failure = { code, message: withoutSecrets(text, question.remote.headers) };
    // Work that was under way goes on after these failures, until the thread is ended.
    parentPort!.postMessage({ failure, isReusable: code !== 'limit' && !hasDocuments() });
  } finally {
    clearInterval(meter);
    fail = undefined;
  }
}

parentPort!.on('message', (question: RemoteQuery) => void answer(question));
