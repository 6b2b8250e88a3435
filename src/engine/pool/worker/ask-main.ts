/** The engine is synchronous, so a worker that needs something of the main thread sleeps until it comes. */
import { deserialize } from 'node:v8';
import { MessageChannel, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { QuadcubeError } from '../../../runtime/errors.js';
import { checkBudget } from '../../../runtime/budget.js';
import type { Answer, Line, Posted, Question } from '../line.js';
import type { RemoteQuery, Solutions } from '../../remote/service/question.js';
import type { TaskContext } from './task-context.js';

const NAP_MS = 20;

/** One for the thread's life: closing a port takes a turn of the event loop, which may never come. */
let line: Line | undefined;
let questions = 0;
let isOpen = false;

function openLine(): Line {
  const { port1, port2 } = new MessageChannel();
  const answerCount = new Int32Array(new SharedArrayBuffer(4));
  parentPort!.postMessage({ port: port2, answerCount } satisfies Line, [port2]);
  return { port: port1, answerCount };
}

/** Gives the question's id. */
export function ask(question: Question): number {
  (line ??= openLine()).port.postMessage({ id: ++questions, question } satisfies Posted);
  isOpen = true;
  return questions;
}

export function awaitAnswer<Result>(id: number): Result {
  const { port, answerCount } = line!;
  for (;;) {
    checkBudget();
    const rung = Atomics.load(answerCount, 0);
    const answer = receiveMessageOnPort(port)?.message as Answer | undefined;
    if (!answer) Atomics.wait(answerCount, 0, rung, NAP_MS);
    if (answer?.id !== id) continue;
    if ('result' in answer) return answer.result as Result;
    throw new QuadcubeError(answer.failure.code, answer.failure.message);
  }
}

/** Stops whatever is still being done for the last question. */
export function withdraw(): void {
  if (!isOpen) return;
  isOpen = false;
  line!.port.postMessage(null satisfies Posted);
  // Answers that nobody waited for would pile up, with the memory that they hold.
  while (receiveMessageOnPort(line!.port));
}

/** A trial may be run again, and another server must not be asked twice. */
export function refuseOnTrial({ trial }: TaskContext): void {
  if (trial) throw new QuadcubeError('cancelled', 'The work needs another server.');
}

/** How one query or update runs its SERVICE requests. */
export function remoteOf(
  { remote, limits, timesOutAt }: Pick<RemoteQuery, 'remote' | 'limits' | 'timesOutAt'>,
  context: TaskContext,
): (endpoint: string, query: string) => Solutions {
  let asker: string | undefined;
  return (endpoint, query) => {
    refuseOnTrial(context);
    asker ??= crypto.randomUUID();
    try {
      const id = ask({ endpoint, query, asker, remote, limits, timesOutAt });
      return deserialize(awaitAnswer<Uint8Array>(id)) as Solutions;
    } finally {
      withdraw();
    }
  };
}
