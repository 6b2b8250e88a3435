/** The pattern `?x a CLASS`, matched in all contexts by one pass over the class and not by a query for each. */
import { isIri, type Term } from '../../../rdf/term.js';
import { isVariable, type Query } from '../../../sparql/algebra/algebra.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, mapIds, newIds } from '../../../runtime/memory/buffers.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { instancesOf } from '../../cube/instances.js';
import { TYPE } from '../../cube/vocabulary.js';
import { listAt, listsOfPairs } from '../../rows/lists.js';

/** Undefined for any other pattern. */
export function classMatchedBy({ pattern: { input, variables } }: Query): Term | undefined {
  if (variables.length !== 1 || input.type !== 'bgp' || input.triples.length !== 1)
    return undefined;
  const [{ subject, predicate, object }] = input.triples;
  const isPlain = isVariable(subject) && !isVariable(object) && isIri(object);
  return isPlain && predicate === TYPE ? object : undefined;
}

/** For each context, given by its graphs, the instances that they state. Each comes once in a context. */
export function* instancesInContexts(
  snapshot: Snapshot,
  type: Term,
  contexts: number[][],
): Generator<Uint32Array> {
  const stated = instancesOf(snapshot, type);
  const [nodes, graphs] = [new TupleIndex(), new TupleIndex()];
  const [numbers, owners] = [
    nodes.addAll([stated.nodes], stated.nodes.length).slice(),
    graphs.addAll([stated.graphs], stated.graphs.length).slice(),
  ];
  const byGraph = listsOfPairs(
    owners,
    mapIds(numbers, (number) => number + 1),
    graphs.size,
  );
  const [terms, lastSeenIn] = [nodes.column(), newIds(nodes.size + 1)];
  for (let context = 1; context <= contexts.length; context++) {
    checkBudget();
    const found = new IdList();
    for (const graph of contexts[context - 1].map((id) => graphs.find(id))) {
      if (graph === ABSENT) continue;
      for (const number of listAt(byGraph, graph)) {
        if (lastSeenIn[number] !== context) found.push(terms[number - 1]);
        lastSeenIn[number] = context;
      }
    }
    yield found.view();
  }
}
