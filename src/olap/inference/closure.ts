/**
 * Semi-naive inference in all cells at once. Each fact carries the context that states it, and a
 * rule concludes where its premises meet. So nothing is worked out again for the cells that inherit
 * it, and a round costs only what the facts of the round before can join with.
 */
import { iri } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import type { Tensor } from '../../store/quads/tensor.js';
import { FactTable } from '../rows/fact-table.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import type { ContextOrder } from './context-order.js';
import { Relation } from './relation.js';

/** Gets a fact's value, and a context in which the fact meets the one it was sought for. */
export type Visit = (value: number, context: number) => void;

export class Closure {
  /** The predicates that have fresh facts. */
  changed: Iterable<number>;
  private isFirstRound = true;
  private readonly relations = new Map<number, Relation>();
  /** The relations that have fresh facts or have been concluded to. */
  private active = new Set<Relation>();

  /** `contextOf` gives `ABSENT` for a graph that holds no premises. */
  constructor(
    private readonly tensor: Tensor,
    readonly dictionary: Dictionary,
    private readonly order: ContextOrder,
    private readonly contextOf: (graph: number) => number,
  ) {
    this.changed = tensor.predicates;
  }

  /** A slice is read only once a rule asks for it. */
  relation(predicate: number): Relation {
    let relation = this.relations.get(predicate);
    if (!relation) {
      const batches = batchesOf(this.tensor.slice(predicate), WHOLE);
      const asserted = FactTable.read(batches, this.contextOf);
      relation = new Relation(predicate, asserted, this.order.contexts, this.isFirstRound);
      this.relations.set(predicate, relation);
      this.active.add(relation);
    }
    return relation;
  }

  named(predicate: string): Relation {
    return this.relation(this.dictionary.intern(iri(predicate)));
  }

  conclude(
    relation: Relation,
    subject: number,
    object: number,
    context: number,
    isShortcut = false,
  ): void {
    if (relation.conclude(subject, object, context, isShortcut)) this.active.add(relation);
  }

  /** Makes a function that visits the facts in `tables` with some key that meet some context. */
  seeker(tables: FactTable[], visit: Visit): (key: number, context: number) => void {
    const { order } = this;
    const { contexts } = order;
    const rows = new IdList();
    return (key, context) => {
      for (const table of tables) {
        table.findRows(key, context, order.overlapping, rows);
        for (let i = 0; i < rows.length; i++) {
          if ((i & 0x3f) === 0x3f) checkBudget();
          const value = table.values[rows.ids[i]];
          const other = table.contexts[rows.ids[i]];
          if (contexts.sees(context, other)) visit(value, context);
          else if (contexts.sees(other, context)) visit(value, other);
          else for (const meeting of order.meet(context, other)) visit(value, meeting);
        }
      }
    };
  }

  /** Says whether the round brought anything. */
  nextRound(): boolean {
    checkBudget();
    for (const relation of this.active) relation.nextRound();
    this.active = new Set([...this.active].filter(({ fresh }) => fresh.length > 0));
    this.changed = [...this.active].map(({ predicate }) => predicate);
    this.isFirstRound = false;
    return this.active.size > 0;
  }

  /** Leaves out a fact that a more general context came to later, and so passes down. */
  forEachInferred(
    visit: (subject: number, predicate: number, object: number, context: number) => void,
  ): void {
    for (const { predicate, inferred } of this.relations.values()) {
      if (inferred.length === 0) continue;
      const table = inferred.length === 1 ? inferred[0] : FactTable.union(inferred);
      forEachFact([table], (subject, object, context) => {
        if (table.holds(subject, object, context, this.order.contexts, context)) return;
        visit(subject, predicate, object, context);
      });
    }
  }
}

export function forEachFact(
  tables: FactTable[],
  visit: (key: number, value: number, context: number) => void,
): void {
  for (const { keys, values, contexts, size } of tables) {
    for (let row = 0; row < size; row++) {
      if ((row & 0x3ff) === 0) checkBudget();
      visit(keys[row], values[row], contexts[row]);
    }
  }
}
