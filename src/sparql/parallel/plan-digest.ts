import { createHash } from 'node:crypto';
import { explainPlan } from '../explain.js';
import { plansIn } from '../planner/linear.js';
import type { Plan } from '../planner/plan.js';

/**
 * Two plans of one query with the same digest number their parts alike, and give the same for each.
 * Estimates are left out, since they matter only through the steps that they led to.
 */
export function digestOf(plan: Plan): string {
  const outline = JSON.stringify(
    [explainPlan(plan, undefined), sharingIn(plan)],
    (key, value: unknown) => (key === 'estimatedRows' ? undefined : value),
  );
  return createHash('sha1').update(outline).digest('base64');
}

function sharingIn(plan: Plan): unknown[] {
  return plan.map((step) => [
    'cut' in step && step.cut,
    'isLocal' in step && step.isLocal,
    'gathers' in step && step.gathers,
    'stage' in step && step.stage?.number,
    plansIn(step).map(sharingIn),
  ]);
}
