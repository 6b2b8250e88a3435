import { DeltaWriter, type Change, type QuadChange } from '../../store/delta/delta-writer.js';
import type { SnapshotData } from '../../store/snapshot.js';

/** The characters of a change's text that count as one quad in `weight`. */
const TEXT_PER_QUAD = 4096;

/** A dataset's states since its slices were last built: those of `base`, and one after each change. */
export class History {
  private readonly delta: DeltaWriter;
  private readonly entries: { change: Change; snapshot: SnapshotData }[] = [];
  private text = 0;

  /** `base` has no delta, and is the state numbered `first`. */
  constructor(
    readonly base: SnapshotData,
    readonly first: number,
  ) {
    this.delta = new DeltaWriter(base);
  }

  get last(): number {
    return this.first + this.entries.length;
  }

  /** A measure of the work that the delta costs its readers, and of its memory. */
  get weight(): number {
    const text = this.text + (this.at(this.last).delta?.notes?.length ?? 0);
    return Math.max(this.delta.size, this.entries.length, text / TEXT_PER_QUAD);
  }

  at(sequence: number): SnapshotData {
    return sequence === this.first ? this.base : this.entries[sequence - this.first - 1].snapshot;
  }

  /** Those that lead from `base` to that state. */
  changesUpTo(sequence: number): Change[] {
    return this.entries.slice(0, sequence - this.first).map(({ change }) => change);
  }

  /** Those of the changes that would make a difference to the last state. */
  effective(quads: QuadChange[]): QuadChange[] {
    return this.delta.effective(quads);
  }

  append(change: Change): void {
    this.entries.push({ change, snapshot: this.delta.append(change) });
    for (const [, ...terms] of change.quads)
      for (const term of terms) this.text += term?.length ?? 0;
  }

  /** The states from `first` to `last` again, on another form of state `first`. */
  replay(base: SnapshotData, first: number, last = this.last): History {
    const history = new History(base, first);
    for (const { change } of this.entries.slice(first - this.first, last - this.first))
      history.append(change);
    return history;
  }
}
