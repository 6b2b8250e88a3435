import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Pattern } from '../algebra.js';
import { reject } from '../parse/parser.js';
import type { Scope } from './scope.js';

export function translateValues({ variables, values }: Tree.PatternValues, scope: Scope): Pattern {
  const names = new Set<string>();
  for (const node of variables) {
    if (names.has(node.value)) reject(`VALUES lists ?${node.value} twice`, node);
    names.add(node.value);
  }
  const { prologue } = scope.translation;
  const cell = (node: Tree.ValuePatternRow[string]) => (node ? prologue.term(node) : null);
  return {
    type: 'values',
    variables: [...names].map(scope.variable),
    rows: values.map((row) => variables.map(({ value }) => cell(row[value]))),
  };
}
