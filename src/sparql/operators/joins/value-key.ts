import { comparesByValue } from '../../../rdf/kind.js';
import { mapIds, rowsPassing } from '../../../runtime/memory/buffers.js';
import { expressionVariables } from '../../algebra/variables.js';
import { mapBatches, pick, rowsWhere, slotsOf, withColumn, type Batch } from '../../batch.js';
import { compileTerms } from '../../expressions/terms.js';
import type { StepOf } from '../../planner/plan.js';
import { countErrors } from '../filter.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** Lets a hash join find `1` for `1.0`. Unequal values may share a key, so the condition is still tested. */
export function valueKey(step: StepOf<'value-key'>, _live: Live, runtime: Runtime): Operator {
  const { expression, key } = step;
  const { dictionary, values } = runtime;
  const evaluate = compileTerms(expression, runtime);
  const slot = runtime.slot(key);
  const keyOf = (id: number) =>
    comparesByValue(dictionary.kind(id)) ? values.representative(id) : id;

  function withKeys(batch: Batch): Batch {
    const keys = mapIds(evaluate(batch), keyOf);
    const keyed = withColumn(batch, slot, keys);
    if (!keys.includes(0)) return keyed;
    if (runtime.measurements) countErrors(step, batch, rowsWhere(keys, 0), runtime);
    // An error equals nothing, whereas an unbound key would join with everything.
    const rows = rowsPassing(batch.size, (row) => keys[row] !== 0);
    return pick(keyed, rows, slotsOf(keyed));
  }

  return { reads: expressionVariables(expression), run: (input) => mapBatches(input, withKeys) };
}
