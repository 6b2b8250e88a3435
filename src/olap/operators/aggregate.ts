import type { z } from 'zod';
import { checkAggregates } from '../graph/aggregates/checks.js';
import {
  aggregateShape,
  aggregatesShape,
  checkAggregate,
  givenAggregates,
  type AggregatingStep,
} from '../graph/aggregates/parameters.js';
import { runAggregates } from '../graph/aggregates/run.js';
import { markGrouped } from '../graph/grouped.js';
import { scoped, scopeOf } from '../graph/scope.js';
import { checkSelection, Selection, selectionShape } from '../graph/selection.js';
import { defineOperator, type Work } from '../operator.js';

export const aggregateStepShape = { ...aggregateShape, ...aggregatesShape, ...selectionShape };

/** The step is one aggregate itself, or has a list of them. */
export function checkAggregateStep(step: AggregatingStep, context: z.RefinementCtx): void {
  const refuse = (path: PropertyKey[], message: string) =>
    context.addIssue({ code: 'custom', path, message });
  const own = Object.keys(aggregateShape).find((key) => Reflect.get(step, key) !== undefined);
  if (step.aggregates && own) return refuse([own], 'It cannot be given with "aggregates".');
  if (step.aggregates?.length === 0) return refuse(['aggregates'], 'It needs at least one.');
  givenAggregates(step).forEach(({ property, measure, function: name }, i) => {
    const place = step.aggregates ? ['aggregates', i] : [];
    const hint =
      name === 'count' ? ' Individuals are counted by the operators that group them.' : '';
    if (!property && measure === undefined)
      refuse([...place, 'property'], `It is required.${hint}`);
  });
  if (!step.aggregates) checkAggregate(step, context);
}

const parameters = scoped(aggregateStepShape).superRefine(checkAggregateStep);

export const aggregate = defineOperator({
  summary: "Replaces each subject's values of a property by one, such as their sum or average.",
  parameters,
  check(step, snapshot) {
    checkSelection(step, snapshot);
    checkAggregates(step, snapshot);
  },
  passes: [{ derive }],
});

function derive(step: z.output<typeof parameters>, work: Work): void {
  const { snapshot } = work;
  const subjects = { scope: scopeOf(snapshot, step), selection: new Selection(snapshot, step) };
  markGrouped(step, runAggregates(step, subjects, work).changed, work);
}
