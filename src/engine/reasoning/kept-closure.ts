import { QuadcubeError } from '../../runtime/errors.js';
import { Turns } from '../../runtime/turns.js';
import type { Change } from '../../store/delta/delta-writer.js';
import { EMPTY_TENSOR } from '../../store/quads/tensor.js';
import { bytesOf, type SnapshotData } from '../../store/snapshot.js';
import type { TaskInput, TaskOutput } from '../pool/messages.js';
import type { Pool } from '../pool/pool.js';
import { Session } from '../pool/session.js';
import { Commit } from '../write/commit.js';
import { resolveDerived } from '../write/derived-snapshot.js';
import { History } from '../write/history.js';
import type { Follower } from '../write/writer.js';
import type { ClosureRequest } from './options.js';
import type { Followed } from './followed.js';

/** With more changed quads waiting than this, the closure is let go. */
const MOST_PENDING = 50_000;
/** The snapshot that shows the closure is folded when its delta is this long. */
const LONGEST_DELTA = 16_384;

interface State {
  /** On the worker that holds the facts. */
  session: Session;
  /** The snapshots that show the closure: the dataset's quads, and the inferred ones. */
  history?: History;
  /** The dataset's changes that the closure has yet to follow, and how many quads they have. */
  pending: Change[];
  weight: number;
  /** The dataset as the closure has it. */
  source: SnapshotData;
  isStale: boolean;
}

/**
 * One closure of a dataset. Writes only queue their changes here, so they are no slower, and the next
 * read has them followed. Whatever fails lets the closure go, and the next read makes it anew.
 */
export class KeptClosure {
  bytes = 0;
  private slicesBytes = 0;
  private state: State | undefined;
  private readonly turns = new Turns();

  constructor(
    private readonly pool: Pool,
    readonly followed: Followed,
    private readonly request: ClosureRequest,
    private readonly onStale: () => void,
  ) {}

  /** Whether the next read would make it anew, or none will come. */
  get isUseless(): boolean {
    return !this.state || this.state.isStale || !this.pool.keeps(this.followed.snapshot);
  }

  get isIdle(): boolean {
    return this.turns.waiting < 0;
  }

  /** A snapshot with every write so far, and all that follows from it. */
  snapshot(signal: AbortSignal, { folded = false } = {}): Promise<SnapshotData> {
    return this.whenCurrent(signal, async (state) => {
      const { first, last, weight } = state.history!;
      if (last > first && (folded || weight > LONGEST_DELTA)) {
        const snapshot = state.history!.at(last);
        const derived = await this.pool.run('fold', undefined, { snapshot, signal });
        this.show(state, resolveDerived(derived, snapshot));
      }
      return state.history!.at(state.history!.last);
    });
  }

  ask<Task extends 'why' | 'contradictions'>(
    task: Task,
    input: Omit<TaskInput<Task>, 'session'>,
    signal: AbortSignal,
  ): Promise<TaskOutput<Task>> {
    return this.whenCurrent(signal, ({ session, source }) =>
      session.run(task, { ...input, session: session.id } as TaskInput<Task>, {
        snapshot: source,
        signal,
        limited: true,
      }),
    );
  }

  release(): void {
    const { state } = this;
    if (!state) return;
    this.state = undefined;
    this.followed.followers.delete(this.follow);
    state.session.abandon();
    if (state.history) this.pool.release(state.history.base);
    this.pool.reclaimer.soon(this.bytes);
    this.bytes = 0;
  }

  private readonly follow: Follower = (change) => {
    const state = this.state!;
    if (change && !change.settings && (state.weight += change.quads.length + 1) <= MOST_PENDING) {
      state.pending.push(change);
      return;
    }
    state.isStale = true;
    this.followed.followers.delete(this.follow);
    if (this.isIdle) this.onStale();
  };

  private whenCurrent<Result>(
    signal: AbortSignal,
    work: (state: State) => Promise<Result>,
  ): Promise<Result> {
    const attempt = async () => {
      try {
        if (this.state?.isStale) this.release();
        while (!(await this.catchUp(this.state ?? (await this.close(signal)), signal)))
          this.release();
      } catch (error) {
        this.release();
        throw error;
      }
      return work(this.state!);
    };
    return this.turns.take(async () => {
      const wasKept = this.state !== undefined;
      return attempt().catch((error: unknown) => {
        // The worker that held the facts has been replaced.
        if (!wasKept || !(error instanceof QuadcubeError && error.code === 'io')) throw error;
        this.release();
        return attempt();
      });
    }, signal);
  }

  private async close(signal: AbortSignal): Promise<State> {
    const { pool, followed, request } = this;
    await followed.folded();
    const { base, changes } = followed.sinceFold();
    const session = new Session(pool, undefined);
    const state = { session, pending: changes, weight: 0, source: base, isStale: false };
    this.state = state;
    followed.followers.add(this.follow);
    const input = { ...request, session: session.id };
    const closed = await session.run('close', input, { snapshot: base, signal, limited: true });
    const shown = request.hasGraphs ? base : { ...base, tensor: { ...EMPTY_TENSOR } };
    const commit = new Commit(pool, shown, signal, pool.memory.memoryLimit);
    await commit.stage(closed.fragment);
    const { snapshot } = await commit.finish();
    this.show(state, snapshot);
    this.slicesBytes = bytesOf(snapshot, base);
    this.bytes = closed.bytes + this.slicesBytes;
    pool.reclaimer.soon(this.bytes);
    return state;
  }

  /** False if the changes were too much to follow. A closure that went stale meanwhile still has all that its reader must see. */
  private async catchUp(state: State, signal: AbortSignal): Promise<boolean> {
    const { session, history } = state;
    const changes = state.pending.splice(0);
    state.weight = 0;
    if (!state.isStale) state.source = this.followed.snapshot;
    if (changes.length === 0) return true;
    const input = { session: session.id, quads: changes.flatMap(({ quads }) => quads) };
    const { quads, bytes } = await session.run('changeClosure', input, { signal, limited: true });
    if (!quads) return false;
    for (const change of changes)
      if (change.addEmptyGraphs ?? change.removeEmptyGraphs ?? change.addPrefixes)
        history!.append({ ...change, quads: [] });
    if (quads.length > 0) history!.append({ quads });
    this.bytes = bytes + this.slicesBytes;
    return true;
  }

  private show(state: State, base: SnapshotData): void {
    this.pool.keep(base);
    if (state.history) this.pool.release(state.history.base);
    state.history = new History(base, 0);
  }
}
