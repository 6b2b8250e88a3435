import { checkBudget } from '../../runtime/budget.js';
import { Mark, REPLACED, type ListRule } from '../rules/rule.js';
import { BoundRule } from './bound-rule.js';
import { forEachMeeting } from './context-order.js';
import type { Facts } from './facts.js';
import type { Fact, Relation } from './relation.js';
import { SUBJECT } from './row-index.js';

/** A list as far as it has been read. */
interface Prefix {
  node: number;
  context: number;
  length: number;
  last?: { before: Prefix; first: number; rest: number };
}

/** The rules that axioms with lists stand for. A rule lives as long as the very rows it was made of. */
export class ListAxioms {
  private byRows = new Map<string, BoundRule[]>();
  private readonly firsts: Relation;
  private readonly rests: Relation;
  private readonly nil: number;
  private readonly axioms: Relation[];

  constructor(
    private readonly facts: Facts,
    private readonly kinds: ListRule[],
  ) {
    const relation = (name: string) => facts.relation(facts.idOf(name));
    this.firsts = relation('rdf:first');
    this.rests = relation('rdf:rest');
    this.nil = facts.idOf('rdf:nil');
    this.axioms = kinds.map(({ predicate }) => relation(predicate));
  }

  get rules(): BoundRule[] {
    return [...this.byRows.values()].flat();
  }

  reads(relation: Relation): boolean {
    return relation === this.firsts || relation === this.rests || this.axioms.includes(relation);
  }

  /** Reads all axioms again, and gives the rules that are new. */
  refresh(): BoundRule[] {
    const before = this.byRows;
    const added: BoundRule[] = [];
    this.byRows = new Map();
    this.axioms.forEach((relation, kind) => {
      for (let row = 0; row < relation.freshEnd; row++) {
        if (relation.marks[row] & (Mark.Deleted | REPLACED)) continue;
        const [subject, node, stated] = relation.words.subarray(4 * row);
        for (const { members, facts, context } of this.listsAt(node, stated)) {
          const key = `${kind} ${row} ${context} ${facts.map((fact) => fact.row).join()}`;
          const source = { facts: [{ relation, row }, ...facts], context };
          const rules =
            before.get(key) ??
            this.kinds[kind]
              .expand(subject, members)
              .map((rule) => new BoundRule(rule, this.facts, source));
          this.byRows.set(key, rules);
          if (!before.has(key)) for (const rule of rules) added.push(rule);
        }
      }
    });
    return added;
  }

  /** A node with several values begins several lists. One that is empty, or never ends, says nothing. */
  private *listsAt(node: number, context: number) {
    const pending: Prefix[] = [{ node, context, length: 0 }];
    for (let before; (before = pending.pop());) {
      checkBudget();
      if (before.node === this.nil && before.last) yield this.listOf(before);
      else if (!isCircular(before)) this.extend(before, pending);
    }
  }

  private extend(before: Prefix, pending: Prefix[]): void {
    this.follow(this.firsts, before.node, before.context, (first, begun) =>
      this.follow(this.rests, before.node, begun, (rest, context) => {
        const node = this.rests.words[4 * rest + 1];
        pending.push({ node, context, length: before.length + 1, last: { before, first, rest } });
      }),
    );
  }

  /** A list of equal terms says the same, so replacements are left out. */
  private follow(
    relation: Relation,
    node: number,
    context: number,
    visit: (row: number, context: number) => void,
  ): void {
    const index = relation.index(SUBJECT, Mark.ObjectReplaced);
    for (let row = index.first(node, 0, 0); row >= 0; row = index.next[row]) {
      if (row >= relation.freshEnd || relation.marks[row] & Mark.Deleted) continue;
      const other = relation.words[4 * row + 2];
      forEachMeeting(this.facts.order, context, other, (met) => visit(row, met));
    }
  }

  private listOf(whole: Prefix) {
    const members: number[] = [];
    const facts: Fact[] = [];
    for (let { last } = whole; last; last = last.before.last) {
      members.push(this.firsts.words[4 * last.first + 1]);
      facts.push(
        { relation: this.rests, row: last.rest },
        { relation: this.firsts, row: last.first },
      );
    }
    return { members: members.reverse(), facts: facts.reverse(), context: whole.context };
  }
}

/** Looks only at lengths that are powers of two, which keeps a long list linear. */
function isCircular({ node, length, last }: Prefix): boolean {
  if (length & (length - 1)) return false;
  for (; last; last = last.before.last) if (last.before.node === node) return true;
  return false;
}
