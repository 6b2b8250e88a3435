/** The columns that tables are computed from. Each thread derives them once for each snapshot. */
import type { Snapshot } from '../../store/snapshot.js';

/** Requests can name any number of paths and expressions, so only the latest used are kept. */
const MOST_KEPT = 48;

const kept = new WeakMap<Snapshot, Map<string, unknown>>();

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
