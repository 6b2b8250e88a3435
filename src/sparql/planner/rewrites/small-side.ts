/** Where the pattern of an EXISTS has far fewer solutions than what it filters, the join starts from those. */
import { thresholds } from '../../../runtime/thresholds.js';
import type { Pattern } from '../../algebra/algebra.js';
import {
  certainVariables,
  mentionedVariables,
  possibleVariables,
} from '../../algebra/variables.js';
import type { Condition } from '../conditions.js';
import { estimatePattern } from '../estimates/estimate.js';
import { joinByHash } from '../plan-apart.js';
import type { Pipeline } from '../pipeline.js';
import { isSelfContained, onlyJoinsOn } from './correlation.js';

/** Plans at most one of the conditions on `input`, as a start for that, and returns the others. */
export function startFromSmallSide(
  conditions: Condition[],
  input: Pattern,
  pipeline: Pipeline,
): Condition[] {
  const { graph, planning } = pipeline;
  if (!pipeline.startsAlone || planning.options.planner) return conditions;
  const rowsOf = (pattern: Pattern) => estimatePattern(pattern, graph, planning).rows;
  const candidates = conditions.flatMap((condition) => {
    if (condition.expression.type !== 'exists') return [];
    const { pattern } = condition.expression;
    const shared = [...mentionedVariables(pattern)].filter((one) =>
      possibleVariables(input).has(one),
    );
    const isJoin = shared.every(
      (one) =>
        certainVariables(input).has(one) &&
        certainVariables(pattern).has(one) &&
        onlyJoinsOn(pattern, one),
    );
    if (shared.length === 0 || !isJoin || !isSelfContained(pattern)) return [];
    // A filter leaves fewer solutions, but no less work.
    const rows = rowsOf(pattern.type === 'filter' ? pattern.input : pattern);
    return [{ condition, pattern, shared, rows }];
  });
  const [least] = candidates.sort((a, b) => a.rows - b.rows);
  if (!least || rowsOf(input) <= Math.max(thresholds.fewPairs, thresholds.rewriteGain * least.rows))
    return conditions;

  const { pattern, shared: variables } = least;
  const apart = pipeline.apart(new Map());
  apart.plan({ type: 'select', input: pattern, variables, distinct: true, order: [], offset: 0 });
  joinByHash(apart, variables, new Map(), pipeline);
  return conditions.filter((condition) => condition !== least.condition);
}
