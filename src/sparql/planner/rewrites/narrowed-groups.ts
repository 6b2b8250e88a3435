/** A subquery that is joined on a key of its groups need only make the groups that are asked for. */
import type { Term } from '../../../rdf/term.js';
import { thresholds } from '../../../runtime/thresholds.js';
import type { Pattern, Variable } from '../../algebra/algebra.js';
import { join } from '../../algebra/build.js';
import { certainVariables, possibleVariables } from '../../algebra/variables.js';
import { estimatePattern } from '../estimates/estimate.js';
import { plansIn } from '../linear.js';
import type { Pipeline } from '../pipeline.js';
import type { Narrowing, Plan } from '../plan.js';
import { computedVariables, isSelfContained } from './correlation.js';

type Group = Extract<Pattern, { type: 'group' }>;

/** What it costs to hand one value to a plan, in rows. */
const VALUE_COST = 20;

const costOf = (plan: Plan): number =>
  plan.reduce((sum, step) => sum + (step.estimatedRows ?? 0) + costOf(plansIn(step).flat()), 0);

/** How few values the key will have is known only when the join runs, so that is when it is planned. */
export function narrowingOf(
  pattern: Pattern,
  whole: Plan,
  pipeline: Pipeline,
): Narrowing | undefined {
  const { graph, planning } = pipeline;
  const group = groupIn(pattern);
  if (!group || planning.options.planner || costOf(whole) < thresholds.narrowedRows)
    return undefined;
  // Its narrowed form could be divided again, without end.
  if (planning.aggregatedEarly.has(group)) return undefined;
  const limit = costOf(whole) / thresholds.rewriteGain;
  const { distinct } = estimatePattern(group.input, graph, planning);
  const [variable] = group.keys
    .filter(
      (key) =>
        pipeline.certain.has(key) &&
        possibleVariables(pattern).has(key) &&
        certainVariables(group.input).has(key) &&
        !computedVariables(group.input).has(key),
    )
    .sort((a, b) => distinct.get(b)! - distinct.get(a)!);
  if (variable === undefined || !isSelfContained(pattern)) return undefined;
  return {
    variable,
    mostValues: Math.min(distinct.get(variable)! / thresholds.rewriteGain, limit / VALUE_COST),
    plan(values) {
      const apart = pipeline.apart(new Map());
      apart.graph = graph;
      apart.plan(narrowed(pattern, variable, values));
      return costOf(apart.steps) > limit ? undefined : apart.steps;
    },
  };
}

/** The group whose solutions the pattern treats one by one. */
function groupIn(pattern: Pattern): Group | undefined {
  if (pattern.type === 'group') return pattern;
  const isWhole = pattern.type === 'select' && pattern.offset === 0 && pattern.limit === undefined;
  return isWhole || pattern.type === 'extend' || pattern.type === 'filter'
    ? groupIn(pattern.input)
    : undefined;
}

function narrowed(pattern: Pattern, variable: Variable, values: Term[]): Pattern {
  if (!('input' in pattern)) return pattern;
  if (pattern.type !== 'group')
    return { ...pattern, input: narrowed(pattern.input, variable, values) };
  const rows = values.map((value) => [value]);
  return {
    ...pattern,
    input: join([{ type: 'values', variables: [variable], rows }, pattern.input]),
  };
}
