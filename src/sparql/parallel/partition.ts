/**
 * A DISTINCT or a group with many tuples spends its time waiting for a large hash table. If its
 * input comes in parts by one of the keys, each part needs only a small table of its own, which stays
 * in the cache. And threads that take different parts have nothing to merge.
 */
import { thresholds } from '../../runtime/thresholds.js';
import { isVariable, type Variable } from '../algebra/algebra.js';
import { mayReorder } from './arrival.js';
import { isLinear } from '../planner/linear.js';
import type { Plan, StepOf } from '../planner/plan.js';

const MOST_PARTS = 1 << 12;
/** The most solutions for which partitioning is planned, since all are held and sorted. */
const MOST_ROWS = 1 << 21;

/** Changes the plan in place, if that pays and its answer would be the same. */
export function partitionPlan(plan: Plan, group?: StepOf<'group'>): void {
  const [first] = plan;
  const end = plan.findIndex((step) => !isLinear(step));
  const next = end < 0 ? group : plan[end];
  if (first?.type === 'group')
    return mayReorder(plan) ? partitionPlan(first.plan, first) : undefined;
  if (next !== group && next?.type !== 'distinct') return;
  if (next?.type !== 'distinct' && next?.type !== 'group') return;
  // Single ids are kept in an array by id, or as bits.
  const keys = next.type === 'group' ? next.keys : next.variables;
  const linear = end < 0 ? plan : plan.slice(0, end);
  const tuples = next.estimatedRows ?? linear.at(-1)?.estimatedRows ?? 0;
  if (keys.length < 2 || tuples < thresholds.partitionedTuples || !mayReorder(plan)) return;

  const bound: Variable[] = [];
  for (const [at, step] of linear.entries()) {
    const { estimatedRows: rows = 0 } = step;
    if (rows > Math.min(MOST_ROWS, 2 * tuples)) return;
    // A match binds these in every solution, to ids that are the same for every thread.
    if (step.type === 'match') bound.push(...[step.subject, step.object].filter(isVariable));
    const variable = bound.find((candidate) => keys.includes(candidate));
    if (!variable || rows < thresholds.cutRows) continue;
    const cut = {
      first: 0,
      count: Math.min(MOST_PARTS, Math.round(tuples / thresholds.tuplesPerPartition)),
    };
    plan.splice(at + 1, 0, { type: 'partition', variable, cut, estimatedRows: rows });
    next.isLocal = true;
    return;
  }
}
