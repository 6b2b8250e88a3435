/** Evaluates a pattern without the pipeline's solutions, and joins the two by hash. */
import { thresholds } from '../../runtime/thresholds.js';
import type { Pattern, Variable } from '../algebra/algebra.js';
import {
  certainVariables,
  mentionedVariables,
  openEndpoints,
  possibleVariables,
} from '../algebra/variables.js';
import { estimatePattern, joined, joinedRows, type Estimate } from './estimates/estimate.js';
import type { Pipeline } from './pipeline.js';
import type { Parameters, StepOf } from './plan.js';
import { computedVariables, isSelfContained, onlyJoinsOn } from './rewrites/correlation.js';
import { joinKeys } from './rewrites/join-keys.js';
import { narrowingOf } from './rewrites/narrowed-groups.js';

/** A pattern evaluated apart still needs the endpoints that it is to ask. */
export function parametersApart(pattern: Pattern, pipeline: Pipeline): Map<Variable, Variable> {
  const parameters = pipeline.parametersAmong(mentionedVariables(pattern));
  for (const variable of openEndpoints(pattern))
    if (!parameters.has(variable) && pipeline.mayBind(variable)) parameters.set(variable, variable);
  return parameters;
}

/** Whether feeding `input` into a pattern makes far more pairs than the two have solutions. */
export function makesManyPairs(input: Estimate, pattern: Estimate): boolean {
  const pairs = joinedRows(input, pattern);
  return (
    input.rows > 1 &&
    pairs > thresholds.fewPairs &&
    pairs > thresholds.rewriteGain * (input.rows + pattern.rows)
  );
}

/** Whether the pattern is joined on something computed, by which none of its triples can be looked up. */
export function joinsOnComputed(pattern: Pattern, pipeline: Pipeline): boolean {
  if (pipeline.estimate.rows <= 1 || ['bgp', 'join', 'service'].includes(pattern.type))
    return false;
  const computed = computedVariables(pattern);
  const side = { certain: certainVariables(pattern), possible: possibleVariables(pattern) };
  if (![...computed].some((one) => pipeline.mayBind(one)) && joinKeys(pipeline, side).length === 0)
    return false;
  if (![...parametersApart(pattern, pipeline).keys()].every((one) => onlyJoinsOn(pattern, one)))
    return false;
  const { rows, distinct } = estimatePattern(pattern, pipeline.graph, pipeline.planning);
  const matched = new Map([...distinct].filter(([variable]) => !computed.has(variable)));
  return makesManyPairs(pipeline.estimate, { rows, distinct: matched }) && isSelfContained(pattern);
}

export function planApart(
  pattern: Pattern,
  pipeline: Pipeline,
  parameters = parametersApart(pattern, pipeline),
): void {
  const graph = pipeline.graphVariable;
  // Groups and modifiers work on each graph's solutions separately. All else can join on the graph.
  if (graph && (pattern.type === 'select' || pattern.type === 'group')) {
    pipeline.bindGraph();
    parameters.set(graph, graph);
  }
  const apart = pipeline.apart(parameters);
  const repeat = parameters.size === 0 && pipeline.planning.repeats.get(pattern);
  // A copy is no repeat, and so is planned as any other subquery.
  apart.plan(pipeline.planning.repeats.has(pattern) ? { ...pattern } : pattern);
  const joinsOnGraph = graph && apart.visible.has(graph) ? [graph] : [];
  const variables = [...new Set([...possibleVariables(pattern), ...joinsOnGraph])];
  const reuse = repeat
    ? { key: `${repeat.number} ${pipeline.graph.name ?? ''}`, columns: repeat.columns }
    : undefined;
  const narrowing =
    !graph && parameters.size === 0 && !reuse && narrowingOf(pattern, apart.steps, pipeline);
  joinByHash(apart, variables, parameters, pipeline, narrowing ? { narrowing } : { reuse });
}

/** Joins with `variables` of the solutions of `apart`: on those that are shared, and on values that must be equal. */
export function joinByHash(
  apart: Pipeline,
  variables: Variable[],
  parameters: Parameters,
  pipeline: Pipeline,
  shortCuts: Pick<StepOf<'hash-join'>, 'reuse' | 'narrowing'> = {},
): void {
  const shared = variables.filter((variable) => pipeline.mayBind(variable));
  const certain = new Set(variables.filter((variable) => apart.certain.has(variable)));
  const distinct = new Map([...apart.estimate.distinct].filter(([one]) => certain.has(one)));
  const estimate = joined(pipeline.estimate, { rows: apart.estimate.rows, distinct });

  const keys = joinKeys(pipeline, { certain, possible: new Set(variables) });
  // A key is a column that the subquery's other uses lack, so it is added to what they share.
  if (keys.length > 0 && shortCuts.reuse) {
    const plan = apart.steps.splice(0);
    const { reuse } = shortCuts;
    apart.steps.push({ type: 'hash-join', plan, parameters, variables, shared: [], reuse });
  }
  for (const { condition, outer, inner } of keys) {
    const key = pipeline.planning.hidden('key');
    pipeline.settle(condition);
    pipeline.add({ type: 'value-key', expression: outer, key });
    apart.add({ type: 'value-key', expression: inner, key });
    shared.push(key);
    estimate.rows = Math.min(estimate.rows, Math.max(pipeline.estimate.rows, apart.estimate.rows));
  }
  pipeline.add(
    {
      type: 'hash-join',
      plan: apart.steps,
      parameters,
      variables,
      shared,
      ...(keys.length === 0 && shortCuts),
    },
    { certain, possible: variables, estimate },
  );
  for (const { condition } of keys)
    pipeline.add({ type: 'filter', condition: condition.expression });
}
