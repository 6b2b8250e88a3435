/**
 * The channel over which a worker, in the middle of a task, asks the main thread for a SERVICE
 * request or for helpers.
 */
import { setMaxListeners } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { messageOf, QuadcubeError, type ErrorCode } from '../../runtime/errors.js';
import type { HelpRequest } from '../../sparql/parallel/team.js';
import type { RemoteQuery } from '../remote/service/question.js';
import { ServiceThread } from '../remote/service/service-thread.js';
import type { MemoryLimits } from '../settings.js';

/** A worker posts this once, before its first question. */
export interface Line {
  port: MessagePort;
  /** Its first element is raised after each answer, to wake the worker. */
  answerCount: Int32Array;
}

export interface CallForHelp {
  session: number;
  helpRequest: HelpRequest;
  /**
   * The leader's algebra, serialised. The same text may give another, and so another plan: a
   * template keeps apart two aggregates that the parser would have found to be one.
   */
  algebra: Uint8Array;
}

/** An endpoint answers once. A call for help has an answer from each helper, if any come. */
export type Question = RemoteQuery | CallForHelp;

/** A worker has one question open at most. Any message, `null` too, withdraws the one before. */
export type Posted = { id: number; question: Question } | null;

export type Answer = { id: number } & (
  { result: unknown } | { failure: { code: ErrorCode; message: string } }
);

export type FindHelpers = (call: CallForHelp, signal: AbortSignal) => Promise<unknown>[];

/** Answers until the worker's thread ends. */
export function serveLine(
  { port, answerCount }: Line,
  findHelpers: FindHelpers,
  memory: MemoryLimits,
): void {
  const service = new ServiceThread(memory);
  let open: AbortController | undefined;

  function reply(answer: Answer, transfer: ArrayBuffer[] = []): void {
    port.postMessage(answer, transfer);
    Atomics.add(answerCount, 0, 1);
    Atomics.notify(answerCount, 0);
  }

  port.on('message', (posted: Posted) => {
    open?.abort(WITHDRAWN);
    service.withdraw();
    if (!posted) return;
    const { id, question } = posted;
    if ('endpoint' in question) {
      return service.ask(question, (answer) =>
        reply({ id, ...answer }, 'result' in answer ? [answer.result.buffer] : []),
      );
    }
    const { signal } = (open = new AbortController());
    setMaxListeners(Infinity, signal);
    for (const work of findHelpers(question, signal)) {
      work.then(
        (result) => reply({ id, result }),
        (error: unknown) => {
          if (signal.aborted) return;
          const code = error instanceof QuadcubeError ? error.code : 'io';
          reply({ id, failure: { code, message: messageOf(error) } });
        },
      );
    }
  });
  port.on('close', () => {
    open?.abort(WITHDRAWN);
    service.end();
  });
  port.unref();
}

const WITHDRAWN = new QuadcubeError('cancelled', 'The worker no longer waits for this.');
