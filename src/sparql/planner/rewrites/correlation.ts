/** How a pattern comes by its variables, which decides whether it may be evaluated without its input. */
import type { Expression, Pattern, Variable } from '../../algebra/algebra.js';
import { searchesText } from '../../algebra/text-predicates.js';
import {
  certainVariables,
  childrenOf,
  expressionVariables,
  inputsOf,
  mentionedVariables,
  possibleVariables,
  remembered,
} from '../../algebra/variables.js';
import { findFunction } from '../../functions/functions.js';

const NONE: ReadonlySet<Variable> = new Set();

/** The variables that a BIND gives their values. Knowing one beforehand narrows no lookup. */
export const computedVariables = remembered((pattern): ReadonlySet<Variable> => {
  const inputs = 'left' in pattern ? [pattern.left] : inputsOf(pattern);
  const below = inputs.flatMap((input) => [...computedVariables(input)]);
  if (pattern.type === 'extend') return new Set([...below, pattern.variable]);
  if (below.length === 0) return NONE;
  return new Set(below.filter((variable) => possibleVariables(pattern).has(variable)));
});

/** Whether putting a value in the variable's place, as EXISTS does, is the same as joining with it. */
export function onlyJoinsOn(root: Pattern, variable: Variable): boolean {
  const isBlindTo = (expression: Expression, input: Pattern) =>
    !expressionVariables(expression).has(variable) || certainVariables(input).has(variable);
  const patterns = [root];
  for (const pattern of patterns) {
    if (!mentionedVariables(pattern).has(variable)) continue;
    if (pattern.type === 'filter') {
      if (!isBlindTo(pattern.condition, pattern.input)) return false;
    } else if (pattern.type === 'extend') {
      if (!isBlindTo(pattern.expression, pattern.input)) return false;
    } else if (!['bgp', 'values', 'join', 'union', 'graph'].includes(pattern.type)) return false;
    for (const input of inputsOf(pattern)) patterns.push(input);
  }
  return true;
}

/** Whether just one part of the pattern binds the variable, so that what that leaves unbound stays so. */
export function isBoundOnce(root: Pattern, variable: Variable): boolean {
  for (let pattern = root; ;) {
    const binders = inputsOf(pattern).filter((input) => possibleVariables(input).has(variable));
    if (binders.length === 0) return true;
    if (binders.length > 1 || (pattern.type === 'graph' && pattern.name === variable)) return false;
    [pattern] = binders;
  }
}

/**
 * Whether its solutions follow from the data alone, wherever and however often it runs: it asks no
 * endpoint, calls nothing like RAND, and has no magic predicate, which may need a value from outside.
 */
export function isSelfContained(root: Pattern): boolean {
  const nodes: (Pattern | Expression)[] = [root];
  for (const node of nodes) {
    if (node.type === 'service' || (node.type === 'call' && findFunction(node.name)?.volatile))
      return false;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return !searchesText(root);
}
