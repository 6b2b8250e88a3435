import { scratchIds, allRows } from '../../../runtime/memory/buffers.js';
import { flatMapBatches, pick, rowsWhere, Table, withColumn, type Batch } from '../../batch.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

const SMALL_BATCH = 1024;

/** Each solution goes through the inner plan with its row number, which tells what it matched. */
export function optional(
  { plan, binds }: StepOf<'optional'>,
  live: Live,
  runtime: Runtime,
): Operator {
  const origin = runtime.hidden();
  const added = binds.filter((variable) => live.has(variable));
  const inner = runtime.compile(plan, new Set([origin, ...added]));
  const [addedSlots, liveSlots] = [runtime.slots(added), runtime.slots(live)];
  const kept = liveSlots.filter((slot) => !addedSlots.includes(slot));
  const slots = { origin: runtime.slot(origin), added: addedSlots, kept, live: liveSlots };
  return {
    reads: [...inner.reads].filter((variable) => variable !== origin),
    run: (input) => flatMapBatches(input, (batch) => leftJoin(batch, inner, slots)),
  };
}

function* leftJoin(
  batch: Batch,
  inner: Operator,
  slots: { origin: number; added: number[]; kept: number[]; live: number[] },
): Generator<Batch> {
  const matched = scratchIds(batch.size);
  const pieces: Batch[] = [];
  let size = 0;
  for (const { columns } of inner.run([withColumn(batch, slots.origin, allRows(batch.size))])) {
    const origins = columns[slots.origin]!;
    for (let i = 0; i < origins.length; i++) matched[origins[i]] = 1;
    const joined = pick(batch, origins, slots.kept);
    for (const slot of slots.added) joined.columns[slot] = columns[slot];
    pieces.push(joined);
    if ((size += joined.size) > batch.size) yield* pieces.splice(0);
  }
  const alone = rowsWhere(matched, 0);
  if (alone.length > 0) pieces.push(pick(batch, alone, slots.live));
  // Each OPTIONAL in a row would otherwise cut the batches in two.
  if (pieces.length > 1 && size + alone.length <= SMALL_BATCH) yield Table.of(pieces, slots.live);
  else yield* pieces;
}
