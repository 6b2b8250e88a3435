import { expressionVariables } from '../algebra/variables.js';
import { mapBatches, pick, rowsWhere, type Batch } from '../batch.js';
import { compileCondition } from '../expressions/conditions.js';
import { Truth } from '../expressions/evaluation.js';
import type { StepOf } from '../planner/plan.js';
import { WEIGHT } from './modifiers/weights.js';
import type { Live, Operator, Runtime } from './operator.js';

export function filter(step: StepOf<'filter'>, live: Live, runtime: Runtime): Operator {
  const test = compileCondition(step.condition, runtime);
  const slots = runtime.slots(live);
  const apply = (batch: Batch) => {
    const truths = test(batch);
    if (runtime.measurements) countErrors(step, batch, rowsWhere(truths, Truth.Error), runtime);
    return pick(batch, rowsWhere(truths, Truth.True), slots);
  };
  return { reads: expressionVariables(step.condition), run: (input) => mapBatches(input, apply) };
}

export function countErrors(
  step: StepOf<'filter'> | StepOf<'value-key'>,
  { columns }: Batch,
  rows: Uint32Array,
  runtime: Runtime,
): void {
  if (rows.length === 0) return;
  const { errors } = runtime.measurements!;
  if (!errors.has(step)) {
    const bindings = Array.from(
      expressionVariables(step.type === 'filter' ? step.condition : step.expression),
      (variable) => {
        const id = columns[runtime.slot(variable)]?.[rows[0]];
        return [variable.slice(1), id ? runtime.dictionary.term(id) : null] as const;
      },
    );
    errors.set(step, { rows: 0, example: Object.fromEntries(bindings) });
  }
  const weights = columns[runtime.slot(WEIGHT)];
  errors.get(step)!.rows += rows.reduce((sum, row) => sum + (weights?.[row] ?? 1), 0);
}
