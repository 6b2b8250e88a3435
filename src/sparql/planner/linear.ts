/** What kind of step a step is, for the code that splits and compiles plans. */
import { isVolatile } from './conditions.js';
import type { Plan, Step, StepOf } from './plan.js';

export function plansIn(step: Step): Plan[] {
  return 'branches' in step ? step.branches : 'plan' in step ? [step.plan] : [];
}

/** Whether the plan inside the step takes nothing from the step's input. */
export function runsOnce(
  step: Step,
): step is StepOf<'hash-join'> | StepOf<'minus'> | StepOf<'materialize'> {
  if (step.type === 'materialize') return true;
  return (step.type === 'hash-join' || step.type === 'minus') && step.parameters.size === 0;
}

export function isVolatileStep(step: Step): boolean {
  if (step.type === 'filter') return isVolatile(step.condition);
  return step.type === 'extend' && isVolatile(step.expression);
}

/**
 * Whether the step treats each solution by itself, and equal solutions equally. Its input may then be
 * cut into parts, and equal solutions may go through it as one row.
 */
export function isLinear(step: Step): boolean {
  switch (step.type) {
    case 'distinct':
    case 'extremes':
    case 'gather':
    case 'group':
    case 'materialize':
    case 'order':
    case 'partition':
    case 'service':
    case 'slice':
    case 'top-values':
      return false;
    case 'optional':
    case 'union':
      return plansIn(step).every((plan) => plan.every(isLinear));
    default:
      return !isVolatileStep(step);
  }
}
