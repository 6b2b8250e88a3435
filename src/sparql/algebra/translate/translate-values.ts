import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Pattern } from '../algebra.js';
import { reject } from '../parse/parser.js';
import type { Scope } from './scope.js';
import { translateTerm } from './triples.js';

export function translateValues({ variables, values }: Tree.PatternValues, scope: Scope): Pattern {
  const names = new Set<string>();
  for (const node of variables) {
    if (names.has(node.value)) reject(`VALUES lists ?${node.value} twice`, node);
    names.add(node.value);
  }
  const { prologue } = scope.translation;
  // The grammar allows only constants here, and only triple terms that RDF allows.
  const constant = (node: Tree.Term) => prologue.term(node as Tree.TermIri | Tree.TermLiteral);
  const cell = (node: Tree.ValuePatternRow[string]) =>
    node ? translateTerm(node, constant)! : null;
  return {
    type: 'values',
    variables: [...names].map(scope.variable),
    rows: values.map((row) => variables.map(({ value }) => cell(row[value]))),
  };
}
