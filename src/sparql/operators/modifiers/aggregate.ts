/** One aggregate of a group step, as it is fed solutions. */
import { gather } from '../../../runtime/memory/buffers.js';
import { SeenRows } from '../../../runtime/arrays/seen-rows.js';
import type { Aggregate } from '../../algebra/algebra.js';
import { columnOf, type Batch } from '../../batch.js';
import type { Accumulator } from '../../expressions/aggregates/accumulator.js';
import { ACCUMULATORS } from '../../expressions/aggregates/aggregates.js';
import { compileCondition } from '../../expressions/conditions.js';
import type { Columnwise } from '../../expressions/evaluation.js';
import { compileNumbers, whereDeferred } from '../../expressions/numbers/compile-numbers.js';
import { compileTerms } from '../../expressions/terms.js';
import type { Adopt } from '../../parallel/coordinator.js';
import type { Runtime } from '../operator.js';

export interface Running extends Omit<Accumulator, 'add'> {
  /** `groups` has each row's group, of `count` so far. Without it there is just one. */
  feed: (
    batch: Batch,
    groups: Uint32Array | undefined,
    count: number,
    weights?: Uint32Array,
  ) => void;
}

export function compileAggregate(aggregate: Aggregate, runtime: Runtime): () => Running {
  const evaluate = aggregate.expression && compileTerms(aggregate.expression, runtime);
  const operandsOf =
    asNumbers(aggregate, evaluate, runtime) ?? ((batch: Batch) => ({ ids: evaluate?.(batch) }));
  const overSlots = runtime.slots(aggregate.over ?? []);
  return () => {
    const accumulator = ACCUMULATORS[aggregate.name](aggregate, runtime);
    if (aggregate.distinct) {
      const tupleOf = (batch: Batch) =>
        evaluate ? [evaluate(batch)] : overSlots.map((slot) => columnOf(batch, slot));
      return withoutRepeats(accumulator, tupleOf, evaluate ? 1 : overSlots.length, !!evaluate);
    }
    return {
      ...accumulator,
      feed: (batch, groups, count, weights) =>
        accumulator.add({ size: batch.size, ...operandsOf(batch), groups, count, weights }),
    };
  };
}

/** What is computed only to be summed needs no terms. */
function asNumbers(
  { name, expression }: Aggregate,
  general: Columnwise | undefined,
  runtime: Runtime,
) {
  if ((name !== 'sum' && name !== 'avg') || expression?.type !== 'call') return undefined;
  const evaluate = compileNumbers(expression, runtime, compileCondition);
  if (!evaluate) return undefined;
  const deferred = whereDeferred(expression, general!, runtime);
  return (batch: Batch) => {
    const numbers = evaluate(batch);
    return { numbers, ids: deferred(batch, numbers) };
  };
}

/** Passes each group's tuples on once. Its state is the tuples, with their groups as a last column. */
function withoutRepeats(
  { add, finish }: Accumulator,
  tupleOf: (batch: Batch) => Uint32Array[],
  width: number,
  hasValue: boolean,
): Running {
  let seen: SeenRows | undefined;
  let found = 0;
  function take(
    tuple: Uint32Array[],
    size: number,
    groups: Uint32Array | undefined,
    count: number,
  ) {
    const columns = groups ? [...tuple, groups] : tuple;
    const rows = (seen ??= new SeenRows(columns.length)).add(columns, size);
    found += rows.length;
    const ids = hasValue ? gather(tuple[0], rows) : undefined;
    add({
      size: rows.length,
      ids,
      groups: groups && gather(groups, rows),
      count,
      weights: undefined,
    });
  }
  return {
    finish,
    feed: (batch, groups, count) => take(tupleOf(batch), batch.size, groups, count),
    state: (): Batch => ({ size: found, columns: seen?.columns() ?? [] }),
    merge(state: unknown, numbers: Uint32Array, count: number, adopt: Adopt) {
      const { size, columns } = state as { size: number; columns: Uint32Array[] };
      const groups = columns.at(width);
      if (size > 0)
        take(columns.slice(0, width).map(adopt), size, groups && gather(numbers, groups), count);
    },
  };
}
