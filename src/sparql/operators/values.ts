import type { Variable } from '../algebra/algebra.js';
import { flatMapBatches, type Batch } from '../batch.js';
import type { StepOf } from '../planner/plan.js';
import { JoinTable } from './joins/join-table.js';
import type { Live, Operator, Runtime } from './operator.js';

export function values(
  { variables, rows }: StepOf<'values'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const columns = variables.map((_, i) =>
    Uint32Array.from(rows, (row) => (row[i] === null ? 0 : runtime.dictionary.intern(row[i]))),
  );
  return joinWith(variables, columns, rows.length, live, runtime);
}

/** A join with solutions that are known beforehand. */
export function joinWith(
  variables: Variable[],
  columns: Uint32Array[],
  size: number,
  live: Live,
  runtime: Runtime,
): Operator {
  const [keySlots, liveSlots] = [runtime.slots(variables), runtime.slots(live)];
  const addedSlots = keySlots.filter((_, i) => live.has(variables[i]));
  const solutions: Batch = { size, columns: [] };
  keySlots.forEach((slot, i) => (solutions.columns[slot] = columns[i]));
  const table = new JoinTable(solutions);
  return {
    reads: variables,
    run: (input) =>
      flatMapBatches(input, (batch) =>
        table.join(batch, keySlots, liveSlots, addedSlots, runtime.batchSize),
      ),
  };
}
