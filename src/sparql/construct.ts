import { Kind } from '../rdf/kind.js';
import {
  atomsOf,
  blankNode,
  isBlankNode,
  isTripleTerm,
  tripleTerm,
  tripleTermParts,
} from '../rdf/term.js';
import { checkBudget } from '../runtime/budget.js';
import { gather, repeat, rowsPassing, scratchIds } from '../runtime/memory/buffers.js';
import { SeenRows } from '../runtime/arrays/seen-rows.js';
import { isVariable, type Operand, type Triple } from './algebra/algebra.js';
import { columnOf, type Batch } from './batch.js';
import type { Runtime } from './operators/operator.js';

export interface Triples {
  size: number;
  subjects: Uint32Array;
  predicates: Uint32Array;
  objects: Uint32Array;
}

/** Gives each operand of a template its ids for a batch. A blank node is a new one in each solution. */
export function templateColumns(batch: Batch, runtime: Runtime): (operand: Operand) => Uint32Array {
  const { dictionary } = runtime;
  const renewed = new Map<Operand, Uint32Array>();
  const newNode = () =>
    dictionary.intern(
      blankNode(`${runtime.functions.blankNodePrefix}t${++runtime.functions.blankNodeCount}`),
    );
  return function idsOf(operand): Uint32Array {
    if (
      isTripleTerm(operand) &&
      atomsOf(operand).some((atom) => isVariable(atom) || isBlankNode(atom))
    )
      return tripleTermsOf(tripleTermParts(operand).map(idsOf), runtime);
    if (isVariable(operand)) return columnOf(batch, runtime.slot(operand));
    if (!isBlankNode(operand)) return repeat(dictionary.intern(operand), batch.size);
    if (!renewed.has(operand)) renewed.set(operand, scratchIds(batch.size).map(newNode));
    return renewed.get(operand)!;
  };
}

/** 0 where the parts make no triple. */
function tripleTermsOf(parts: Uint32Array[], runtime: Runtime): Uint32Array {
  const { dictionary } = runtime;
  const ids = scratchIds(parts[0].length);
  for (const row of wellFormedRows(parts, runtime)) {
    if ((row & 0x7f) === 0) checkBudget();
    const [subject, predicate, object] = parts.map((column) => dictionary.term(column[row]));
    ids[row] = dictionary.intern(tripleTerm(subject, predicate, object));
  }
  return ids;
}

/** The rows that make RDF triples: all bound, an IRI or a blank node as subject, an IRI as predicate. */
export function wellFormedRows(
  [subjects, predicates, objects]: Uint32Array[],
  { dictionary }: Runtime,
): Uint32Array {
  return rowsPassing(subjects.length, (row) => {
    const subject = dictionary.kind(subjects[row]);
    return (
      (subject === Kind.Iri || subject === Kind.BlankNode) &&
      objects[row] !== 0 &&
      dictionary.kind(predicates[row]) === Kind.Iri
    );
  });
}

/** https://www.w3.org/TR/sparql11-query/#construct. A graph is a set, so each triple comes once. */
export function* construct(
  template: Triple[],
  solutions: Iterable<Batch>,
  runtime: Runtime,
): Generator<Triples> {
  const seen = new SeenRows(3);
  for (const batch of solutions) {
    const idsOf = templateColumns(batch, runtime);
    for (const { subject, predicate, object } of template) {
      checkBudget();
      const all = [subject, predicate, object].map(idsOf);
      const valid = wellFormedRows(all, runtime);
      const columns = all.map((column) => gather(column, valid));
      const rows = seen.add(columns, valid.length);
      const [subjects, predicates, objects] = columns.map((column) => gather(column, rows));
      if (rows.length > 0) yield { size: rows.length, subjects, predicates, objects };
    }
  }
}
