/**
 * `planPattern` appends steps that join the pipeline's solutions with a pattern. Wherever it is
 * sound, the solutions are fed into the pattern, which then looks up only what they need. Where
 * the pattern would see variables that it must not, it is evaluated apart and joined by hash.
 */
import { QuadcubeError } from '../../runtime/errors.js';
import { checkBudget } from '../../runtime/budget.js';
import { hasOpenEnd } from '../access/triple-terms.js';
import { isVariable, type Pattern, type Variable } from '../algebra/algebra.js';
import { reference } from '../algebra/build.js';
import { certainVariables, mentionedVariables, possibleVariables } from '../algebra/variables.js';
import { requiredUnbound } from './conditions.js';
import { activeGraph } from './conjunction.js';
import { estimatePattern, joined } from './estimates/estimate.js';
import type { Pipeline } from './pipeline.js';
import { joinsOnComputed, parametersApart, planApart } from './plan-apart.js';
import { planExtend, planReadyExists, withConditions } from './plan-expression.js';
import { planJoin } from './plan-join.js';
import { planLateral } from './plan-lateral.js';
import { planGroup, planSelect } from './plan-select.js';
import { withBoundGeoConditions } from './rewrites/bound-geo-conditions.js';
import { planInequalityJoin } from './rewrites/inequality-join.js';
import { conditionsOver } from './rewrites/join-keys.js';
import { startFromSmallSide } from './rewrites/small-side.js';
import { takesInput } from './takes-input.js';
import { withCounts } from './estimates/value-counts.js';

type Of<Type> = Extract<Pattern, { type: Type }>;

export function planPattern(pattern: Pattern, pipeline: Pipeline): void {
  checkBudget();
  if (pipeline.planning.repeats.has(pattern) || !takesInput(pattern, pipeline))
    return planApart(pattern, pipeline);
  if (joinsOnComputed(pattern, pipeline)) return planApart(pattern, pipeline, new Map());
  const effect = () => ({
    certain: certainVariables(pattern),
    possible: possibleVariables(pattern),
    estimate: joined(
      pipeline.estimate,
      estimatePattern(pattern, pipeline.graph, pipeline.planning),
    ),
  });
  switch (pattern.type) {
    case 'bgp':
    case 'join':
      return planJoin(pattern, pipeline);
    case 'path':
      return hasOpenEnd(pattern) ? planJoin(pattern, pipeline) : planPath(pattern, pipeline);
    case 'values':
      return pipeline.add(pattern, effect());
    case 'service':
      refuseHiddenCorrelation(pattern, pipeline);
      return pipeline.add({ type: 'service', service: pattern }, effect());
    case 'filter':
      return planFilter(pattern, pipeline);
    case 'extend':
      planPattern(pattern.input, pipeline);
      return planExtend(
        pattern.variable,
        pattern.expression,
        pipeline,
        pattern.input.type === 'extend',
      );
    case 'union':
      return planUnion(pattern, pipeline);
    case 'left-join':
      return planLeftJoin(pattern, pipeline);
    case 'lateral':
      return planLateral(pattern, pipeline);
    case 'minus':
      return planMinus(pattern, pipeline);
    case 'graph':
      return planGraph(pattern, pipeline);
    case 'group':
      return planGroup(pattern, pipeline);
    case 'select':
      return planSelect(pattern, pipeline);
  }
}

function planFilter({ input: given, condition }: Of<'filter'>, pipeline: Pipeline): void {
  const input = withBoundGeoConditions(given, condition, pipeline);
  const conditions = startFromSmallSide(
    conditionsOver(condition, input, pipeline),
    input,
    pipeline,
  );
  withConditions(conditions, pipeline, () => planPattern(input, pipeline));
}

function planPath(pattern: Of<'path'>, pipeline: Pipeline): void {
  const { graph, graphVariable, planning } = pipeline;
  const hasStart = [pattern.subject, pattern.object].some(
    (end) => !isVariable(end) || pipeline.mayBind(end),
  );
  // From a known end, the step finds the graphs that have that node, and need not try them all.
  const found =
    graphVariable && hasStart && !pipeline.mayBind(graphVariable) ? [graphVariable] : [];
  if (found.length === 0) pipeline.bindGraph();
  const { rows, distinct } = joined(pipeline.estimate, estimatePattern(pattern, graph, planning));
  const counts = found.map((variable) => [variable, planning.tensor.data.graphs.length] as const);
  pipeline.add(
    { ...pattern, graph, parameters: pipeline.parametersAmong(possibleVariables(pattern)) },
    {
      certain: [...certainVariables(pattern), ...found],
      estimate: { rows, distinct: withCounts(distinct, counts) },
    },
  );
}

/** Bindings go to an endpoint as a join, which its filters would not see as EXISTS says they must. */
function refuseHiddenCorrelation({ text, variables }: Of<'service'>, { outside }: Pipeline): void {
  const joined = new Set(variables.map(({ remote }) => remote));
  for (const [, name] of outside.size > 0 ? text.matchAll(/[?$]([\w\u00b7-\uffff]+)/g) : []) {
    if (joined.has(name) || ![...outside].some((variable) => variable.split('#')[0] === `?${name}`))
      continue;
    throw new QuadcubeError(
      'unsupported',
      `A SERVICE inside EXISTS cannot use the outer variable ?${name} unless it also binds it.`,
    );
  }
}

