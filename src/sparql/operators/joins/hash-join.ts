/** Joins the input with the solutions of an independent plan, which are kept in a hash table. */
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Variable } from '../../algebra/algebra.js';
import { columnOf, ONE_SOLUTION, Table, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import { independentTables } from './independent.js';
import { JoinTable } from './join-table.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** Each narrowed run is planned anew, which costs as much as looking up so many values. */
const VALUES_PER_RUN = 100;

export function hashJoin(step: StepOf<'hash-join'>, live: Live, runtime: Runtime): Operator {
  const added = step.variables.filter((variable) => live.has(variable));
  const variables = [...new Set([...added, ...step.shared])];
  const tablesFor = independentTables(step, variables, runtime);
  const narrowedFor = narrowedTables(step, variables, runtime);
  const [keySlots, liveSlots, addedSlots] = [step.shared, live, added].map((variables) =>
    runtime.slots(variables),
  );
  return {
    reads: [...step.shared, ...step.parameters.values()],
    *run(input) {
      for (const batch of input) {
        for (const [part, table] of narrowedFor(batch) ?? tablesFor(batch))
          yield* table.join(part, keySlots, liveSlots, addedSlots, runtime.batchSize);
      }
    },
  };
}

/** A table with just what a batch can join with, until so much has been asked for that the whole is cheaper. */
function narrowedTables(step: StepOf<'hash-join'>, variables: Variable[], runtime: Runtime) {
  const { narrowing } = step;
  const { parallel } = runtime;
  let asked = 0;
  return (batch: Batch): [Batch, JoinTable][] | undefined => {
    if (!narrowing || asked > narrowing.mostValues) return undefined;
    const ids = TupleIndex.of(columnOf(batch, runtime.slot(narrowing.variable))).column();
    // Each part that is still to come will ask for about as many.
    const isFew = asked + ids.length * parallel.partsLeft <= narrowing.mostValues;
    const plan = isFew && narrowing.plan(runtime.dictionary.terms([...ids]));
    if (!plan) {
      asked = Infinity;
      return undefined;
    }
    // An analysis shows the plan that ran.
    if (runtime.measurements && asked === 0) step.plan = plan;
    asked += ids.length + VALUES_PER_RUN;
    const solutions = runtime.compile(plan, new Set(variables)).run([ONE_SOLUTION]);
    return [[batch, new JoinTable(Table.of(solutions, runtime.slots(variables)))]];
  };
}
