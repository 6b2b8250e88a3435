/** BIND, and the expressions of SELECT. */
import { mapIds, rowsPassing } from '../../runtime/memory/buffers.js';
import { expressionVariables } from '../algebra/variables.js';
import { mapBatches, pick, withColumn, type Batch } from '../batch.js';
import { SOLUTION_NUMBER, numberSolutions } from '../expressions/evaluation.js';
import { compileTerms } from '../expressions/terms.js';
import { isVolatile } from '../planner/conditions.js';
import type { StepOf } from '../planner/plan.js';
import type { Live, Operator, Runtime } from './operator.js';

export function extend(
  { variable, expression, sharesSolution }: StepOf<'extend'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const evaluate = compileTerms(expression, runtime);
  const slot = runtime.slot(variable);
  const slots = runtime.slots(live);
  const numberSlot = runtime.slot(SOLUTION_NUMBER);
  const needsNumbers = isVolatile(expression) || live.has(SOLUTION_NUMBER);

  function bind(batch: Batch): Batch {
    const earlier = batch.columns[slot];
    if (needsNumbers && !(sharesSolution && batch.columns[numberSlot]))
      batch = withColumn(batch, numberSlot, numberSolutions(batch.size, runtime));
    if (!earlier) return live.has(variable) ? withColumn(batch, slot, evaluate(batch)) : batch;
    const ids = mapIds(evaluate(batch), (id, row) => id || earlier[row]);
    const rows = rowsPassing(batch.size, (row) => earlier[row] === 0 || earlier[row] === ids[row]);
    return pick(withColumn(batch, slot, ids), rows, slots);
  }

  return {
    reads: [
      variable,
      ...expressionVariables(expression),
      ...(needsNumbers && sharesSolution ? [SOLUTION_NUMBER] : []),
    ],
    run: (input) => mapBatches(input, bind),
  };
}
