/** The pattern `?x a CLASS`, matched in all contexts by one pass over the class and not by a query for each. */
import { isIri, type Term } from '../../../rdf/term.js';
import { isVariable, type Query } from '../../../sparql/algebra/algebra.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, newIds } from '../../../runtime/memory/buffers.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { groupRows } from '../../../runtime/arrays/sort.js';
import { TYPE } from '../../cube/vocabulary.js';
import { addInBlocks, numberIds } from '../../rows/lists.js';

/** Undefined for any other pattern. */
export function classMatchedBy({ pattern: { input, variables } }: Query): Term | undefined {
  if (variables.length !== 1 || input.type !== 'bgp' || input.triples.length !== 1)
    return undefined;
  const [{ subject, predicate, object }] = input.triples;
  const isPlain = isVariable(subject) && !isVariable(object) && isIri(object);
  return isPlain && predicate === TYPE ? object : undefined;
}

/** Pairs of a context, given by its graphs, and a node that they state. Each comes once in a context. */
export function instancesInContexts(
  stated: { nodes: Uint32Array; graphs: Uint32Array },
  contexts: number[][],
): { owners: Uint32Array; nodes: Uint32Array } {
  const { numbers, distinct } = numberIds(stated.nodes);
  const graphs = new TupleIndex();
  const { starts, rows } = groupRows(addInBlocks([stated.graphs], graphs), graphs.size);
  const lastSeenIn = newIds(distinct.length);
  const [owners, nodes] = [new IdList(), new IdList()];
  contexts.forEach((own, context) => {
    checkBudget();
    for (const id of own) {
      const graph = graphs.find(id);
      if (graph === ABSENT) continue;
      for (let at = starts[graph]; at < starts[graph + 1]; at++) {
        const number = numbers[rows[at]];
        if (lastSeenIn[number] === context + 1) continue;
        lastSeenIn[number] = context + 1;
        owners.push(context);
        nodes.push(distinct[number]);
      }
    }
  });
  return { owners: owners.view(), nodes: nodes.view() };
}
