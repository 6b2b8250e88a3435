/**
 * Semi-naive inference in all contexts at once: a round joins only what the round before concluded.
 * Facts can be asserted afterwards, and `retraction.ts` takes them back.
 */
import { Kind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { mapIds, scratchIds } from '../../runtime/memory/buffers.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { Mark, type RuleSet } from '../rules/rule.js';
import { BoundRule } from './bound-rule.js';
import { ConclusionQueue } from './conclusion-queue.js';
import type { ContextOrder } from './context-order.js';
import { Equalities } from './equalities.js';
import { Facts } from './facts.js';
import { searchAll } from './join.js';
import { ListAxioms } from './list-axioms.js';
import { Program } from './program.js';
import type { Quad, Relation } from './relation.js';

/** The rounds of one run in which rules may compute new terms. Rules that compute none always end. */
const MOST_INVENTING_ROUNDS = 50_000;

export class Closure {
  readonly facts: Facts;
  readonly lists: ListAxioms;
  program: Program;
  /** The last rule with BIND that concluded something new in this run. */
  inventor: string | undefined;
  private round = 0;
  private readonly rules: BoundRule[];
  private readonly equalities: Equalities | undefined;
  /** The relations that have rows behind their fresh ones. */
  private readonly grown = new Set<Relation>();

  constructor(dictionary: Dictionary, order: ContextOrder, { rules, lists }: RuleSet) {
    const facts = (this.facts = new Facts(dictionary, order));
    this.rules = rules.map((rule) => new BoundRule(rule, facts));
    this.lists = new ListAxioms(facts, lists);
    this.program = new Program(facts, this.rules);
    if (rules.some(({ name }) => name === 'eq-trans'))
      this.equalities = new Equalities(facts.relation(facts.idOf('owl:sameAs')));
  }

  /** The relation, for asserted rows to be appended before the next `close`. */
  growing(predicate: number): Relation {
    const relation = this.facts.relation(predicate);
    this.grown.add(relation);
    return relation;
  }

  /** Notes a conclusion for the next round. */
  add([subject, predicate, object, context]: Quad, mark: number): void {
    this.growing(predicate).append(subject, object, context, mark, this.round + 1);
  }

  /** For after rows were deleted. Gives the rules of lists that are new. */
  forgetDeletedLists(): BoundRule[] {
    const added = this.lists.refresh();
    this.program = new Program(this.facts, [...this.rules, ...this.lists.rules]);
    return added;
  }

  /** Adds all that follows. The `unapplied` rules have not yet seen the facts of earlier runs. */
  close(unapplied: BoundRule[] = []): void {
    const isFirst = this.round++ === 0;
    if (isFirst) unapplied = this.rules.filter(({ body }) => body.length === 0);
    this.facts.found = (rule, context) => this.conclude(rule, context);
    this.inventor = undefined;
    try {
      for (let inventing = 0; this.grown.size > 0 || unapplied.length > 0; unapplied = []) {
        const terms = this.facts.dictionary.overlay.count;
        this.runRound(unapplied);
        if (this.facts.dictionary.overlay.count > terms && ++inventing > MOST_INVENTING_ROUNDS) {
          const problem = `Rules still computed new terms after ${MOST_INVENTING_ROUNDS} rounds.`;
          throw new QuadcubeError('limit', problem);
        }
      }
    } catch (error) {
      const isLimit =
        error instanceof QuadcubeError ? error.code === 'limit' : error instanceof RangeError;
      if (!isLimit || !this.inventor) throw error;
      throw new QuadcubeError('limit', `${(error as Error).message} ${blame(this.inventor)}`);
    }
    this.equalities?.clear();
  }

  private runRound(unapplied: BoundRule[]): void {
    checkBudget();
    const isFirst = this.round++ === 1;
    const fresh = dueOf([...this.grown]);
    for (const relation of fresh) {
      this.grown.delete(relation);
      relation.freshEnd = relation.size;
    }
    if (fresh.some((relation) => this.lists.reads(relation))) {
      for (const rule of this.lists.refresh()) {
        this.program.add(rule);
        // In the first round no fact is old, so the rule's triggers will see them.
        if (!isFirst || rule.body.length === 0) unapplied.push(rule);
      }
    }
    for (const rule of unapplied) searchAll(this.facts, rule);
    for (const relation of fresh) {
      const { oldEnd, freshEnd } = relation;
      const rows = mapIds(scratchIds(freshEnd - oldEnd), (_, i) => oldEnd + i);
      this.program.fire(relation, rows);
    }
    this.queue.flush();
    for (const relation of fresh) relation.oldEnd = relation.freshEnd;
  }

  private conclude(rule: BoundRule, context: number): void {
    const { ids, head } = rule;
    for (let i = 0; i < head.length; i++) {
      const atom = head[i];
      if (atom.relation?.predicate !== ids[atom.predicate])
        atom.relation = this.facts.relation(ids[atom.predicate]);
      this.queue.push(rule, atom.relation, ids[atom.subject], ids[atom.object], context);
    }
  }

  /** A predicate may be a blank node, as `[ owl:inverseOf :p ]` needs, but a subject is never a literal. */
  private readonly queue = new ConclusionQueue((rule, relation, subject, object, context) => {
    const { facts, equalities } = this;
    const { inheritance } = facts.order;
    if (relation.find(subject, object, context) >= 0) return;
    if (!subject || !object || !relation.predicate) return;
    if (facts.dictionary.kind(subject) > Kind.Iri) return;
    if (inheritance && relation.isInherited(subject, object, context, inheritance)) return;
    let { mark } = rule;
    if (relation === equalities?.relation && mark !== Mark.Shortcut)
      mark = equalities.markOf(subject, object, context);
    if (relation.size === relation.freshEnd) this.grown.add(relation);
    relation.append(subject, object, context, mark, this.round);
    if (rule.invents) this.inventor = rule.name;
  });

  /** Each asserted or concluded fact that makes an RDF triple, bar those with one of the marks `skips`. */
  forEachTriple(skips: number, visit: (relation: Relation, row: number) => void): void {
    for (const relation of this.facts.relations.values()) {
      if (this.facts.dictionary.kind(relation.predicate) !== Kind.Iri) continue;
      for (let row = 0; row < relation.size; row++) {
        if ((row & 0xfff) === 0) checkBudget();
        if (!(relation.marks[row] & (skips | Mark.Deleted))) visit(relation, row);
      }
    }
  }
}

/**
 * The relations to join in this round. Those with the most new rows wait until the others have settled,
 * so that instances meet a finished hierarchy once, and not each of its levels in turn.
 */
function dueOf(grown: Relation[]): Relation[] {
  const newRows = ({ size, freshEnd }: Relation) => size - freshEnd;
  const most = grown.reduce((rows, relation) => Math.max(rows, newRows(relation)), 0);
  const small = grown.filter((one) => newRows(one) < Math.max(thresholds.waitingRows, most / 2));
  return small.length > 0 ? small : grown;
}

const blame = (rule: string): string =>
  `It may be that ${rule} never ends: bound what its BIND computes with a FILTER.`;
