import type { BoundAtom, BoundComputation, BoundRule } from './bound-rule.js';
import type { Facts } from './facts.js';
import { batchStep, computeStep, lookupStep, type Batch, type Step } from './match.js';

/** Puts the steps of one rule in an order: each test as early as it can be, and the most bound atom first. */
export class Join {
  private readonly bound: Set<number>;
  private readonly atoms: Set<number>;
  private readonly computations: Set<BoundComputation>;
  private readonly makers: ((next: Step) => Step)[] = [];

  /**
   * `given` are the slots that have their ids when the join begins. The atom at `trigger` will match
   * fresh facts. Those before it then match only old ones, so that no solution is found twice.
   */
  constructor(
    private readonly facts: Facts,
    private readonly rule: BoundRule,
    given: number[] = [],
    private readonly trigger = -1,
  ) {
    this.bound = new Set([...rule.constants, ...given]);
    this.atoms = new Set(rule.body.keys());
    this.atoms.delete(trigger);
    this.computations = new Set(rule.computations);
    this.addComputations();
  }

  get length(): number {
    return this.makers.length;
  }

  /** Adds the atoms that hang on what is given, and on nothing that differs between the trigger's rows. */
  addAxioms(): this {
    const { rule, bound } = this;
    const varying = slotsOf(rule.body[this.trigger]).filter((slot) => !bound.has(slot));
    return this.addAtoms(
      (atom) =>
        atom.relation !== undefined &&
        !slotsOf(atom).some((slot) => varying.includes(slot)) &&
        slotsOf(atom).some((slot) => bound.has(slot) && !rule.constants.has(slot)),
    );
  }

  addBatch(batch: Batch): this {
    const { facts, rule, trigger } = this;
    return this.add(slotsOf(rule.body[trigger]), (bound, next) =>
      batchStep(facts, rule, trigger, bound, batch, next),
    );
  }

  addAtoms(admits: (atom: BoundAtom) => boolean = () => true): this {
    const { facts, rule } = this;
    for (;;) {
      let [best, least] = [-1, Infinity];
      for (const position of this.atoms) {
        const cost = admits(rule.body[position]) ? this.costOf(rule.body[position]) : Infinity;
        if (cost < least) [best, least] = [position, cost];
      }
      if (best < 0) return this;
      this.atoms.delete(best);
      this.add(slotsOf(rule.body[best]), (bound, next) =>
        lookupStep(facts, rule, best, bound, best < this.trigger, next),
      );
    }
  }

  end(last: Step = (context) => this.facts.found(this.rule, context)): Step {
    return this.makers.reduceRight((next, make) => make(next), last);
  }

  /** A rank, for how many rows an atom is likely to match. A class has many more instances than other objects have subjects. */
  private costOf({ subject, predicate, object, relation }: BoundAtom): number {
    const [hasSubject, hasObject] = [this.bound.has(subject), this.bound.has(object)];
    if (!this.bound.has(predicate)) return hasSubject || hasObject ? 5 : 7;
    if (hasSubject) return hasObject ? 0 : 1;
    if (!hasObject) return 6;
    if (relation?.predicate === this.facts.type) return 4;
    return !relation || this.rule.constants.has(object) ? 3 : 2;
  }

  private add(binds: number[], make: (bound: Set<number>, next: Step) => Step): this {
    const before = new Set(this.bound);
    this.makers.push((next) => make(before, next));
    for (const slot of binds) this.bound.add(slot);
    this.addComputations();
    return this;
  }

  private addComputations(): void {
    for (const computation of this.computations) {
      if (!computation.reads.every((slot) => this.bound.has(slot))) continue;
      this.computations.delete(computation);
      this.add(computation.binds === undefined ? [] : [computation.binds], (bound, next) =>
        computeStep(this.rule, computation, bound, next),
      );
    }
  }
}

export const slotsOf = (atom: BoundAtom): number[] => [atom.subject, atom.predicate, atom.object];

/** Finds every solution of a rule. */
export function searchAll(facts: Facts, rule: BoundRule): void {
  const step = new Join(facts, rule).addAtoms().end();
  for (const context of rule.source ? [rule.source.context] : facts.order.roots) step(context);
}
