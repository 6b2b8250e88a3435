/**
 * Gives the rule engine the triples that can matter. Most rules apply to a predicate or a class only
 * through an axiom about it, so most of a dataset need not be read.
 */
import { iri } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import type { Closure } from '../../reasoning/closure/closure.js';
import { isVariable, Mark, type Rule } from '../../reasoning/rules/rule.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import type { Tensor } from '../../store/quads/tensor.js';
import { batchesOf, batchesWithObject, WHOLE, type QuadBatch } from '../rows/quad-batches.js';

const TYPE = iri(rdf.type);
/** What is still to be read of a term, one bit each. */
const [AS_PREDICATE, AS_CLASS] = [1, 2];

/** Whether each variable predicate must be the subject or object of an axiom for the rule to match. */
function namesItsPredicates({ body }: Rule): boolean {
  const named = body.flatMap(({ terms: [s, p, o] }) => (isVariable(p) ? [] : [s, o]));
  return body.every(({ terms: [, p] }) => !isVariable(p) || named.includes(p));
}

/** The same for each class whose instances it reads or concludes. */
function namesItsClasses({ body, head, computations }: Rule): boolean {
  const named = body.flatMap(({ terms: [s, p, o] }) =>
    p !== TYPE ? [s, o] : isVariable(o) ? [] : [s],
  );
  return (
    computations.every(({ binds }) => !binds) &&
    [...body, ...head].every(
      ({ terms: [, p, o] }) => p !== TYPE || !isVariable(o) || named.includes(o),
    )
  );
}

/** Reads the predicates and classes that a rule names, and then those that the triples read so far speak of. */
export function loadPremises(
  closure: Closure,
  tensor: Tensor,
  rules: Rule[],
  contextOf: (graph: number) => number,
): void {
  const { type, dictionary, relations } = closure.facts;
  const isSelective = rules.every(namesItsPredicates);
  const types = isSelective && rules.every(namesItsClasses) ? tensor.slice(type) : undefined;
  const classes = new Set<number>();
  for (const run of types?.byObject ?? [])
    for (let row = 0; row < run.size; row = run.seek(run.objects[row] + 1))
      classes.add(run.objects[row]);

  const unread = new Uint8Array(dictionary.firstOverlayId);
  for (const predicate of tensor.predicates) unread[predicate] = AS_PREDICATE;
  for (const id of classes) unread[id] |= AS_CLASS;
  const queue: [id: number, roles: number][] = [];
  const want = (id: number) => {
    if (id >= unread.length || unread[id] === 0) return;
    queue.push([id, unread[id]]);
    unread[id] = 0;
  };
  const read = (batches: Iterable<QuadBatch>) => {
    let [graph, context] = [-1, ABSENT];
    for (const { predicate, subjects, objects, graphs } of batches) {
      const relation = closure.growing(predicate);
      for (let i = 0; i < subjects.length; i++) {
        if (graphs[i] !== graph) context = contextOf((graph = graphs[i]));
        if (context === ABSENT) continue;
        relation.append(subjects[i], objects[i], context, Mark.Asserted, 1);
        want(subjects[i]);
        want(objects[i]);
      }
    }
  };

  for (const predicate of isSelective ? relations.keys() : tensor.predicates)
    if (!types || predicate !== type) want(predicate);
  for (const {
    terms: [s, , o],
  } of rules.flatMap(({ body, head }) => [...body, ...head]))
    for (const term of [s, o])
      if (!isVariable(term)) want(typeof term === 'number' ? term : dictionary.find(term));
  for (const [id, roles] of queue) {
    if (roles & AS_CLASS) read(batchesWithObject(types, id));
    // An axiom about rdf:type itself concerns every class.
    if (types && id === type) classes.forEach(want);
    else if (roles & AS_PREDICATE) read(batchesOf(tensor.slice(id), WHOLE));
  }
}
