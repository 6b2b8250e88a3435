import type { Change } from '../../store/delta/delta-writer.js';
import type { SnapshotData } from '../../store/snapshot.js';
import type { Follower } from '../write/writer.js';

/** What a closure is of: a dataset's writer, or a state that never changes. */
export interface Followed {
  readonly snapshot: SnapshotData;
  readonly followers: Set<Follower>;
  folded(): Promise<SnapshotData>;
  /** The last state without a delta, and the changes that lead from it to `snapshot`. */
  sinceFold(): { base: SnapshotData; changes: Change[] };
}

const fixed = new WeakMap<SnapshotData, Followed>();

/** For the result of a job, live or not. It has no delta. */
export function fixedState(snapshot: SnapshotData): Followed {
  if (!fixed.has(snapshot))
    fixed.set(snapshot, {
      snapshot,
      followers: new Set(),
      folded: () => Promise.resolve(snapshot),
      sinceFold: () => ({ base: snapshot, changes: [] }),
    });
  return fixed.get(snapshot)!;
}
