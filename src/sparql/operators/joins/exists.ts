import { allRows, gather, IdList, mapIds, scratchIds } from '../../../runtime/memory/buffers.js';
import { firstRows, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { isVariable } from '../../algebra/algebra.js';
import { columnOf, mapBatches, pick, rowsWhere, withColumn, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';
import { WEIGHT } from '../modifiers/weights.js';

const MOST_REMEMBERED = 1 << 20;

/** A semi-join or anti-join. The inner plan runs once for each distinct tuple of what it reads. */
export function exists(
  { plan, outcome, given }: StepOf<'exists'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const origin = runtime.hidden();
  const inner = runtime.compile(plan, new Set([origin, WEIGHT]));
  const reads = [...inner.reads].filter((variable) => given.has(variable));
  const [originSlot, keySlots, liveSlots] = [
    runtime.slot(origin),
    runtime.slots(reads),
    runtime.slots(live),
  ];
  // Asking one slice is as quick as looking the answer up.
  const isOneLookup =
    plan.length === 1 && plan[0].type === 'match' && !isVariable(plan[0].predicate);
  let tuples = new TupleIndex(keySlots.length);
  let answers = new IdList();

  function ask(solutions: Batch): Uint32Array {
    const found = scratchIds(solutions.size);
    let missing = solutions.size;
    for (const { columns } of inner.run([
      withColumn(solutions, originSlot, allRows(solutions.size)),
    ])) {
      const origins = columns[originSlot]!;
      for (let i = 0; i < origins.length; i++) {
        missing -= 1 - found[origins[i]];
        found[origins[i]] = 1;
      }
      if (missing === 0) break;
    }
    return found;
  }

  function answer(batch: Batch): Uint32Array {
    if (isOneLookup) return ask(pick(batch, allRows(batch.size), keySlots));
    if (tuples.size > MOST_REMEMBERED)
      [tuples, answers] = [new TupleIndex(keySlots.length), new IdList()];
    const known = tuples.size;
    const numbers = tuples.addAll(
      keySlots.map((slot) => columnOf(batch, slot)),
      batch.size,
    );
    if (tuples.size > known) answers.append(ask(pick(batch, firstRows(numbers, known), keySlots)));
    return gather(answers.ids, numbers);
  }

  function apply(batch: Batch): Batch {
    const found = answer(batch);
    if (!isVariable(outcome))
      return pick(batch, rowsWhere(found, Number(outcome === 'keep')), liveSlots);
    const truths = mapIds(found, (flag) => runtime.values.booleanId(flag === 1));
    return withColumn(batch, runtime.slot(outcome), truths);
  }

  return { reads, run: (input) => mapBatches(input, apply) };
}
