/**
 * A stage is a plan that runs once: the query's own, and each one inside it that takes nothing from
 * its input. Stages are split one by one. The leader keeps the solutions of an inner stage, and hands
 * them to the helpers of the stage that reads them.
 */
import { plansIn, runsOnce } from '../planner/linear.js';
import type { Plan, Stage } from '../planner/plan.js';
import { mayReorder } from './arrival.js';
import { partitionPlan } from './partition.js';
import { splitPlan } from './split.js';

/**
 * Changes the plan in place, and gives its own stage. One that `mayStopEarly` stays whole, since parts
 * would make it wait for solutions that nobody wants.
 */
export function stagePlan(root: Plan, hasHelpers: boolean, mayStopEarly: boolean): Stage {
  let stages = 0;

  function stageOf(plan: Plan, staysWhole = false): Stage {
    const stage: Stage = { number: stages++ };
    if (!staysWhole) partitionPlan(plan);
    if (!staysWhole && hasHelpers) stage.split = splitPlan(plan);
    findStages(plan);
    return stage;
  }

  function findStages(plan: Plan): void {
    // The order in which an inner stage finds its solutions reaches all steps after it.
    if (!mayReorder(plan)) return;
    for (const step of plan) {
      if (runsOnce(step)) step.stage = stageOf(step.plan);
      else plansIn(step).forEach(findStages);
    }
  }

  return stageOf(root, mayStopEarly);
}
