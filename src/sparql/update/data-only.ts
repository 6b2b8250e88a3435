/** INSERT DATA and DELETE DATA name their quads, so they need neither a plan nor a view of the data. */
import { blankNode, isBlankNode, mapAtoms, type Term } from '../../rdf/term.js';
import { ADD, REMOVE } from '../../store/delta/delta.js';
import type { QuadChange } from '../../store/delta/delta-writer.js';
import type { UpdateOperation } from '../algebra/update.js';
import { createFunctionContext } from '../functions/sparql-function.js';

export type DataOperation = UpdateOperation & { type: 'insert-data' | 'delete-data' };

export function isOnlyData(operations: UpdateOperation[]): boolean {
  return operations.every(({ type }) => type === 'insert-data' || type === 'delete-data');
}

/** In order, whether or not they would make a difference. Blank nodes are new ones. */
export function changesAskedFor(operations: DataOperation[]): QuadChange[] {
  let prefix: string | undefined;
  const renewed = new Map<Term, Term>();
  const renew = (term: Term): Term => {
    if (!isBlankNode(term)) return term;
    prefix ??= createFunctionContext().blankNodePrefix;
    if (!renewed.has(term)) renewed.set(term, blankNode(`${prefix}t${renewed.size + 1}`));
    return renewed.get(term)!;
  };
  const changes: QuadChange[] = [];
  for (const { type, quads } of operations) {
    const kind = type === 'insert-data' ? ADD : REMOVE;
    for (const { subject, predicate, object, graph } of quads) {
      const change: QuadChange = [kind, renew(subject), predicate, mapAtoms(object, renew)];
      if (graph) change.push(graph);
      changes.push(change);
    }
  }
  return changes;
}
