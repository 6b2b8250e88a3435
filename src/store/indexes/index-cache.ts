/** The shared indexes of one database, as one thread knows them. */
import { hasRead, type Stamps } from '../quads/stamps.js';
import type { SharedIndex } from './shared-index.js';

/** How a thread reaches the others. */
export interface IndexExchange {
  /** The bytes that all shared indexes may take. */
  readonly budget: number;
  /** Puts what other threads have built into the cache. */
  receive(): void;
  /** False if another thread is building that index. With `waits`, it is waited for instead. */
  claim(key: string, waits: boolean): boolean;
  /** Ends a claim, with the index unless none was built. */
  settle(key: string, built?: SharedIndex): void;
}

/** An index as this thread uses it. Eviction empties it, so whoever holds an entry holds no memory. */
export interface Entry<View = unknown> {
  shared: SharedIndex | undefined;
  view: View | undefined;
  usedAt: number;
}

export class IndexCache {
  /** Rises with each index that comes, so that a search that found nothing need not be repeated. */
  version = 0;
  /** When the running task began. An index is marked as used once in each. */
  now = 0;
  private readonly byKey = new Map<string, Entry[]>();
  private readonly byId = new Map<number, Entry>();

  constructor(readonly exchange: IndexExchange) {}

  get all(): SharedIndex[] {
    return Array.from(this.byId.values(), ({ shared }) => shared!);
  }

  find(key: string, stamps: Stamps): Entry | undefined {
    return this.byKey.get(key)?.find(({ shared }) => hasRead(stamps, shared!.reads));
  }

  add(shared: SharedIndex): Entry {
    const entry: Entry = { shared, view: undefined, usedAt: 0 };
    this.byId.set(shared.id, entry);
    this.byKey.set(shared.key, [...(this.byKey.get(shared.key) ?? []), entry]);
    this.version++;
    return entry;
  }

  drop(id: number): void {
    const entry = this.byId.get(id);
    if (!entry) return;
    const { key, name } = entry.shared!;
    const others = this.byKey.get(key)!.filter((other) => other !== entry);
    if (others.length > 0) this.byKey.set(key, others);
    else this.byKey.delete(key);
    this.byId.delete(id);
    entry.shared = entry.view = undefined;
    // Another index with the same key may be in the cache, so searches must be repeated.
    this.version++;
    evictionListeners.get(name)?.();
  }
}

/** By an index's name, what lets go of things that this thread has made of it. */
export const evictionListeners = new Map<string, () => void>();
