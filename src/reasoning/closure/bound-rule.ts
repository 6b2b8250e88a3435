import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { isVariable, type Atom, type Operand, type Rule } from '../rules/rule.js';
import type { Fact, Relation } from './relation.js';

/** Its terms as places in the rule's `ids`. */
export interface BoundAtom {
  subject: number;
  predicate: number;
  object: number;
  skips: number;
  /** Where the predicate is a constant. In a head, it is otherwise the last one concluded to. */
  relation: Relation | undefined;
}

export interface BoundComputation {
  reads: number[];
  binds: number | undefined;
  compute: (ids: Uint32Array) => number;
}

/** The axiom and the list that a rule was made of, and where they all hold. */
export interface Source {
  facts: Fact[];
  context: number;
}

/** A rule over the ids of one closure, with room for one solution. */
export class BoundRule {
  readonly name: string;
  readonly mark: number;
  readonly repeats: boolean;
  readonly body: BoundAtom[];
  readonly head: BoundAtom[];
  readonly computations: BoundComputation[];
  /** The id of each constant, and of each variable in the solution at hand. */
  readonly ids: Uint32Array;
  /** The row that each atom of the body has matched. */
  readonly rows: Uint32Array;
  readonly constants = new Set<number>();
  /** Whether it can make new terms, and so may never end. */
  readonly invents: boolean;

  constructor(
    rule: Rule,
    private readonly facts: { dictionary: Dictionary; relation(predicate: number): Relation },
    readonly source?: Source,
  ) {
    const slots = new Map<Operand, number>();
    const ids: number[] = [];
    const slotOf = (operand: Operand) => {
      if (slots.has(operand)) return slots.get(operand)!;
      if (!isVariable(operand)) this.constants.add(ids.length);
      slots.set(operand, ids.length);
      if (typeof operand === 'number') return ids.push(operand) - 1;
      return ids.push(isVariable(operand) ? 0 : facts.dictionary.intern(operand)) - 1;
    };
    const bind = ({ terms, skips = 0 }: Atom): BoundAtom => {
      const [subject, predicate, object] = terms.map(slotOf);
      const relation = this.constants.has(predicate) ? facts.relation(ids[predicate]) : undefined;
      return { subject, predicate, object, skips, relation };
    };
    this.name = rule.name;
    this.mark = rule.mark ?? 0;
    this.repeats = rule.repeats ?? false;
    this.body = rule.body.map(bind);
    this.head = rule.head.map(bind);
    this.computations = rule.computations.map((computation) => {
      const reads = computation.reads.map(slotOf);
      const binds = computation.binds === undefined ? undefined : slotOf(computation.binds);
      return { reads, binds, compute: computation.compile(reads, facts.dictionary) };
    });
    this.invents = rule.computations.some(({ binds, reads }) => binds && reads.length > 0);
    this.ids = Uint32Array.from(ids);
    this.rows = new Uint32Array(rule.body.length);
  }

  /** Those of the solution at hand. */
  get premises(): Fact[] {
    const matched = this.body.map(({ predicate }, i) => ({
      relation: this.facts.relation(this.ids[predicate]),
      row: this.rows[i],
    }));
    return [...matched, ...(this.source?.facts ?? [])];
  }
}
