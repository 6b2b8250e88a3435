import { QuadcubeError } from '../../runtime/errors.js';
import type { IndexCache } from '../../store/indexes/index-cache.js';
import { Snapshot } from '../../store/snapshot.js';
import type { SnapshotMessage } from './messages.js';
import { withDelta } from '../../store/delta/noted-snapshot.js';

/** How many views are kept. Readers lag a few commits behind the writer. */
const RECENT_VIEWS = 6;

interface Kept {
  base: Snapshot;
  recent: Snapshot[];
}

/** A thread's views of the snapshots that it was told to keep. */
export class Views {
  private readonly kept = new Map<number, Kept>();

  /** Indexes go with kept snapshots, so a view of any other does not use the cache. */
  open({ version, base, delta }: SnapshotMessage, cache: IndexCache | undefined): Snapshot {
    if (version === undefined) cache = undefined;
    if (cache) cache.now = Date.now();
    const entry =
      this.kept.get(version ?? 0) ??
      (base && { base: new Snapshot(base, undefined, cache), recent: [] });
    if (!entry) throw new QuadcubeError('io', 'The worker was replaced. Try again.');
    if (version !== undefined) this.kept.set(version, entry);
    if (!delta) return entry.base;

    const entriesOf = ({ data }: Snapshot) => data.delta?.entries ?? 0;
    const nearest = entry.recent
      .filter((view) => view.data.delta?.id === delta.id && entriesOf(view) <= delta.entries)
      .reduce((a, b) => (entriesOf(b) > entriesOf(a) ? b : a), entry.base);
    if (entriesOf(nearest) === delta.entries) return nearest;
    const view = new Snapshot(withDelta(entry.base.data, delta), nearest);
    entry.recent = [view, ...entry.recent.slice(0, RECENT_VIEWS - 1)];
    return view;
  }

  forget(version: number): void {
    this.kept.delete(version);
  }
}
