/**
 * `BIND(geof:distance(…) AS ?d) FILTER(?d < 5)` hides from the spatial index what it could search for.
 * So the pattern below the BIND also gets the condition, with the expression in place of the variable.
 */
import type { Expression, Pattern, Variable } from '../../algebra/algebra.js';
import { callsGeoFunction } from '../../algebra/geo-calls.js';
import {
  certainVariables,
  expressionVariables,
  possibleVariables,
} from '../../algebra/variables.js';
import { conditionsOf, isCall } from '../conditions.js';
import type { Pipeline } from '../pipeline.js';

/** `pattern`, perhaps without solutions that `condition` would drop. */
export function withBoundGeoConditions(
  pattern: Pattern,
  condition: Expression,
  pipeline: Pipeline,
): Pattern {
  if (pattern.type === 'bgp') return pattern;
  for (const { expression, late } of conditionsOf(condition, new Set())) {
    const variable = late ? undefined : boundedVariable(expression);
    if (variable && !pipeline.mayBind(variable)) pattern = narrowed(pattern, variable, expression);
  }
  return pattern;
}

/** The variable that must be true, or less than something. */
function boundedVariable(condition: Expression): Variable | undefined {
  const operand = isCall(condition, '<', '<=')
    ? condition.operands[0]
    : isCall(condition, '>', '>=')
      ? condition.operands[1]
      : condition;
  return operand.type === 'variable' ? operand.variable : undefined;
}

function narrowed(pattern: Pattern, variable: Variable, condition: Expression): Pattern {
  const binds = (part: Pattern) => possibleVariables(part).has(variable);
  const below = (part: Pattern, make: (part: Pattern) => Pattern) => {
    const changed = narrowed(part, variable, condition);
    return changed === part ? pattern : make(changed);
  };
  switch (pattern.type) {
    case 'extend':
      return pattern.variable === variable
        ? narrowedBind(pattern, condition)
        : below(pattern.input, (input) => ({ ...pattern, input }));
    case 'filter':
      return below(pattern.input, (input) => ({ ...pattern, input }));
    case 'left-join':
    case 'minus':
      // Where the expression fails, another pattern could still bind the variable.
      return binds(pattern.right) ? pattern : below(pattern.left, (left) => ({ ...pattern, left }));
    case 'join': {
      const { inputs } = pattern;
      const binders = inputs.filter(binds);
      if (binders.length !== 1) return pattern;
      const at = inputs.indexOf(binders[0]);
      return below(binders[0], (input) => ({ ...pattern, inputs: inputs.with(at, input) }));
    }
    default:
      return pattern;
  }
}

function narrowedBind(bind: Extract<Pattern, { type: 'extend' }>, condition: Expression): Pattern {
  const { variable, expression, input } = bind;
  if (!callsGeoFunction(expression) || possibleVariables(input).has(variable)) return bind;
  const isKnown = (other: Variable) => other === variable || certainVariables(input).has(other);
  if (![...expressionVariables(condition)].every(isKnown)) return bind;
  const substituted = (part: Expression): Expression => {
    if (part.type === 'variable' && part.variable === variable) return expression;
    return isCall(part, '<', '<=', '>', '>=')
      ? { ...part, operands: part.operands.map(substituted) }
      : part;
  };
  const implied = substituted(condition);
  const isLate = conditionsOf(implied, new Set()).some(({ late }) => late);
  if (isLate || expressionVariables(implied).has(variable)) return bind;
  return { ...bind, input: { type: 'filter', input, condition: implied } };
}
