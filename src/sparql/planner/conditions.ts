/** The conjuncts of filters, and what each needs before it can be tested. */
import { XSD } from '../../rdf/vocabulary.js';
import type { Expression, Pattern, Variable } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import { findFunction } from '../functions/functions.js';
import type { ActiveGraph } from './plan.js';

/** One conjunct of a filter that is waiting for its place in a pipeline. */
export interface Condition {
  expression: Expression;
  /** It can be tested as soon as all of these are sure to be bound. */
  needs: Variable[];
  /** Whether it must wait until its whole group is done. */
  late: boolean;
  /** The share of a sample that passed it. */
  selectivity?: number;
  /** Where an EXISTS in it is matched. Set once it is pending. */
  graph?: ActiveGraph;
  /** The pattern that it filters, and those of `needs` that nothing before that pattern may bind. */
  over?: { pattern: Pattern; unseen: Variable[] };
}

/** `binds` are the variables that the filtered pattern may bind: the others never change. */
export function conditionsOf(
  expression: Expression | undefined,
  binds: ReadonlySet<Variable>,
): Condition[] {
  if (!expression) return [];
  if (isCall(expression, '&&'))
    return expression.operands.flatMap((operand) => conditionsOf(operand, binds));
  const needs = [...expressionVariables(expression)].filter((variable) => binds.has(variable));
  return [{ expression, needs, late: isVolatile(expression) || holdsExists(expression) }];
}

type Call = Extract<Expression, { type: 'call' }>;

export function isCall<Name extends string>(
  expression: Expression,
  ...names: Name[]
): expression is Call & { name: Name } {
  return expression.type === 'call' && names.includes(expression.name as Name);
}

export function isVolatile(expression: Expression): boolean {
  if (expression.type !== 'call') return false;
  return findFunction(expression.name)?.volatile ?? expression.operands.some(isVolatile);
}

/** Whether the planner may evaluate it: it gives then what it will give later, and loads no library. */
export function isPlannable(expression: Expression): boolean {
  if (expression.type !== 'call') return expression.type !== 'exists';
  const { name, operands } = expression;
  const isBuiltIn = !name.includes(':') || name.startsWith(XSD);
  return (
    isBuiltIn && name !== 'now' && !findFunction(name)?.volatile && operands.every(isPlannable)
  );
}

function holdsExists(expression: Expression): boolean {
  return (
    expression.type === 'exists' ||
    (expression.type === 'call' && expression.operands.some(holdsExists))
  );
}

/** The `?v` of `!BOUND(?v)`. */
export function requiredUnbound({ expression }: Condition): Variable | undefined {
  if (!isCall(expression, '!') || !isCall(expression.operands[0], 'bound')) return undefined;
  const [operand] = expression.operands[0].operands;
  return operand.type === 'variable' ? operand.variable : undefined;
}
