import { checkBudget } from '../../runtime/budget.js';
import { IdList, NO_IDS } from '../../runtime/memory/buffers.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { GLOBAL, type Contexts } from '../cube/contexts.js';
import { Links } from '../cube/links.js';
import { ListCache } from '../cube/list-cache.js';

/**
 * Some contexts and all that they see, as a partial order. It tells where two facts meet: in which
 * contexts both are known for the first time on the way from general to specific.
 */
export class ContextOrder {
  /** Whether each context is included, and whether it is also seen by another. */
  private readonly included: Uint8Array;
  private readonly inherited: Uint8Array;
  private seenBy: Links | undefined;
  private readonly overlaps = new ListCache((context) => {
    const found = new TupleIndex();
    for (const lower of this.below(context)) {
      checkBudget();
      for (const seen of this.contexts.above(lower)) found.add(seen);
    }
    return found.column().sort();
  });
  private readonly meetings = new Map<number, Uint32Array>();

  constructor(
    readonly contexts: Contexts,
    lowest: Iterable<number>,
  ) {
    this.included = new Uint8Array(contexts.firstOther);
    this.inherited = new Uint8Array(contexts.firstOther);
    this.included[GLOBAL] = 1;
    for (const context of lowest) {
      for (const seen of contexts.above(context)) {
        this.included[seen] = 1;
        if (seen !== context) this.inherited[seen] = 1;
      }
    }
  }

  includes(context: number): boolean {
    return context < this.included.length && this.included[context] === 1;
  }

  /** The contexts that meet this one anywhere, ascending. */
  readonly overlapping = (context: number): Uint32Array =>
    this.inherited[context] ? this.overlaps.get(context) : this.contexts.above(context);

  /** The most general contexts that see both of two, of which neither sees the other. */
  meet(a: number, b: number): Uint32Array {
    if (!this.inherited[a] || !this.inherited[b]) return NO_IDS;
    const key = Math.min(a, b) * this.included.length + Math.max(a, b);
    let meeting = this.meetings.get(key);
    if (!meeting) {
      checkBudget();
      const [few, many] = [this.below(a), this.below(b)].sort((x, y) => x.length - y.length);
      const common = few.filter((context) => indexOfSorted(many, context) >= 0);
      meeting = common.filter((context) =>
        this.contexts
          .above(context)
          .every((seen) => seen === context || indexOfSorted(common, seen) < 0),
      );
      if (this.meetings.size === MOST_REMEMBERED) this.meetings.clear();
      this.meetings.set(key, meeting);
    }
    return meeting;
  }

  /** The included contexts that see this one, itself too, ascending. */
  private below(context: number): Uint32Array {
    if (!this.seenBy) {
      const [upper, lower] = [new IdList(), new IdList()];
      this.included.forEach((isIncluded, own) => {
        if (!isIncluded) return;
        upper.append(this.contexts.above(own));
        while (lower.length < upper.length) lower.push(own);
      });
      this.seenBy = new Links(upper.view(), lower.view());
    }
    return this.seenBy.from(context);
  }
}

const MOST_REMEMBERED = 1 << 18;
