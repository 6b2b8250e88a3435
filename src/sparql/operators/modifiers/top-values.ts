import { firstWhere } from '../../access/values/value-ranges.js';
import { withChangedObjects } from '../../access/values/value-order.js';
import { withColumn, type Batch } from '../../batch.js';
import { TermOrder } from '../../expressions/term-order.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** Runs its plan on the sorted values from each wanted end, until `limit` solutions have come of them. */
export function topValues(step: StepOf<'top-values'>, live: Live, runtime: Runtime): Operator {
  const { sorted, variable, limit } = step;
  const inner = runtime.compile(step.plan, live);
  const slot = runtime.slot(variable);
  const terms = new TermOrder(runtime);

  /** Ever longer, and never cut between equal values, among which a later key decides. */
  function* stretches(isDescending: boolean): Generator<Uint32Array> {
    for (let [rest, wanted] = [sorted, 1]; rest.length > 0;) {
      const size = Math.min(wanted, rest.length);
      const last = rest[isDescending ? rest.length - size : size - 1];
      const at = firstWhere(
        rest,
        (id) => terms.order(id, last) >= (isDescending ? 0 : Number.MIN_VALUE),
      );
      const [lesser, greater] = [rest.subarray(0, at), rest.subarray(at)];
      yield isDescending ? greater : lesser;
      rest = isDescending ? lesser : greater;
      wanted = Math.min(4 * wanted, runtime.batchSize);
    }
  }

  function* fromEnd(isDescending: boolean): Generator<Batch> {
    let found: number | undefined;
    for (const ids of withChangedObjects(runtime.tensor, step.predicate, stretches(isDescending))) {
      let rows = 0;
      const values = withColumn({ size: ids.length, columns: [] }, slot, ids);
      for (const batch of ids.length > 0 ? inner.run([values]) : []) {
        rows += batch.size;
        yield batch;
      }
      // The delta's objects come first and in no order, so their solutions do not count.
      found = found === undefined ? 0 : found + rows;
      if (found >= limit) return;
    }
  }

  return {
    reads: [],
    *run(input) {
      for (const { size } of input) if (size > 0) for (const end of step.ends) yield* fromEnd(end);
    },
  };
}
