/** The rule engine on a cube: each cell is a context, and nothing is worked out again for the cells that inherit it. */
import { Closure } from '../../reasoning/closure/closure.js';
import { NOWHERE, SEVERAL } from '../../reasoning/closure/context-order.js';
import type { ContextOrder as EngineOrder } from '../../reasoning/closure/context-order.js';
import { Mark, type Operand, type Rule, type RuleSet } from '../../reasoning/rules/rule.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Tensor } from '../../store/quads/tensor.js';
import { GLOBAL } from '../cube/contexts.js';
import type { Work } from '../operator.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import type { ContextOrder } from './context-order.js';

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

/** Whether each variable predicate must be the subject or object of an axiom for the rule to match. */
function needsAxiom({ body }: Rule): boolean {
  const isOpen = (term: Operand) => typeof term === 'string' && term[0] === '?';
  const named = body.flatMap(({ terms: [s, p, o] }) => (isOpen(p) ? [] : [s, o]));
  return body.every(({ terms: [, p] }) => !isOpen(p) || named.includes(p));
}

/** If `isSelective`, reads only the slices that a rule names, and those that the triples read so far speak of. */
function load(
  closure: Closure,
  tensor: Tensor,
  contextOf: (graph: number) => number,
  isSelective: boolean,
): void {
  const { predicates } = tensor;
  const unread = new Uint8Array((predicates.at(-1) ?? 0) + 1);
  const queue: number[] = [];
  const want = (id: number) => {
    if (id >= unread.length || unread[id] === 0) return;
    unread[id] = 0;
    queue.push(id);
  };
  for (const predicate of predicates) unread[predicate] = 1;
  for (const predicate of isSelective ? closure.facts.relations.keys() : predicates)
    want(predicate);
  for (const predicate of queue) {
    const relation = closure.growing(predicate);
    let [graph, context] = [-1, ABSENT];
    for (const { subjects, objects, graphs } of batchesOf(tensor.slice(predicate), WHOLE)) {
      for (let i = 0; i < subjects.length; i++) {
        if (graphs[i] !== graph) context = contextOf((graph = graphs[i]));
        if (context === ABSENT) continue;
        relation.append(subjects[i], objects[i], context, Mark.Asserted, 1);
        want(subjects[i]);
        want(objects[i]);
      }
    }
  }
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
  load(closure, tensor, contextOf, rules.rules.every(needsAxiom));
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
