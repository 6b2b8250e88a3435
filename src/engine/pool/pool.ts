import { setMaxListeners } from 'node:events';
import { QuadcubeError } from '../../runtime/errors.js';
import { bytesOf, type Snapshot, type SnapshotData } from '../../store/snapshot.js';
import { helpTasks } from './help-tasks.js';
import { KeptSnapshots } from './kept-snapshots.js';
import { Lane, type Order } from './lane.js';
import type { CallForHelp } from './line.js';
import type { TaskInput, TaskName, TaskOutput } from './messages.js';
import { Reclaimer } from './reclaimer.js';
import { rehearse } from './rehearse.js';
import { SharedIndexes } from './shared-indexes.js';
import { Standby } from './standby.js';
import type { RunOptions, Ticket } from './ticket.js';
import { Views } from './views.js';
import type { MemoryLimits } from '../settings.js';

const NEED_WARMING = new Set<TaskName>(['query', 'explain', 'update']);
/**
 * The tasks that go to the last worker when it is free, so that the others need neither their code
 * nor a view of the cube.
 */
const ON_CUBES = new Set<TaskName>([
  'warmUpCubes',
  'prepareBuilding',
  'prepareTables',
  'table',
  'explainTable',
]);
const HOUSEKEEPING = new Set<TaskName>([
  'warmUp',
  'warmUpCubes',
  'warmUpOperators',
  'rehearse',
  'collectGarbage',
]);
const MANY_QUADS = 1_000_000;

/** The workers, and the one queue of tasks before them: first come, first served. */
export class Pool {
  private readonly lanes: Lane[];
  private readonly standby: Standby;
  readonly indexes: SharedIndexes;
  private readonly queue: Ticket[] = [];
  private readonly running = new Set<Ticket>();
  private readonly views = new Views();
  private readonly kept = new KeptSnapshots();
  private hasOperators = false;
  private warming: Promise<unknown> | undefined;
  /** When the last task ended that somebody asked for. */
  private workedAt = 0;
  private readonly closing = new AbortController();
  readonly reclaimer = new Reclaimer(
    {
      tellAll: () => {
        for (const lane of this.allLanes) if (lane.isAlive) this.runAside('collectGarbage', lane);
      },
      awaitIdle: () =>
        Promise.all(
          this.lanes
            .filter((lane) => lane.isAlive && !lane.busy)
            .map((lane) => this.run('collectGarbage', undefined, { pin: { lane } })),
        ),
    },
    this.closed,
  );

  constructor(
    readonly size: number,
    readonly memory: MemoryLimits,
  ) {
    this.indexes = new SharedIndexes(
      memory.indexMemory,
      () => this.kept.stamps,
      (bytes) => this.reclaimer.soon(bytes),
    );
    this.lanes = Array.from(
      { length: size },
      () => new Lane(memory, this.indexes, (call, signal) => this.findHelpers(call, signal)),
    );
    this.standby = new Standby(new Lane(memory, this.indexes), () => this.dispatch());
    setMaxListeners(Infinity, this.closed);
  }

