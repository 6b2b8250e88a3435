/**
 * A derived index is worked out from slices, and no answer depends on whether it is there. It is
 * built by the first thread that wants it, shared with all others, and kept for as long as the slices
 * that it read are in some snapshot and the budget has room.
 *
 * A delta is laid over it: `Tensor.layersOf` gives a predicate's stored slice, whose index stays, and
 * the small slice of its changes, which gets an index of its own.
 */
import { mayIndex } from '../../runtime/budget.js';
import { stoppedError } from '../../runtime/cancellation.js';
import { isInline } from '../../runtime/inline.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Reads, Stamps } from '../quads/stamps.js';
import { evictionListeners, type Entry, type IndexCache } from './index-cache.js';
import { INDEXES, type IndexName } from './index-table.js';
import { shareIndex } from './shared-index.js';

/** What an index can be of: a slice, one of its runs, or several slices by `Tensor.reading`. */
export interface Indexable {
  /** By the index's place in the table. Only `DerivedIndex` reads it. */
  slots: (Slot | undefined)[] | undefined;
  /** Without it, indexes are this thread's own, and go when the object goes. */
  readonly origin: Origin | undefined;
}

/** How other threads and later snapshots recognise a source. It holds no slice. */
export interface Origin {
  cache: IndexCache;
  stamps: Stamps;
  /** Tells it from other sources of the same index. */
  key: string;
  predicate?: number;
  reads(): Reads;
}

export interface IndexDefinition<Source, Data, View, Context> {
  name: IndexName;
  /** Before it is built: the rows that building goes over, and about how large it will be. */
  estimate(source: Source): { rows: number; bytes: number };
  /** For `ifWorth`: how much work may be spent without the index before it is cheaper to build it. */
  price?(source: Source): number;
  /**
   * Gives typed arrays and numbers, in plain objects and lists. It may hold only ids that occur in
   * the slices it read, since later snapshots and other datasets agree on no others.
   */
  build(source: Source, context: Context): Data;
  /**
   * Turns the data into the view that a thread works with, once on each thread. The view outlives the
   * source.
   */
  open(data: Data, origin: Origin | undefined): View;
  /** Called on eviction, for a user that keeps what it has made of views and must let go of that. */
  onEviction?: () => void;
}

export interface Slot {
  entry: Entry | undefined;
  /** The cache's version when it was last searched for this index. */
  version: number;
  work: number;
  price: number | undefined;
}

export class DerivedIndex<Source extends Indexable, Data, View, Context = void> {
  /** How often this thread has built it. */
  builds = 0;
  private readonly place: number;

  constructor(private readonly definition: IndexDefinition<Source, Data, View, Context>) {
    const { name, onEviction } = definition;
    this.place = INDEXES.indexOf(name);
    if (onEviction) evictionListeners.set(name, onEviction);
  }

  /** What a test has set. An access path makes no offer by an index that is off. */
  get forced(): 'off' | 'on' | undefined {
    return thresholds.indexes[this.definition.name];
  }

  /** The index, if any thread has built it. */
  existing(source: Source): View | undefined {
    return this.viewIn(this.slotOf(source), source.origin);
  }

  /** For work that needs it. Inline work leaves a large one to a worker. */
  of(source: Source, context: Context): View {
    const { definition } = this;
    const view = this.existing(source);
    if (view !== undefined) return view;
    if (isInline() && !mayIndex(definition.estimate(source).rows, 0)) throw stoppedError();
    if (this.forced === 'off') return definition.open(definition.build(source, context), undefined);
    return this.obtain(source, context, true)!;
  }

  /** For work that can do without, at the cost of `work`. It is built once that has added up to its price. */
  ifWorth(source: Source, work: number, context: Context): View | undefined {
    const slot = this.slotOf(source);
    const view = this.viewIn(slot, source.origin);
    if (view !== undefined || (slot.work += work) <= (slot.price ??= this.priceOf(source)))
      return view;
    const { rows, bytes } = this.definition.estimate(source);
    const fits =
      bytes <= (source.origin?.cache.exchange.budget ?? Infinity) && mayIndex(rows, bytes);
    const built = fits ? this.obtain(source, context, false) : undefined;
    // The work still counts while another thread builds it, so the next call looks for it again.
    if (!fits || built !== undefined) slot.work = 0;
    return built;
  }

  private priceOf(source: Source): number {
    const { forced } = this;
    return forced ? { off: Infinity, on: -1 }[forced] : (this.definition.price?.(source) ?? 0);
  }

  private slotOf(source: Source): Slot {
    return ((source.slots ??= new Array<Slot | undefined>(INDEXES.length))[this.place] ??= {
      entry: undefined,
      version: 0,
      work: 0,
      price: undefined,
    });
  }

  private viewIn(slot: Slot, origin: Origin | undefined): View | undefined {
    if (origin === undefined) return slot.entry?.view as View | undefined;
    const { cache } = origin;
    if (slot.entry?.shared === undefined) {
      if (slot.version === cache.version) return undefined;
      slot.version = cache.version;
      slot.entry = cache.find(this.keyOf(origin), origin.stamps);
    }
    const { entry } = slot;
    if (entry?.shared === undefined) return undefined;
    if (entry.usedAt !== cache.now) entry.shared.usedAt[0] = entry.usedAt = cache.now;
    return (entry.view ??= this.definition.open(entry.shared.data as Data, origin)) as View;
  }

  private keyOf(origin: Origin): string {
    return `${this.definition.name} ${origin.key}`;
  }

  /** Undefined if another thread is building it, and this one does not wait. */
  private obtain(source: Source, context: Context, waits: boolean): View | undefined {
    const { definition } = this;
    const { origin } = source;
    const slot = this.slotOf(source);
    if (!origin) {
      const view = definition.open(this.build(source, context), undefined);
      slot.entry = { shared: undefined, view, usedAt: 0 };
      return view;
    }
    const { cache, predicate } = origin;
    const key = this.keyOf(origin);
    if (!cache.exchange.claim(key, waits)) return undefined;
    let built;
    try {
      cache.exchange.receive();
      const view = this.viewIn(slot, origin);
      if (view !== undefined) return view;
      const data = this.build(source, context);
      built = shareIndex({ name: definition.name, key, predicate, reads: origin.reads(), data });
      slot.entry = cache.add(built);
      return this.viewIn(slot, origin);
    } finally {
      cache.exchange.settle(key, built);
    }
  }

  private build(source: Source, context: Context): Data {
    this.builds++;
    return this.definition.build(source, context);
  }
}
