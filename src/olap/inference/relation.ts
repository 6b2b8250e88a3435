import { RowList } from '../../runtime/arrays/row-list.js';
import type { Contexts } from '../cube/contexts.js';
import { FactTable } from '../rows/fact-table.js';

/** Conclusions are left to pile up with their repeats until there are this many. */
const FEWEST_TO_COMPACT = 1 << 20;

/** The asserted and the inferred facts of one predicate, as a round of inference sees them. */
export class Relation {
  /** What the last round brought, in one table or none. Asserted facts come with the first. */
  fresh: FactTable[];
  /** What was known before that. */
  old: FactTable[];
  all: FactTable[];
  private linked: Relation | undefined;
  private isTransitive = false;
  /** Each table is over twice as large as the next, so that there are few and merges are rare. */
  private readonly settled: FactTable[] = [];
  private concluded = new RowList();
  private compactAt = FEWEST_TO_COMPACT;

  constructor(
    readonly predicate: number,
    private readonly asserted: FactTable,
    private readonly contexts: Contexts,
    isFirstRound: boolean,
  ) {
    this.all = asserted.size > 0 ? [asserted] : [];
    [this.fresh, this.old] = isFirstRound ? [this.all, []] : [[], this.all];
  }

  /**
   * The facts without the shortcuts, which transitivity has concluded. A context that sees a shortcut
   * sees a chain of links for it, so a rule that follows chains need follow only these.
   */
  get links(): Relation {
    return this.linked ?? this;
  }

  /** Keeps the links apart from the next round on. */
  expectShortcuts(): void {
    this.isTransitive = true;
  }

  /** Notes a fact for the next round, unless the context knows it already. Says if it was noted. */
  conclude(subject: number, object: number, context: number, isShortcut = false): boolean {
    const { all, concluded } = this;
    for (let i = 0; i < all.length; i++) {
      if (all[i].holds(subject, object, context, this.contexts)) return false;
    }
    concluded.push(subject, context, object);
    if (!isShortcut) this.linked?.conclude(subject, object, context);
    if (concluded.size === this.compactAt) {
      this.compactAt = Math.max(this.compactAt, 2 * concluded.distinct()[0].length);
    }
    return true;
  }

  nextRound(): void {
    const { settled, asserted } = this;
    settled.push(...this.fresh.filter((table) => table !== asserted));
    while (settled.length > 1 && settled.at(-2)!.size <= 2 * settled.at(-1)!.size) {
      settled.push(FactTable.union(settled.splice(-2)));
    }
    this.old = asserted.size > 0 ? [asserted, ...settled] : [...settled];
    this.fresh = this.concluded.size > 0 ? [new FactTable(this.concluded)] : [];
    this.all = [...this.old, ...this.fresh];
    this.concluded = new RowList();
    if (this.linked) this.linked.nextRound();
    else if (this.isTransitive) this.linked = this.copy();
  }

  private copy(): Relation {
    const { predicate, asserted, contexts, fresh, old, all, settled } = this;
    const copy = new Relation(predicate, asserted, contexts, false);
    copy.settled.push(...settled);
    return Object.assign(copy, { fresh, old, all });
  }

  get inferred(): FactTable[] {
    return this.all.filter((table) => table !== this.asserted);
  }
}
