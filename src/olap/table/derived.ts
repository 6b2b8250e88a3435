/** What a thread has made of a snapshot's cube and its shared columns: headings, tallies and the like. */
import type { Snapshot } from '../../store/snapshot.js';

/** How many results are kept, the latest used. Requests can name any number of paths and expressions. */
const MOST_KEPT = 48;

let kept = new WeakMap<Snapshot, Map<string, unknown>>();

/** `key` says all that the result depends on, besides the snapshot. It holds no table's answer. */
export function derived<T>(snapshot: Snapshot, key: unknown[], derive: () => T): T {
  let columns = kept.get(snapshot);
  if (!columns) kept.set(snapshot, (columns = new Map<string, unknown>()));
  const name = JSON.stringify(key);
  const column = columns.has(name) ? (columns.get(name) as T) : derive();
  columns.delete(name);
  columns.set(name, column);
  if (columns.size > MOST_KEPT) columns.delete(columns.keys().next().value!);
  return column;
}

/** Drops all results. They hold on to columns, whose memory must go when those are evicted. */
export function forgetDerived(): void {
  kept = new WeakMap();
}
