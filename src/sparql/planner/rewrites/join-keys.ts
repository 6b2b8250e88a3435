/** A condition `f(?a) = g(?b)` joins the side that binds `?a` with the side that binds `?b`, by hash. */
import type { Expression, Pattern, Variable } from '../../algebra/algebra.js';
import {
  certainVariables,
  expressionVariables,
  possibleVariables,
} from '../../algebra/variables.js';
import { conditionsOf, isCall, type Condition } from '../conditions.js';
import type { Pipeline } from '../pipeline.js';
import { isBoundOnce } from './correlation.js';

export interface JoinKey {
  condition: Condition;
  /** Of the pipeline's solutions, and of those that they are joined with. */
  outer: Expression;
  inner: Expression;
}

/** The variables of the solutions that a pipeline is about to be joined with. */
export interface Side {
  certain: ReadonlySet<Variable>;
  possible: ReadonlySet<Variable>;
}

export function readsOnly(expression: Expression, test: (variable: Variable) => boolean): boolean {
  const variables = [...expressionVariables(expression)];
  return variables.length > 0 && variables.every(test);
}

/** Each operand must have the value now that it will have when its condition is tested. */
export function joinKeys(pipeline: Pipeline, { certain, possible }: Side): JoinKey[] {
  pipeline.planning.spend(pipeline.pending.length);
  return pipeline.pending.flatMap((condition) => {
    const { expression, needs, late, over } = condition;
    if (late || !isCall(expression, '=', 'sameterm')) return [];
    const hasOneSource = (variable: Variable) =>
      !!over?.unseen.includes(variable) && isBoundOnce(over.pattern, variable);
    const isOuter = (variable: Variable) =>
      pipeline.certain.has(variable) ||
      !needs.includes(variable) ||
      (pipeline.mayBind(variable) && !possible.has(variable) && hasOneSource(variable));
    const isInner = (variable: Variable) =>
      certain.has(variable) ||
      (possible.has(variable) && !pipeline.mayBind(variable) && hasOneSource(variable));
    const [left, right] = expression.operands;
    if (readsOnly(left, isOuter) && readsOnly(right, isInner))
      return [{ condition, outer: left, inner: right }];
    return readsOnly(right, isOuter) && readsOnly(left, isInner)
      ? [{ condition, outer: right, inner: left }]
      : [];
  });
}

/**
 * The conjuncts of a filter on `over`. In `?k = ?l`, a variable that one of the last BINDs computes
 * gives way to its expression, so that the equality can join the patterns before those BINDs.
 */
export function conditionsOver(
  expression: Expression | undefined,
  over: Pattern,
  pipeline: Pipeline,
): Condition[] {
  const binds = possibleVariables(over);
  return conditionsOf(expression, binds).map((condition) => {
    const [inlined] = conditionsOf(withDefinitions(condition.expression, over, pipeline), binds);
    const chosen = inlined.late ? condition : inlined;
    const unseen = chosen.needs.filter((variable) => !pipeline.mayBind(variable));
    chosen.over = { pattern: over, unseen };
    return chosen;
  });
}

function withDefinitions(expression: Expression, over: Pattern, pipeline: Pipeline): Expression {
  if (over.type !== 'extend' || !isCall(expression, '=', 'sameterm')) return expression;
  const operands = expression.operands.map((operand) => {
    if (operand.type !== 'variable' || pipeline.mayBind(operand.variable)) return operand;
    for (let pattern: Pattern = over; pattern.type === 'extend'; pattern = pattern.input) {
      if (pattern.variable !== operand.variable) continue;
      const matched = certainVariables(pattern.input);
      const isDefinition =
        !possibleVariables(pattern.input).has(operand.variable) &&
        readsOnly(pattern.expression, (variable) => matched.has(variable));
      return isDefinition ? pattern.expression : operand;
    }
    return operand;
  });
  const right = expressionVariables(operands[1]);
  const isJoin = right.size > 0 && readsOnly(operands[0], (variable) => !right.has(variable));
  return isJoin ? { ...expression, operands } : expression;
}