/** Each branch of a UNION gets its own copy of the conditions, unless there are more than this many of both. */
const MOST_COPIED = 64;

function planUnion({ inputs }: Of<'union'>, pipeline: Pipeline): void {
  const copiesConditions = Math.min(inputs.length, pipeline.pending.length) <= MOST_COPIED;
  const branches = inputs.map((input) => {
    const branch = pipeline.branch();
    if (copiesConditions) branch.pending = pipeline.pending;
    planPattern(input, branch);
    return branch;
  });
  const sum = (count: (branch: Pipeline) => number) =>
    branches.reduce((n, branch) => n + count(branch), 0);
  const certain = [...branches[0].certain].filter((variable) =>
    branches.every((branch) => branch.certain.has(variable)),
  );
  const distinct = new Map(
    certain.map((v) => [
      v,
      pipeline.estimate.distinct.get(v) ?? sum(({ estimate }) => estimate.distinct.get(v) ?? 1),
    ]),
  );
  if (copiesConditions) {
    const untested = new Set(branches.flatMap(({ pending }) => pending));
    pipeline.planning.spend(10 * untested.size);
    pipeline.pending = pipeline.pending.filter((condition) => untested.has(condition));
  }
  pipeline.sortedBy = undefined;
  pipeline.add(
    { type: 'union', branches: branches.map(({ steps }) => steps) },
    {
      certain,
      possible: branches.flatMap(({ visible }) => [...visible]),
      estimate: { rows: sum(({ estimate }) => estimate.rows), distinct },
    },
  );
}

function planLeftJoin({ left, right, condition }: Of<'left-join'>, pipeline: Pipeline): void {
  planPattern(left, pipeline);
  pipeline.bindGraph();
  planReadyExists(pipeline);
  const binds = possibleVariables(right);
  const branch = pipeline.branchPerSolution();
  const rejectsMatches = pipeline.pending
    .map(requiredUnbound)
    .some((variable) => variable && certainVariables(right).has(variable));
  if (!rejectsMatches || !planInequalityJoin(right, condition, branch))
    withConditions(conditionsOver(condition, right, branch), branch, () =>
      planPattern(right, branch),
    );

  const { rows, distinct } = pipeline.estimate;
  if (rejectsMatches) {
    pipeline.add(
      { type: 'exists', plan: branch.steps, given: pipeline.inScope(), outcome: 'drop' },
      { estimate: { rows: rows / 2, distinct } },
    );
  } else {
    const estimate = { rows: Math.max(rows, branch.estimate.rows), distinct };
    const added = [...binds].filter((variable) => !pipeline.certain.has(variable));
    pipeline.add(
      { type: 'optional', plan: branch.steps, binds: added },
      { possible: binds, estimate },
    );
  }
}

function planMinus({ left, right }: Of<'minus'>, pipeline: Pipeline): void {
  planPattern(left, pipeline);
  pipeline.bindGraph();
  const shared = [...possibleVariables(right)].filter((variable) =>
    possibleVariables(left).has(variable),
  );
  const parameters = parametersApart(right, pipeline);
  const estimate = { ...pipeline.estimate, rows: pipeline.estimate.rows / 2 };

  // With the same domain in every comparison, MINUS is NOT EXISTS, and can look up instead of hashing.
  const isCertain = (variable: Variable) =>
    certainVariables(left).has(variable) && certainVariables(right).has(variable);
  if (shared.length > 0 && parameters.size === 0 && shared.every(isCertain)) {
    const branch = pipeline.branchPerSolution();
    planPattern(right, branch);
    return pipeline.add(
      { type: 'exists', plan: branch.steps, given: pipeline.inScope(), outcome: 'drop' },
      { estimate },
    );
  }
  const apart = pipeline.apart(parameters);
  planPattern(right, apart);
  apart.bindGraph();
  pipeline.add(
    { type: 'minus', plan: apart.steps, parameters, shared, graph: pipeline.graphVariable },
    { estimate },
  );
}

function planGraph({ name, input }: Of<'graph'>, pipeline: Pipeline): void {
  const { planning, graph: outer } = pipeline;
  if (!isVariable(name)) {
    pipeline.graph = activeGraph(name, planning);
    if (pipeline.graph.scope.only === undefined)
      pipeline.add({ type: 'values', variables: [], rows: [] });
    planPattern(input, pipeline);
  } else {
    // The block is evaluated before the name is bound, so inside it the name is another variable.
    const variable = mentionedVariables(input).has(name) ? planning.hidden('graph') : name;
    pipeline.graph = activeGraph(variable, planning);
    if (pipeline.certain.has(name)) {
      if (variable !== name) planExtend(variable, reference(name), pipeline);
      pipeline.add({ type: 'graphs', variable });
    }
    planPattern(input, pipeline);
    pipeline.bindGraph();
    if (variable !== name) planExtend(name, reference(variable), pipeline);
  }
  pipeline.graph = outer;
}
