import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, mapIds } from '../../runtime/memory/buffers.js';
import type { BoundAtom, BoundRule } from './bound-rule.js';
import { NOWHERE, SEVERAL } from './context-order.js';
import type { Facts } from './facts.js';
import { Join, slotsOf } from './join.js';
import type { Step } from './match.js';
import { quadOf, type Fact, type Quad, type Relation } from './relation.js';
import { Trigger } from './trigger.js';

/** Fresh rows are joined so many at a time, which bounds the memory for grouping them. */
const MOST_ROWS = 1 << 20;
const NONE: never[] = [];

/** Things that belong to atoms, by the facts that those may match. */
class ByPattern<Item> {
  private readonly anyPredicate: Item[] = [];
  private readonly byPredicate = new Map<number, Item[]>();
  private readonly byClass = new Map<number, Item[]>();

  constructor(private readonly type: number) {}

  add({ ids, constants }: BoundRule, { predicate, object }: BoundAtom, item: Item): void {
    if (!constants.has(predicate)) return void this.anyPredicate.push(item);
    const hasClass = ids[predicate] === this.type && constants.has(object);
    const [map, key] = hasClass ? [this.byClass, ids[object]] : [this.byPredicate, ids[predicate]];
    if (!map.get(key)?.push(item)) map.set(key, [item]);
  }

  of(predicate: number, object: number): Item[][] {
    const ofClass = predicate === this.type ? this.byClass.get(object) : undefined;
    return [this.anyPredicate, this.byPredicate.get(predicate) ?? NONE, ofClass ?? NONE];
  }
}

interface Conclusion {
  rule: BoundRule;
  atom: BoundAtom;
  search?: Step;
}

export interface Derivation {
  rule: string;
  premises: Fact[];
}

/** The rules of a closure, ready to run forward from facts, and backward from one. */
export class Program {
  private readonly triggers: ByPattern<Trigger>;
  private readonly conclusions: ByPattern<Conclusion>;

  constructor(
    private readonly facts: Facts,
    rules: Iterable<BoundRule>,
  ) {
    this.triggers = new ByPattern(facts.type);
    this.conclusions = new ByPattern(facts.type);
    for (const rule of rules) this.add(rule);
  }

  add(rule: BoundRule): void {
    rule.body.forEach((atom, i) => this.triggers.add(rule, atom, new Trigger(this.facts, rule, i)));
    for (const atom of rule.head) this.conclusions.add(rule, atom, { rule, atom });
  }

  /** Finds the solutions that have one of these rows as a premise. */
  fire(relation: Relation, rows: Uint32Array): void {
    for (let from = 0; from < rows.length; from += MOST_ROWS) {
      for (const batch of this.batchesOf(relation, rows.subarray(from, from + MOST_ROWS))) {
        if ((++this.facts.steps & 0xff) === 0) checkBudget();
        for (const triggers of this.triggers.of(
          relation.predicate,
          relation.words[4 * batch[0] + 1],
        ))
          for (const trigger of triggers) trigger.fire(relation, batch);
      }
    }
  }

  /** One way in which a rule concludes the quad, from facts of the rounds before `round`. */
  derive(quad: Quad, round = Infinity): (Derivation & { mark: number }) | undefined {
    const { facts } = this;
    const [, predicate, object, context] = quad;
    let derivation: ReturnType<Program['derive']>;
    facts.found = ({ name, mark, premises }) => {
      if (premises.some(({ relation, row }) => relation.roundOf(row) >= round)) return;
      if (!this.meetIn(premises, context)) return;
      derivation = { rule: name, mark, premises };
      facts.isHalted = true;
    };
    facts.isConfined = true;
    try {
      for (const conclusion of this.conclusions.of(predicate, object).flat()) {
        const { rule, atom } = conclusion;
        const slots = slotsOf(atom);
        slots.forEach((slot, i) => rule.constants.has(slot) || (rule.ids[slot] = quad[i]));
        if (slots.some((slot, i) => rule.ids[slot] !== quad[i])) continue;
        (conclusion.search ??= new Join(facts, rule, slots).addAtoms().end())(context);
        if (derivation) break;
      }
    } finally {
      facts.isConfined = facts.isHalted = false;
    }
    return derivation;
  }

  /** Whether that is where the facts meet, and not just a context that sees them. */
  private meetIn(premises: Fact[], context: number): boolean {
    const { order } = this.facts;
    if (premises.length === 0) return order.roots.includes(context);
    const contexts = premises.map((fact) => quadOf(fact)[3]);
    return context === contexts.reduce((a, b) => (a < 0 ? NOWHERE : order.meet(a, b)));
  }

  private *batchesOf(
    { words, context, predicate }: Relation,
    rows: Uint32Array,
  ): Generator<Uint32Array, void, void> {
    const keys = [
      ...(predicate === this.facts.type ? [mapIds(rows, (row) => words[4 * row + 1])] : []),
      ...(context === SEVERAL ? [mapIds(rows, (row) => words[4 * row + 2])] : []),
    ];
    if (keys.length === 0 || rows.length === 1) return yield rows;
    const distinct = new TupleIndex(keys.length);
    const groups = groupRows(distinct.addAll(keys, rows.length), distinct.size);
    const grouped = gather(rows, groups.rows);
    for (let i = 0; i < distinct.size; i++)
      yield grouped.subarray(groups.starts[i], groups.starts[i + 1]);
  }
}
