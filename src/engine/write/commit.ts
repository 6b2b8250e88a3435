import { memoryLimitError } from '../../runtime/memory/meter.js';
import { finishCommit, type Committed } from '../../store/change/apply.js';
import { ownBuffers, type Edit, type Fragment } from '../../store/change/fragment.js';
import { differs, type PlacementChoice } from '../../store/placement/place.js';
import { bytesOfQuads } from '../../store/change/quad-list.js';
import type { RebuiltSlices } from '../../store/change/rebuild/rebuilt-slices.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { TermTableData } from '../../store/dictionary/term-table.js';
import type { Pool } from '../pool/pool.js';

/** Makes a new snapshot of `base` on the workers. `base` has no delta, and never changes. */
export class Commit {
  private readonly edits: Edit[] = [];
  private bytes = 0;
  private growing: TermTableData | undefined;

  constructor(
    private readonly pool: Pool,
    readonly base: SnapshotData,
    private readonly signal: AbortSignal | undefined,
    /** For the edits and the rebuilt slices together. */
    private readonly mostBytes = Infinity,
  ) {}

  /** One at a time. */
  stage(fragment: Fragment): Promise<void> {
    const options = { snapshot: this.base, signal: this.signal, transfer: ownBuffers(fragment) };
    return this.stageBy((growing) => this.pool.run('stage', { growing, fragment }, options));
  }

  /** As `stage`, for a task that adds its terms to the new layer itself. */
  async stageBy(
    task: (growing: TermTableData | undefined) => Promise<{ growing: TermTableData; edit: Edit }>,
  ): Promise<void> {
    const { growing, edit } = await task(this.growing);
    this.growing = growing;
    this.edits.push(edit);
    this.charge(bytesOfQuads(edit.added) + bytesOfQuads(edit.removed));
  }

  /** A `choice` that differs from the base's placement is only for a commit that removes nothing. */
  async finish(choice?: PlacementChoice): Promise<Committed> {
    const { pool, edits, growing } = this;
    const options = { snapshot: this.base, signal: this.signal };
    const placesAnew = choice !== undefined && differs(choice, this.base.tensor);
    const anew = placesAnew
      ? await pool.run('place', { choice, edits, growing }, options)
      : undefined;
    const portions = await pool.run(
      'planPortions',
      { edits, placesAnew, workers: pool.size },
      options,
    );

    // Only as many portions as workers wait in the pool's queue, so that queries get their turns.
    const rebuilt: RebuiltSlices[] = [];
    const pending = portions.entries();
    const work = async () => {
      for (const [i, portion] of pending) {
        rebuilt[i] = await pool.run('rebuild', { edits, portion, anew }, options);
        this.charge(rebuilt[i].buffer.byteLength);
      }
    };
    await Promise.all(Array.from({ length: pool.size }, work));
    return finishCommit(this.base, growing, rebuilt, anew);
  }

  private charge(bytes: number): void {
    if ((this.bytes += bytes) > this.mostBytes) throw memoryLimitError(this.mostBytes);
  }
}
