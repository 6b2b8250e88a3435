import { SeenRows } from '../../../runtime/arrays/seen-rows.js';
import { columnOf, mapBatches, pick } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

export function distinct(
  { variables, isLocal }: StepOf<'distinct'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const [keySlots, liveSlots] = [runtime.slots(variables), runtime.slots(live)];
  const { parallel } = runtime;
  return {
    reads: variables,
    run(input) {
      let seen = new SeenRows(keySlots.length);
      let part: number | undefined;
      return mapBatches(input, (batch) => {
        if (isLocal && part !== parallel.current)
          [seen, part] = [new SeenRows(keySlots.length), parallel.current];
        const columns = keySlots.map((slot) => columnOf(batch, slot));
        return pick(batch, seen.add(columns, batch.size), liveSlots);
      });
    },
  };
}

/**
 * Drops repeats early, after a step on the way to DISTINCT that drops a variable. Where just one
 * column is left they are cheap to find, and each one found spares the later joins a row.
 */
export function withoutRepeats(operator: Operator, liveSlots: number[]): Operator {
  return {
    reads: operator.reads,
    run(input) {
      const seen: (SeenRows | undefined)[] = [];
      return mapBatches(operator.run(input), (batch) => {
        const slots = liveSlots.filter((slot) => batch.columns[slot]);
        if (slots.length !== 1) return batch;
        const known = (seen[slots[0]] ??= new SeenRows(1));
        return pick(batch, known.add([batch.columns[slots[0]]!], batch.size), slots);
      });
    },
  };
}
