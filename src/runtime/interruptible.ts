/**
 * Calls into V8 that may run for hours and cannot check the budget: a regular expression, or
 * arithmetic on a huge number. Only ending the thread would stop one, and a worker holds the cursors
 * of other requests. So such a call gets a moment here, under a watchdog, and then a thread of its own.
 */
import { createContext, Script, type Context } from 'node:vm';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { checkBudget } from './budget.js';

/** How long the watchdog lets work run, in ms. Starting a thread takes about half of that. */
const WATCHED_MS = 100;
/** How often a wait for another thread checks the budget, in ms. */
const POLL_MS = 10;

const THREAD = `
  const { source, operands, port, isDone } = require('node:worker_threads').workerData;
  try {
    port.postMessage({ result: eval(source)(...operands) });
  } catch (error) {
    port.postMessage({ error });
  }
  Atomics.store(isDone, 0, 1);
  Atomics.notify(isDone, 0);`;

let watchdog: { script: Script; context: Context } | undefined;
let isWatched = false;
let watches = 0;

/**
 * How many watchdogs have been started. Each costs a tenth of a millisecond, so a loop that sees the
 * count rise should run its remaining rounds under a single one.
 */
export const watchCount = (): number => watches;

/**
 * Says whether `work` came to its end. If not, it was cut at any point, and its `finally` blocks
 * have not run. So it may only read, and fill caches with entries that are whole.
 */
export function runWatched(work: () => void): boolean {
  const { script, context } = (watchdog ??= {
    script: new Script('work()'),
    context: createContext(),
  });
  watches++;
  context.work = work;
  isWatched = true;
  try {
    script.runInContext(context, { timeout: WATCHED_MS, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    isWatched = false;
    context.work = undefined;
  }
}

/** `call` may travel as its source text, so it must use nothing but its operands and JavaScript's globals. */
export function callInterruptibly<Operands extends unknown[], Result>(
  call: (...operands: Operands) => Result,
  ...operands: Operands
): Result {
  if (isWatched) return call(...operands);
  checkBudget();
  let result!: Result;
  return runWatched(() => (result = call(...operands)))
    ? result
    : (callOnOwnThread(String(call), operands) as Result);
}

function callOnOwnThread(source: string, operands: unknown[]): unknown {
  checkBudget();
  const { port1: answers, port2: port } = new MessageChannel();
  const isDone = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(THREAD, {
    eval: true,
    execArgv: [],
    workerData: { source, operands, port, isDone },
    transferList: [port],
  });
  // A thread that dies never answers, and the wait ends with the request's timeout.
  thread.on('error', () => {}).unref();
  try {
    while (Atomics.wait(isDone, 0, 0, POLL_MS) === 'timed-out') checkBudget();
    const answer = receiveMessageOnPort(answers)!.message as { result: unknown } | { error: Error };
    if ('error' in answer) throw answer.error;
    return answer.result;
  } finally {
    answers.close();
    void thread.terminate();
  }
}
