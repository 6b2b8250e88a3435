/**
 * The main thread's handle on the thread that asks other servers for one worker. That worker sleeps
 * meanwhile, and the main thread must not spend time on what another server chose to send.
 */
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../runtime/errors.js';
import type { MemoryLimits } from '../../settings.js';
import type { RemoteQuery, RemoteReply } from './question.js';

/** How long a thread without work is kept, with its connections and its loaded code. */
const IDLE_MS = 30_000;

export class ServiceThread {
  private thread: Worker | undefined;
  private reply: ((reply: RemoteReply) => void) | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly memory: MemoryLimits) {}

  /** One question at a time. */
  ask(question: RemoteQuery, reply: (reply: RemoteReply) => void): void {
    clearTimeout(this.idle);
    this.reply = reply;
    (this.thread ??= this.start()).postMessage(question);
  }

  /** Ending the thread is the one way to stop all of Comunica's work, and it closes the sockets. */
  withdraw(): void {
    if (this.reply) this.end();
  }

  end(): void {
    clearTimeout(this.idle);
    void this.thread?.terminate();
    this.thread = this.reply = undefined;
  }

  private start(): Worker {
    // The program's own flags, such as --input-type, may not suit a thread that runs a file.
    const options = { workerData: this.memory, execArgv: [] };
    const thread = new Worker(new URL('./entry.js', import.meta.url), options);
    const finish = (answer: RemoteReply, isReusable: boolean) => {
      if (thread !== this.thread) return;
      const { reply } = this;
      this.reply = undefined;
      clearTimeout(this.idle);
      if (isReusable) this.idle = setTimeout(() => this.end(), IDLE_MS).unref();
      else this.end();
      reply?.(answer);
    };
    thread.on('message', ({ isReusable, ...answer }: RemoteReply & { isReusable: boolean }) =>
      finish(answer, isReusable),
    );
    thread.on('error', (error: NodeJS.ErrnoException) => {
      const code = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'limit' : 'io';
      finish({ failure: { code, message: `SERVICE failed. ${messageOf(error)}` } }, false);
    });
    thread.unref();
    return thread;
  }
}
