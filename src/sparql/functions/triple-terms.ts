/** Functions on triple terms: https://www.w3.org/TR/sparql12-query/#func-triple-terms */
import { Kind } from '../../rdf/kind.js';
import { isTriple, tripleTerm, tripleTermParts } from '../../rdf/term.js';
import { booleanValue, termOf, valueOf, type Value } from '../../rdf/value.js';
import { unary, type FunctionTable, type SparqlFunction } from './sparql-function.js';

function makeTriple(operands: Value[]): Value | undefined {
  const [subject, predicate, object] = operands.map(termOf);
  return isTriple(subject, predicate) ? valueOf(tripleTerm(subject, predicate, object)) : undefined;
}

function partAt(position: number): SparqlFunction {
  return unary((value) =>
    value.kind === Kind.TripleTerm ? valueOf(tripleTermParts(value.term)[position]) : undefined,
  );
}

export const tripleTermFunctions: FunctionTable = {
  triple: { arity: [3, 3], apply: makeTriple },
  subject: partAt(0),
  predicate: partAt(1),
  object: partAt(2),
  istriple: unary((value) => booleanValue(value.kind === Kind.TripleTerm)),
};
