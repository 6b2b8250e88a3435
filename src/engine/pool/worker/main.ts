/**
 * What a worker does: unpacks a request, runs its task and packs the reply. A reply is copied or
 * shared, never transferred: once a thread has given away one buffer, V8 checks every typed array
 * access on it for that, which slows scanning by a fifth.
 */
import { workerData } from 'piscina';
import { QuadcubeError } from '../../../runtime/errors.js';
import { Allowance, spendFrom, limitProcessMemory } from '../../../runtime/memory/meter.js';
import { watchStopFlag } from '../../../runtime/cancellation.js';
import { shareClockRate } from '../../../runtime/clock.js';
import { loadingOnDemand } from '../../../runtime/on-demand.js';
import { EMPTY_SNAPSHOT } from '../../../store/snapshot.js';
import { thresholds } from '../../../runtime/thresholds.js';
import type { Outcome, Reply, Request, WorkerSetup } from '../messages.js';
import { Views } from '../views.js';
import { LinkedIndexes } from './linked-indexes.js';
import { holdsSessions } from './sessions.js';
import type { TaskContext } from './task-context.js';
import { taskNamed } from './tasks.js';

const { stopFlag, clockRate, memoryLimit, processMemoryLimit } = workerData as WorkerSetup;
watchStopFlag(stopFlag);
limitProcessMemory(processMemoryLimit);
shareClockRate(clockRate);
Object.assign(thresholds, (workerData as WorkerSetup).thresholds);

const views = new Views();
let indexes: LinkedIndexes | undefined;

export default async function handle(request: Request): Promise<Reply> {
  return { ...(await outcomeOf(request)), holdsSessions: holdsSessions() };
}

async function outcomeOf(request: Request): Promise<Outcome> {
  if (request.indexLink) indexes = new LinkedIndexes(request.indexLink);
  indexes?.beginTask();
  for (const version of request.forget) views.forget(version);
  spendFrom(new Allowance(request.limited ? memoryLimit : Infinity));
  try {
    const context: TaskContext = {
      snapshot: views.open(request.snapshot ?? { base: EMPTY_SNAPSHOT }, indexes?.cache),
      trial: request.trial,
    };
    const task = await taskNamed(request.task);
    return { output: await loadingOnDemand(() => task(request.input as never, context)) };
  } catch (error) {
    return failureOf(error);
  }
}

/**
 * The most characters of an error's message. It may quote a term of any length, which the main thread
 * would have to copy and escape.
 */
const LONGEST_MESSAGE = 1 << 14;

function shortened(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  const half = LONGEST_MESSAGE / 2;
  return `${message.slice(0, half)}…${message.slice(-half)}`.toWellFormed();
}

function failureOf(error: unknown): Outcome {
  if (error instanceof QuadcubeError) {
    const { code, place, ambiguity } = error;
    return { failure: { code, message: shortened(error.message), place, ambiguity } };
  }
  if (error instanceof RangeError && /call stack/.test(error.message)) {
    return {
      failure: { code: 'too-large', message: 'The request is nested too deeply to be worked on.' },
    };
  }
  if (
    error instanceof RangeError &&
    /allocation failed|invalid (string|array|typed array).* length|maximum (bigint )?size/i.test(
      error.message,
    )
  ) {
    return {
      failure: {
        code: 'limit',
        message: 'This needs a larger value or table than memory can hold.',
      },
    };
  }
  return { fault: error instanceof Error ? error : new Error(String(error)) };
}
