/** Grouping and the solution modifiers. No condition from outside may pass through them. */
import type { Pattern, Select, Variable } from '../algebra/algebra.js';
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
    expression: aggregate.expression && withoutExists(aggregate.expression, branch),
  }));

  const rows = groupCount(branch.estimate, keys);
  const certain = keys.filter((key) => branch.certain.has(key));
  const distinct = withCounts(
    pipeline.estimate.distinct,
    certain.map((key) => [key, rows]),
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

export function planSelect(
  { input, order, variables, distinct, offset, limit }: Select,
  pipeline: Pipeline,
): void {
  const isSliced = offset > 0 || limit !== undefined;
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
}

function planDistinct(variables: Variable[], pipeline: Pipeline): void {
  const rows = groupCount(pipeline.estimate, variables);
  pipeline.add({ type: 'distinct', variables }, { estimate: { ...pipeline.estimate, rows } });
}
