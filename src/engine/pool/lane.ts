import { Piscina } from 'piscina';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { clockRate } from '../../runtime/clock.js';
import { heapLimitError } from '../../runtime/memory/meter.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { SharedIndexes } from './shared-indexes.js';
import { serveLine, type FindHelpers, type Line } from './line.js';
import type { Reply, Request, SnapshotMessage, WorkerSetup } from './messages.js';
import type { MemoryLimits } from '../settings.js';

/** How long a stopped task gets to notice, before its thread is ended. */
export const GRACE_MS = 500;
/** `GRACE_MS` for a thread that holds sessions, which would end with it. No known step takes this long. */
const GRACE_WITH_SESSIONS_MS = 120_000;

export interface Order extends Omit<Request, 'forget'> {
  transfer?: ArrayBuffer[];
}

/**
 * One worker thread. It is a piscina pool of its own, because a result that is being streamed must
 * come back to the thread that holds its cursor, and a thread must be replaceable on its own.
 */
export class Lane {
  busy = false;
  private piscina: Piscina | undefined;
  private stopFlag = new Int32Array(0) as Int32Array;
  /** The snapshots that the worker keeps. */
  private readonly versions = new Set<number>();
  private closeIndexLink: (() => void) | undefined;
  private forgotten: number[] = [];
  private holdsSessions = false;
  private killTimeout: NodeJS.Timeout | undefined;

  constructor(
    private readonly memory: MemoryLimits,
    private readonly indexes?: SharedIndexes,
    private readonly findHelpers: FindHelpers = () => [],
  ) {}

  get isAlive(): boolean {
    return this.piscina !== undefined;
  }

  async run({ snapshot, transfer = [], ...order }: Order): Promise<unknown> {
    const piscina = (this.piscina ??= this.start());
    const request: Request = { ...order, forget: this.forgotten };
    this.forgotten = [];
    if (this.indexes && !this.closeIndexLink)
      ({ link: request.indexLink, close: this.closeIndexLink } = this.indexes.connect());
    const transferList = request.indexLink ? [...transfer, request.indexLink.port] : transfer;
    request.snapshot = snapshot && this.newsOf(snapshot);
    Atomics.store(this.stopFlag, 0, 0);

    let reply: Reply;
    try {
      reply = (await piscina.run(request, { transferList })) as Reply;
    } catch (error) {
      void this.end(piscina);
      throw Atomics.load(this.stopFlag, 0) === 0
        ? deathError(error)
        : new QuadcubeError('cancelled', 'The work was stopped.');
    } finally {
      clearTimeout(this.killTimeout);
    }
    this.holdsSessions = reply.holdsSessions;
    this.indexes?.receive();
    if ('output' in reply) return reply.output;
    if ('fault' in reply) throw reply.fault;
    throw new QuadcubeError(
      reply.failure.code,
      reply.failure.message,
      reply.failure.place,
      reply.failure.ambiguity,
    );
  }

  /** Asks the running task to stop. One that does not notice costs the thread. */
  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
    clearTimeout(this.killTimeout);
    const grace = this.holdsSessions ? GRACE_WITH_SESSIONS_MS : GRACE_MS;
    this.killTimeout = setTimeout(() => void this.end(), grace);
  }

  forget(version: number): void {
    if (this.versions.delete(version)) this.forgotten.push(version);
  }

  /** Ends the thread. The next task starts another. */
  async end(piscina = this.piscina): Promise<void> {
    if (!piscina || piscina !== this.piscina) return;
    this.piscina = undefined;
    this.holdsSessions = false;
    this.versions.clear();
    const { closeIndexLink } = this;
    this.closeIndexLink = undefined;
    await piscina.destroy().finally(closeIndexLink);
  }

  /** Leaves out what the worker has already. */
  private newsOf(message: SnapshotMessage): SnapshotMessage {
    const { version, delta } = message;
    if (version === undefined) return message;
    const isKept = this.versions.has(version);
    this.versions.add(version);
    return isKept ? { version, delta } : message;
  }

  private start(): Piscina {
    this.stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const piscina = new Piscina({
      filename: new URL('./worker/entry.cjs', import.meta.url).href,
      minThreads: 1,
      maxThreads: 1,
      recordTiming: false,
      workerData: {
        stopFlag: this.stopFlag,
        clockRate: clockRate(),
        thresholds,
        ...this.memory,
      } satisfies WorkerSetup,
      resourceLimits: { stackSizeMb: 16 },
    });
    const discard = () => setImmediate(() => void this.end(piscina));
    piscina.on('message', (line: Line) => serveLine(line, this.findHelpers, this.memory));
    return piscina.on('error', discard).on('workerDestroy', discard);
  }
}

function deathError(error: unknown): QuadcubeError {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? heapLimitError()
    : new QuadcubeError('io', `The worker doing this died and is replaced: ${messageOf(error)}`);
}
