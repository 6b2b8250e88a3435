import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { operandOf } from '../rules/rule.js';
import type { BoundRule } from './bound-rule.js';
import type { ContextOrder } from './context-order.js';
import { Relation } from './relation.js';

/** All that is known, and the state of the search that is running over it. */
export class Facts {
  readonly relations = new Map<number, Relation>();
  readonly type: number;

  /** Called for each way to satisfy a rule's body, which is then in the rule's `ids` and `rows`. */
  found: (rule: BoundRule, context: number) => void = () => {};
  /** Ends the search. */
  isHalted = false;
  /** Whether the search keeps to the facts that its first context sees. */
  isConfined = false;
  /** Counts the rows visited, to check the budget by. */
  steps = 0;

  constructor(
    readonly dictionary: Dictionary,
    readonly order: ContextOrder,
  ) {
    this.type = this.idOf('a');
  }

  /** `name` is as in the notation of rules. */
  idOf(name: string): number {
    return this.dictionary.intern(operandOf(name) as string);
  }

  relation(predicate: number): Relation {
    let relation = this.relations.get(predicate);
    if (!relation) this.relations.set(predicate, (relation = new Relation(predicate)));
    return relation;
  }
}
