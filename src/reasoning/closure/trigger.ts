import { NO_IDS } from '../../runtime/memory/buffers.js';
import type { BoundRule } from './bound-rule.js';
import { forEachMeeting, SEVERAL } from './context-order.js';
import type { Facts } from './facts.js';
import { Join } from './join.js';
import type { Batch, Step } from './match.js';
import type { Relation } from './relation.js';
import { sieve } from './sieve.js';

/** With more axioms than this, it is cheaper to look up those that fit each row. */
const FEW_AXIOMS = 8;

/**
 * One atom of a rule, as the place where fresh facts enter it. They come in batches with one predicate
 * and, for `rdf:type`, one class. The axioms about those are looked up once for the whole batch, so
 * most rules are done with it without reading a row.
 */
export class Trigger {
  private plans: { count: Step; byAxiom: Step; byRow: Step } | undefined;
  private batch: Batch | undefined;
  private axioms = 0;

  constructor(
    private readonly facts: Facts,
    readonly rule: BoundRule,
    private readonly position: number,
  ) {}

  fire(relation: Relation, rows: Uint32Array): void {
    if (!this.canMatch()) return;
    const { facts, rule } = this;
    const context = relation.words[4 * rows[0] + 2];
    if (rule.repeats && !this.canRepeat(relation, context)) return;
    const batch = (this.batch ??= { relation, rows });
    const { count, byAxiom, byRow } = (this.plans ??= this.plan(batch));
    const { predicate, object } = rule.body[this.position];
    batch.relation = relation;
    if (this.isOnClass) rule.ids[object] = relation.words[4 * rows[0] + 1];
    rule.ids[predicate] = relation.predicate;
    forEachMeeting(facts.order, context, rule.source?.context ?? context, (start) => {
      this.axioms = 0;
      count(start);
      facts.isHalted = false;
      if (this.axioms === 0) return;
      batch.rows = sieve(rule, this.position, relation, rows);
      (this.axioms > FEW_AXIOMS ? byRow : byAxiom)(start);
    });
    batch.rows = NO_IDS;
  }

  private get isOnClass(): boolean {
    return this.rule.body[this.position].relation?.predicate === this.facts.type;
  }

  private canMatch(): boolean {
    const { body } = this.rule;
    for (let i = 0; i < body.length; i++) {
      const { relation } = body[i];
      if (relation && (i < this.position ? relation.oldEnd : relation.freshEnd) === 0) return false;
    }
    return true;
  }

  /** A round trip gains nothing unless other contexts see its fact, and one of those may hold a part of its cycle. */
  private canRepeat(fresh: Relation, context: number): boolean {
    const { facts, position } = this;
    const { order } = facts;
    const { body, source } = this.rule;
    if (!order.isRepeated) return false;
    const [ofFact, ...ofCycle] = body.map(({ predicate, relation }, i) => {
      if (i === position) return context;
      return (predicate === body[position].predicate ? fresh : relation)?.context ?? SEVERAL;
    });
    if (source) ofCycle.push(source.context);
    const isSeen = ofFact === SEVERAL || order.isRepeated(ofFact);
    return isSeen && ofCycle.some((one) => !order.roots.includes(one));
  }

  private plan(batch: Batch) {
    const { facts, rule, position } = this;
    const { predicate, object } = rule.body[position];
    const given = this.isOnClass ? [predicate, object] : [predicate];
    const join = () => new Join(facts, rule, given, position);
    const count = () => void (facts.isHalted = ++this.axioms > FEW_AXIOMS);
    return {
      count: join().addAxioms().end(count),
      byAxiom: join().addAxioms().addBatch(batch).addAtoms().end(),
      byRow: join().addBatch(batch).addAtoms().end(),
    };
  }
}
