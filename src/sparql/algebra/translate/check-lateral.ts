/** The rules of scope for LATERAL: https://github.com/w3c/sparql-dev/blob/main/SEP/SEP-0006/sep-0006.md */
import type * as Tree from '@traqula/rules-sparql-1-1';
import { reject } from '../parse/parser.js';
import { namesInScope, type Scope } from './scope.js';

/** `left` has the names in scope before the LATERAL, of which `node` is a part. */
export function checkLateral(node: Tree.Pattern, left: ReadonlySet<string>, scope: Scope): void {
  const refuseAssigning = (variable: Tree.TermVariable) => {
    if (left.has(variable.value))
      reject(`LATERAL cannot assign ?${variable.value}, which is in scope before it`, variable);
  };
  switch (node.subType) {
    case 'bind':
      return refuseAssigning(node.variable);
    case 'values':
      return node.variables.forEach(refuseAssigning);
    case 'select': {
      for (const item of node.variables)
        if (item.type === 'pattern') refuseAssigning(item.variable);
      const seen = new Set([...namesInScope([node])].filter((name) => left.has(name)));
      if (seen.size === 0) warnOfUnprojected(node, left, scope);
      return checkLateral(node.where, seen, scope);
    }
    case 'group':
    case 'union':
    case 'optional':
    case 'graph':
      for (const part of node.patterns) checkLateral(part, left, scope);
  }
}

/** The usual slip: a subquery that was meant to run for each group gives the same rows for all. */
function warnOfUnprojected({ where }: Tree.QuerySelect, left: ReadonlySet<string>, scope: Scope) {
  const name = [...namesInScope([where])].find((own) => left.has(own));
  if (name === undefined) return;
  scope.translation.prologue.warn({
    code: 'lateral-unprojected',
    message:
      'A subquery in LATERAL selects no variable of the rows before it, so it gives the same for each. Add the variable to its SELECT.',
    count: 1,
    example: `?${name}`,
  });
}
