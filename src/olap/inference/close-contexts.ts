/** The rule engine on a cube: each cell is a context, and nothing is worked out again for the cells that inherit it. */
import { Closure } from '../../reasoning/closure/closure.js';
import { NOWHERE, SEVERAL } from '../../reasoning/closure/context-order.js';
import type { ContextOrder as EngineOrder } from '../../reasoning/closure/context-order.js';
import { Mark, type RuleSet } from '../../reasoning/rules/rule.js';
import { GLOBAL } from '../cube/contexts.js';
import type { Work } from '../operator.js';
import type { ContextOrder } from './context-order.js';
import { loadPremises } from './load-premises.js';

function engineOrderOf(order: ContextOrder): EngineOrder {
  const { contexts } = order;
  return {
    roots: [GLOBAL],
    meet(a, b) {
      if (contexts.sees(a, b)) return a;
      if (contexts.sees(b, a)) return b;
      const meetings = order.meet(a, b);
      return meetings.length > 1 ? SEVERAL : (meetings.at(0) ?? NOWHERE);
    },
    meetings: (a, b) => order.meet(a, b),
    overlapping: order.overlapping,
    inheritance: contexts,
  };
}

/** `contextOf` gives `ABSENT` for a graph that holds no premises. `visit` gets each inference in the most general contexts that have it. */
export function closeContexts(
  { snapshot: { tensor }, builder }: Work,
  rules: RuleSet,
  order: ContextOrder,
  contextOf: (graph: number) => number,
  visit: (subject: number, predicate: number, object: number, context: number) => void,
): void {
  const closure = new Closure(builder.dictionary, engineOrderOf(order), rules);
  loadPremises(closure, tensor, rules.rules, contextOf);
  closure.close();
  closure.forEachTriple(Mark.Asserted, (relation, row) => {
    const { words, predicate } = relation;
    const subject = words[4 * row];
    const object = words[4 * row + 1];
    const context = words[4 * row + 2];
    // A more general context may have come to it later.
    if (!relation.isInherited(subject, object, context, order.contexts))
      visit(subject, predicate, object, context);
  });
}
