import type { SnapshotData } from '../../store/snapshot.js';
import type { TensorData } from '../../store/quads/tensor.js';
import { stampsOf, type Stamps } from '../../store/quads/stamps.js';
import type { SnapshotMessage } from './messages.js';

/**
 * The snapshots that workers hold on to between tasks. Those that differ only
 * in their deltas have the same tensor, and count as one.
 */
export class KeptSnapshots {
  private readonly entries = new Map<
    TensorData,
    { version: number; base: SnapshotData; holders: number }
  >();
  private versions = 0;

  /** `base` has no delta. */
  keep(base: SnapshotData): void {
    // All threads must get the same stamps.
    stampsOf(base.tensor);
    const entry = this.entries.get(base.tensor) ?? { version: ++this.versions, base, holders: 0 };
    entry.holders++;
    this.entries.set(base.tensor, entry);
  }

  /** Gives the version, if this was its last holder. */
  release({ tensor }: SnapshotData): number | undefined {
    const entry = this.entries.get(tensor);
    if (!entry || --entry.holders > 0) return undefined;
    this.entries.delete(tensor);
    return entry.version;
  }

  has({ tensor }: SnapshotData): boolean {
    return this.entries.has(tensor);
  }

  get stamps(): Stamps[] {
    return Array.from(this.entries.keys(), stampsOf);
  }

  messageFor(snapshot: SnapshotData): SnapshotMessage {
    const { version, base = { ...snapshot, delta: undefined } } =
      this.entries.get(snapshot.tensor) ?? {};
    return { version, base, delta: snapshot.delta };
  }
}
