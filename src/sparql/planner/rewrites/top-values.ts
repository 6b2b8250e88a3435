/**
 * MIN, MAX and `ORDER BY ?o LIMIT k` need only the solutions with the first few values of `?o`. So a
 * predicate's objects are fed into the pattern in their order, until enough solutions have come of them.
 */
import { thresholds } from '../../../runtime/thresholds.js';
import { valueOrder } from '../../access/values/value-order.js';
import { isVariable, type Aggregate, type Pattern, type Variable } from '../../algebra/algebra.js';
import { expressionVariables, inputsOf } from '../../algebra/variables.js';
import { estimatePattern } from '../estimates/estimate.js';
import type { Pipeline } from '../pipeline.js';
import { isSelfContained } from './correlation.js';

export interface Top {
  variable: Variable;
  /** For each end that is wanted, whether it is the greatest. */
  ends: boolean[];
  limit: number;
}

/** Looking a value's solutions up costs about this many rows of a scan. */
const LOOKUP_COST = 4;

/** For a group without keys, whose aggregates are all MIN or MAX of one variable. */
export function topOfAggregates(aggregates: Aggregate[]): Top | undefined {
  const variables = aggregates.map(({ name, expression }) =>
    (name === 'min' || name === 'max') && expression?.type === 'variable'
      ? expression.variable
      : undefined,
  );
  const [variable] = variables;
  if (!variable || variables.some((other) => other !== variable)) return undefined;
  return { variable, ends: [...new Set(aggregates.map(({ name }) => name === 'max'))], limit: 1 };
}

/** Plans the pattern. With `top`, solutions that cannot be among those wanted may be left out. */
export function planTop(pattern: Pattern, top: Top | undefined, pipeline: Pipeline): void {
  const { planning, graph } = pipeline;
  const mayApply = top && pipeline.startsAlone && pipeline.pending.length === 0;
  const predicate = mayApply && predicateOf(top.variable, pattern);
  const slice = predicate && planning.tensor.slice(planning.constant(predicate).id);
  if (!top || !slice || slice.size < thresholds.orderedRows) return pipeline.plan(pattern);

  const { rows } = estimatePattern(pattern, graph, planning);
  const tried = Math.max(
    top.limit * Math.max(1, slice.size / rows),
    slice.size / slice.distinctObjects,
  );
  const sorted =
    thresholds.rewriteGain * LOOKUP_COST * tried < rows &&
    isSelfContained(pattern) &&
    valueOrder.ifWorth(slice, Math.min(rows, slice.size), planning.evaluation);
  if (!sorted) return pipeline.plan(pattern);

  const branch = pipeline.branchPerSolution();
  branch.certain.add(top.variable);
  branch.visible.add(top.variable);
  const values = Math.max(2, (tried * slice.distinctObjects) / slice.size);
  branch.estimate = { rows: values, distinct: new Map([[top.variable, values]]) };
  branch.plan(pattern);
  pipeline.add(
    { type: 'top-values', plan: branch.steps, predicate: slice.predicate, sorted, ...top },
    { certain: branch.certain, possible: branch.visible, estimate: branch.estimate },
  );
}

/** A predicate that has the variable's value as an object in every solution. */
function predicateOf(variable: Variable, root: Pattern): string | undefined {
  let predicate: string | undefined;
  const patterns = [root];
  for (const pattern of patterns) {
    // A filter on the value may well reject all at the wanted end, and is better served by a range scan.
    if (pattern.type === 'filter' && expressionVariables(pattern.condition).has(variable))
      return undefined;
    if (pattern.type === 'bgp') {
      predicate ??= pattern.triples.find(
        (triple) => triple.object === variable && !isVariable(triple.predicate),
      )?.predicate;
    } else if (pattern.type === 'left-join' || pattern.type === 'minus')
      patterns.push(pattern.left);
    else if (['join', 'filter', 'extend', 'graph'].includes(pattern.type))
      for (const input of inputsOf(pattern)) patterns.push(input);
  }
  return predicate;
}
