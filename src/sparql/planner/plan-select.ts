/** Grouping and the solution modifiers. No condition from outside may pass through them. */
import type { Aggregate, Pattern, Select, Variable } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import { isPlannable } from './conditions.js';
import { groupCount } from './estimates/estimate.js';
import type { Pipeline } from './pipeline.js';
import { planExtend, withoutExists } from './plan-expression.js';
import { aggregatedEarly } from './rewrites/early-aggregation.js';
import { planKindCounts } from './rewrites/kind-counts.js';
import { planTop, topOfAggregates } from './rewrites/top-values.js';
import { withCounts } from './estimates/value-counts.js';

export function planGroup(group: Extract<Pattern, { type: 'group' }>, pipeline: Pipeline): void {
  const divided = aggregatedEarly(group, pipeline);
  if (divided) return pipeline.plan(divided);
  const { input, keys } = group;
  const branch = pipeline.branch();
  const sums = planKindCounts(group, branch);
  const aggregates = sums ?? group.aggregates;
  if (!sums) planTop(input, keys.length === 0 ? topOfAggregates(aggregates) : undefined, branch);
  const planned = aggregates.map((aggregate) => ({
    ...aggregate,
    expression: countsAll(aggregate, branch)
      ? undefined
      : aggregate.expression && withoutExists(aggregate.expression, branch),
  }));

  const rows = groupCount(branch.estimate, keys);
  const certain = keys.filter((key) => branch.certain.has(key));
  const distinct = withCounts(
    pipeline.estimate.distinct,
    certain.map((key) => [key, Math.min(rows, branch.estimate.distinct.get(key) ?? rows)]),
  );
  pipeline.add(
    { type: 'group', plan: branch.steps, keys, aggregates: planned },
    {
      certain,
      possible: [...keys, ...aggregates.map(({ variable }) => variable)],
      estimate: { rows, distinct },
    },
  );
}

/** Such a COUNT need not read its variable, so a join can count its matches without listing them. */
const countsAll = ({ name, distinct, expression }: Aggregate, { certain }: Pipeline) =>
  name === 'count' &&
  !distinct &&
  expression?.type === 'variable' &&
  certain.has(expression.variable);

export function planSelect(
  { input, order, variables, distinct, offset, limit }: Select,
  pipeline: Pipeline,
): void {
  const isSliced = offset > 0 || limit !== undefined;
  // What only the output shows is computed for the solutions that the slice leaves.
  const late: Extract<Pattern, { type: 'extend' }>[] = [];
  const mayDefer = isSliced && !distinct && pipeline.parameters.size === 0;
  while (mayDefer && input.type === 'extend' && isForOutput(input, order)) {
    late.unshift(input);
    input = input.input;
  }
  const withheld = isSliced ? pipeline.pending : [];
  if (isSliced) pipeline.pending = [];
  const first = order.at(0);
  const top =
    first?.expression.type === 'variable' && limit !== undefined && !distinct
      ? { variable: first.expression.variable, ends: [first.descending], limit: offset + limit }
      : undefined;
  planTop(input, top, pipeline);

  if (order.length > 0) {
    const keys = order.map(({ expression, descending }) => {
      if (expression.type === 'variable') return { variable: expression.variable, descending };
      const variable = pipeline.planning.hidden('order');
      planExtend(variable, expression, pipeline);
      return { variable, descending };
    });
    // Repeats can go before the sort when they cannot differ in their keys, which leaves less to sort.
    const isDistinctFirst = distinct && keys.every(({ variable }) => variables.includes(variable));
    if (isDistinctFirst) planDistinct(variables, pipeline);
    distinct &&= !isDistinctFirst;
    pipeline.add({
      type: 'order',
      keys,
      isPaged: isSliced,
      limit: distinct || limit === undefined ? undefined : offset + limit,
    });
    pipeline.sortedBy = undefined;
  }
  if (distinct) planDistinct(variables, pipeline);
  if (isSliced) {
    pipeline.pending = withheld;
    const rows = Math.min(pipeline.estimate.rows, limit ?? Infinity);
    pipeline.add({ type: 'slice', offset, limit }, { estimate: { ...pipeline.estimate, rows } });
  }
  for (const { variable, expression } of late) planExtend(variable, expression, pipeline);
}

function isForOutput(
  { variable, expression }: Extract<Pattern, { type: 'extend' }>,
  order: Select['order'],
): boolean {
  const isSortedBy = order.some((key) => expressionVariables(key.expression).has(variable));
  return order.length > 0 && !isSortedBy && expression.type === 'call' && isPlannable(expression);
}

function planDistinct(variables: Variable[], pipeline: Pipeline): void {
  const rows = groupCount(pipeline.estimate, variables);
  pipeline.add({ type: 'distinct', variables }, { estimate: { ...pipeline.estimate, rows } });
}
