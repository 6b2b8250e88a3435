import { comparesByValue } from '../../../rdf/kind.js';
import { mapIds } from '../../../runtime/memory/buffers.js';
import { columnOf, mapBatches, withColumn } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** Lets a hash join find `1` for `1.0`. Unequal values may share a key, so the condition is still tested. */
export function valueKey(
  { variable, key }: StepOf<'value-key'>,
  _live: Live,
  runtime: Runtime,
): Operator {
  const { dictionary, values } = runtime;
  const [from, to] = runtime.slots([variable, key]);
  const keyOf = (id: number) =>
    comparesByValue(dictionary.kind(id)) ? values.representative(id) : id;
  return {
    reads: [variable],
    run: (input) =>
      mapBatches(input, (batch) => withColumn(batch, to, mapIds(columnOf(batch, from), keyOf))),
  };
}