  /** Aborts on `close`. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** When `signal` aborts, this rejects at once with its reason, and the work is stopped. */
  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    options: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    if (NEED_WARMING.has(task)) void this.warmUp();
    const { signal } = options;
    let abort = () => {};
    return new Promise<TaskOutput<Name>>((resolve, reject) => {
      this.closed.throwIfAborted();
      signal?.throwIfAborted();
      const ticket: Ticket = {
        ...options,
        task,
        input,
        arrived: performance.now(),
        trials: 0,
        resolve,
        reject,
      };
      abort = () => this.withdraw(ticket, signal?.reason);
      signal?.addEventListener('abort', abort);
      this.queue.push(ticket);
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  async startWorkers(): Promise<void> {
    await Promise.all(this.lanes.map((lane) => this.run('start', undefined, { pin: { lane } })));
  }

  /** Has the workers get ready for more than loading. Tasks that need it wait behind that. */
  warmUp(): Promise<unknown> {
    return (this.warming ??= Promise.allSettled(
      this.lanes.map((lane) => this.run('warmUp', undefined, { pin: { lane } })),
    ));
  }

  /** All workers have a part in a job on large data. They load its code side by side, and not one after another. */
  warmUpOperators({ tensor }: SnapshotData): void {
    if (this.hasOperators || tensor.size < MANY_QUADS) return;
    this.hasOperators = true;
    for (const lane of this.lanes) this.runAside('warmUpOperators', lane);
  }

  /** For a server. It ends by itself, and a failure of it harms nobody. */
  rehearse(): void {
    const isAtWork = () => [...this.running].some(({ task }) => !HOUSEKEEPING.has(task));
    this.workedAt = performance.now();
    rehearse(this.lanes, {
      quietFor: () => (isAtWork() ? 0 : performance.now() - this.workedAt),
      step: (lane) => this.run('rehearse', undefined, { pin: { lane } }),
    }).catch(() => {});
  }

  /** Until `release`, a worker that is sent the snapshot holds on to it. It has no delta. */
  keep(snapshot: SnapshotData): void {
    this.kept.keep(snapshot);
  }

  keeps(snapshot: SnapshotData): boolean {
    return this.kept.has(snapshot);
  }

  release(snapshot: SnapshotData): void {
    const version = this.kept.release(snapshot);
    if (version === undefined) return;
    for (const holder of [...this.allLanes, this.views]) holder.forget(version);
    this.indexes.dropUnread();
  }

  /** This thread's own view of a snapshot, if it is one that is kept. */
  viewOf(snapshot: SnapshotData): Snapshot | undefined {
    if (this.closed.aborted || !this.kept.has(snapshot)) return undefined;
    return this.views.open(this.kept.messageFor(snapshot), this.indexes.cache);
  }

  /** For a reader that may have been the last to hold `snapshot`, and may have left a chunk's buffer. */
  reclaimAfterReading(snapshot: SnapshotData): void {
    this.reclaimer.soon(this.kept.has(snapshot) ? 0 : bytesOf(snapshot));
  }

  async close(): Promise<void> {
    this.closing.abort(new QuadcubeError('cancelled', 'The database is closed.'));
    for (const ticket of this.queue.splice(0)) ticket.reject(this.closed.reason);
    await Promise.all(this.allLanes.map((lane) => lane.end()));
  }

  private get allLanes(): Lane[] {
    return [...this.lanes, this.standby.lane];
  }

  /** Housekeeping, which nobody waits for. */
  private runAside(task: 'warmUp' | 'warmUpOperators' | 'collectGarbage', lane: Lane): void {
    if (this.queue.some((ticket) => ticket.task === task && ticket.pin?.lane === lane)) return;
    this.run(task, undefined, { pin: { lane } }).catch(() => {});
  }

  private findHelpers(call: CallForHelp, signal: AbortSignal): Promise<unknown>[] {
    return helpTasks(call, this.lanes, [...this.running]).map(({ input, options }) =>
      this.run('help', input, { ...options, signal }),
    );
  }

  private dispatch(): void {
    const { queue, standby } = this;
    for (const lane of this.allLanes) {
      if (lane.busy) continue;
      const takesAny = lane !== standby.lane;
      const fits = (ticket: Ticket) =>
        ticket.pin?.lane
          ? ticket.pin.lane === lane
          : takesAny && (this.favourite(ticket) ?? lane) === lane;
      let next = queue.findIndex((ticket) => fits(ticket) && !ticket.onCrowding);
      if (next < 0) next = queue.findIndex(fits);
      if (next >= 0) void this.start(queue.splice(next, 1)[0], lane);
    }
    if (queue.some(({ onCrowding }) => !onCrowding))
      for (const ticket of this.running) ticket.onCrowding?.();
    const candidate = standby.choose(queue);
    if (!candidate) return;
    if (standby.lane.isAlive)
      void this.start(queue.splice(queue.indexOf(candidate), 1)[0], standby.lane, true);
    else this.runAside('warmUp', standby.lane);
  }

  /** The worker to wait for, if any. One that is at work for someone else is not waited for. */
  private favourite({ task }: Ticket): Lane | undefined {
    if (!ON_CUBES.has(task)) return undefined;
    const lane = this.lanes.at(-1);
    const isTaken = [...this.running].some(
      (other) => other.runningOn === lane && !HOUSEKEEPING.has(other.task),
    );
    return isTaken ? undefined : lane;
  }

  private async start(ticket: Ticket, lane: Lane, trial = false): Promise<void> {
    const { task, input, snapshot, transfer, pin, limited = false } = ticket;
    const order: Order = {
      task,
      input,
      transfer,
      limited,
      trial,
      snapshot: snapshot && this.kept.messageFor(snapshot),
    };
    if (pin && !pin.lane && !trial) Object.assign(pin, { lane, opener: ticket });
    lane.busy = true;
    ticket.runningOn = lane;
    this.running.add(ticket);
    try {
      ticket.resolve(
        await (trial ? this.standby.attempt(order, ticket.trials++) : lane.run(order)),
      );
    } catch (error) {
      if (this.closed.aborted) ticket.reject(this.closed.reason);
      else if (trial && Standby.gaveUp(error)) this.putBack(ticket);
      else ticket.reject(error);
      if (error instanceof QuadcubeError && error.code === 'limit') this.reclaimer.soon();
    }
    // A task whose trial ended the standby's thread would do so again, and gets no more trials.
    if (trial && !lane.isAlive) ticket.trials = Infinity;
    if (!HOUSEKEEPING.has(task)) this.workedAt = performance.now();
    ticket.runningOn = undefined;
    this.running.delete(ticket);
    lane.busy = false;
    if (!lane.isAlive && task !== 'warmUp') this.runAside('warmUp', lane);
    this.dispatch();
  }

  private putBack(ticket: Ticket): void {
    if (ticket.signal?.aborted) return;
    const later = this.queue.findIndex(({ arrived }) => arrived > ticket.arrived);
    this.queue.splice(later < 0 ? this.queue.length : later, 0, ticket);
  }

  private withdraw(ticket: Ticket, reason: unknown): void {
    const waiting = this.queue.indexOf(ticket);
    if (waiting >= 0) this.queue.splice(waiting, 1);
    ticket.runningOn?.stop();
    ticket.reject(reason);
  }
}
