/** Whether the order in which solutions arrive, or the thread that finds them, could show in the answer. */
import { isVolatile } from '../planner/conditions.js';
import { isVolatileStep, plansIn } from '../planner/linear.js';
import type { Plan, Step } from '../planner/plan.js';

/** Whether its solutions may be found in any order, and by any thread. */
export function mayReorder(plan: Plan): boolean {
  return !plan.some(dependsOnArrival) && !plan.some(asksRemote);
}

/** Whether every thread that runs the step gets the same from it. */
export function isRepeatable(step: Step, at: number, plan: Plan): boolean {
  if (step.type === 'slice' || dependsOnArrival(step, at, plan)) return false;
  return plansIn(step).every((inner) => inner.every(isRepeatable));
}

/** Threads finish in any order. That must not change which solutions a page or a sample has. */
function dependsOnArrival(step: Step, at: number, plan: Plan): boolean {
  if (step.type === 'slice')
    return !plan.slice(0, at).some((before) => before.type === 'order' && before.isPaged);
  if (step.type !== 'group') return isVolatileStep(step);
  return step.aggregates.some(
    ({ name, expression }) =>
      name === 'group_concat' || name === 'sample' || (expression && isVolatile(expression)),
  );
}

function asksRemote(step: Step): boolean {
  return step.type === 'service' || plansIn(step).some((plan) => plan.some(asksRemote));
}
