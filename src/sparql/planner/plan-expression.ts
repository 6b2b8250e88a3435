/** Plans filters, bindings and the EXISTS within them. */
import { checkBudget } from '../../runtime/budget.js';
import type { Expression, Pattern, Variable } from '../algebra/algebra.js';
import { reference } from '../algebra/build.js';
import { mentionedVariables } from '../algebra/variables.js';
import { isCall, isVolatile, type Condition } from './conditions.js';
import { selectivity } from './estimates/estimate.js';
import type { Pipeline } from './pipeline.js';
import type { StepOf } from './plan.js';
import { planInequalityJoin } from './rewrites/inequality-join.js';
import { withCounts } from './estimates/value-counts.js';

/** Lets `planInput` test each condition as early as it can, and then tests those that are left. */
export function withConditions(
  conditions: Condition[],
  pipeline: Pipeline,
  planInput: () => void,
): void {
  for (const condition of conditions) condition.graph = pipeline.graph;
  pipeline.pending = [...pipeline.pending, ...conditions];
  planInput();
  for (const condition of conditions) planCondition(condition, pipeline);
}

/** An EXISTS waits for the joins of its group, which may leave it less to do. An OPTIONAL never does. */
export function planReadyExists(pipeline: Pipeline): void {
  for (const condition of pipeline.pending) {
    const { expression, needs, graph } = condition;
    const isReady =
      graph === pipeline.graph && needs.every((variable) => pipeline.certain.has(variable));
    if (isReady && !isVolatile(expression)) planCondition(condition, pipeline);
  }
}

function planCondition(condition: Condition, pipeline: Pipeline): void {
  checkBudget();
  if (!pipeline.settle(condition)) return;
  const { expression } = condition;
  const positive = isCall(expression, '!') ? expression.operands[0] : expression;
  if (positive.type === 'exists')
    return planExists(positive.pattern, positive === expression ? 'keep' : 'drop', pipeline);
  const step = { type: 'filter', condition: withoutExists(expression, pipeline) } as const;
  const rows = pipeline.estimate.rows * selectivity(expression);
  pipeline.add(step, { estimate: { ...pipeline.estimate, rows } });
}

/** `sharesSolution`: for BNODE, this binding is made in the same solution as the one before it. */
export function planExtend(
  variable: Variable,
  expression: Expression,
  pipeline: Pipeline,
  sharesSolution = false,
): void {
  if (isVolatile(expression)) pipeline.bindGraph();
  const step = {
    type: 'extend',
    variable,
    expression: withoutExists(expression, pipeline),
    sharesSolution,
  } as const;
  const cannotFail =
    expression.type === 'term' ||
    (expression.type === 'variable' && pipeline.certain.has(expression.variable));
  // A variable that is nearly always bound is still one to look patterns up by.
  const { rows, distinct } = pipeline.estimate;
  const estimate = { rows, distinct: withCounts(distinct, [[variable, rows]]) };
  pipeline.add(step, { certain: cannotFail ? [variable] : [], possible: [variable], estimate });
}

/** Plans each EXISTS as a step of its own, and puts that step's variable in its place. */
export function withoutExists(expression: Expression, pipeline: Pipeline): Expression {
  if (expression.type === 'call') {
    return {
      ...expression,
      operands: expression.operands.map((operand) => withoutExists(operand, pipeline)),
    };
  }
  if (expression.type !== 'exists') return expression;
  const answer = pipeline.planning.hidden('exists');
  planExists(expression.pattern, answer, pipeline);
  return reference(answer);
}

/** https://www.w3.org/TR/sparql11-query/#defn_evalExists */
function planExists(
  pattern: Pattern,
  outcome: StepOf<'exists'>['outcome'],
  pipeline: Pipeline,
): void {
  pipeline.bindGraph();
  const branch = pipeline.branchPerSolution();
  const parameters = new Map<Variable, Variable>();
  branch.parameters = parameters;
  branch.visible = new Set();
  branch.outside = new Set([...pipeline.outside, ...pipeline.inScope()]);
  for (const variable of mentionedVariables(pattern)) {
    if (!pipeline.mayBind(variable)) continue;
    const holder = pipeline.certain.has(variable) ? variable : pipeline.planning.hidden('outer');
    if (holder !== variable)
      branch.add({ type: 'extend', variable: holder, expression: reference(variable) });
    parameters.set(variable, holder);
  }
  if (pattern.type !== 'filter' || !planInequalityJoin(pattern.input, pattern.condition, branch))
    branch.plan(pattern);
  const rows = pipeline.estimate.rows / (outcome === 'keep' || outcome === 'drop' ? 2 : 1);
  pipeline.add(
    { type: 'exists', plan: branch.steps, given: pipeline.inScope(), outcome },
    { estimate: { ...pipeline.estimate, rows } },
  );
}
