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
      warnOfUnprojected(node, left, seen, scope);
      return checkLateral(node.where, seen, scope);
    }
    case 'group':
    case 'union':
    case 'optional':
    case 'graph':
      for (const part of node.patterns) checkLateral(part, left, scope);
  }
}

/**
 * The usual slips with a variable of the left side that a subquery does not select: it is the only link
 * to that side, or it stands only in expressions, where it is then unbound.
 */
function warnOfUnprojected(
  { where }: Tree.QuerySelect,
  left: ReadonlySet<string>,
  seen: ReadonlySet<string>,
  scope: Scope,
): void {
  const bound = namesInScope([where]);
  const name = [...namesWithin(where)].find(
    (own) => left.has(own) && !seen.has(own) && (seen.size === 0 || !bound.has(own)),
  );
  if (name === undefined) return;
  const message =
    'A subquery in LATERAL names a variable of the rows before it, but does not see it. List the variable after its SELECT.';
  scope.translation.prologue.warn({
    code: 'lateral-unprojected',
    message,
    count: 1,
    example: `?${name}`,
  });
}

/** Also those in expressions, but not those of further subqueries. */
function namesWithin(group: Tree.PatternGroup): Set<string> {
  const names = new Set<string>();
  const pending: object[] = [group];
  for (const node of pending) {
    const { subType, value } = node as Partial<Record<string, unknown>>;
    if (subType === 'variable') names.add(value as string);
    if (subType === 'select') continue;
    for (const part of Object.values(node) as unknown[])
      if (typeof part === 'object' && part !== null) pending.push(part);
  }
  return names;
}
