import { checkBudget } from '../runtime/budget.js';
import { gather, IdList, mapIds, repeat, scratchIds } from '../runtime/memory/buffers.js';

/**
 * Solutions as columns of ids, one for each variable's slot. An id of 0 or a missing column is
 * unbound. Columns are never written to: they pass from step to step, and some are the store's.
 */
export interface Batch {
  size: number;
  columns: (Uint32Array | undefined)[];
}

export const ONE_SOLUTION: Batch = { size: 1, columns: [] };

export function columnOf({ size, columns }: Batch, slot: number): Uint32Array {
  return columns[slot] ?? repeat(0, size);
}

/** Those rows, in that order, of those slots. */
export function pick(batch: Batch, rows: Uint32Array, slots: readonly number[]): Batch {
  const isAll = rows.length === batch.size && isSequence(rows);
  const columns: Batch['columns'] = [];
  for (const slot of slots) {
    const column = batch.columns[slot];
    if (column) columns[slot] = isAll ? column : gather(column, rows);
  }
  return { size: rows.length, columns };
}

function isSequence(rows: Uint32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}

export function withColumn(
  { size, columns }: Batch,
  slot: number,
  column: Uint32Array | undefined,
): Batch {
  const extended = columns.slice();
  extended[slot] = column;
  return { size, columns: extended };
}

export function rowsWhere(flags: Uint32Array, value: number): Uint32Array {
  const rows = scratchIds(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += Number(flags[row] === value);
  }
  return rows.subarray(0, count);
}

export function slotsOf({ columns }: Batch): number[] {
  return columns.flatMap((column, slot) => (column ? [slot] : []));
}

/** Splits a batch so that in each part, each of `slots` is bound in all rows or has no column. */
export function splitByBound(batch: Batch, slots: readonly number[]): Batch[] {
  for (const slot of slots) {
    const column = batch.columns[slot];
    if (!column?.includes(0)) continue;
    const isBound = mapIds(column, (id) => Number(id !== 0));
    const all = slotsOf(batch);
    const unbound = withColumn(pick(batch, rowsWhere(isBound, 0), all), slot, undefined);
    return [pick(batch, rowsWhere(isBound, 1), all), unbound]
      .filter(({ size }) => size > 0)
      .flatMap((part) => splitByBound(part, slots));
  }
  return [batch];
}

export function cut({ columns }: Batch, from: number, to: number): Batch {
  return { size: to - from, columns: columns.map((column) => column?.subarray(from, to)) };
}

export function* inBatches(table: Batch, batchSize: number): Generator<Batch> {
  for (let from = 0; from < table.size; from += batchSize) {
    checkBudget();
    yield cut(table, from, Math.min(table.size, from + batchSize));
  }
}

/** Batches put end to end, for the steps that need all of their input. */
export class Table {
  size = 0;
  /** By slot. A column is begun when a batch first has it. */
  private readonly lists: (IdList | undefined)[] = [];

  constructor(private readonly slots: readonly number[]) {}

  static of(batches: Iterable<Batch>, slots: readonly number[]): Batch {
    const table = new Table(slots);
    for (const batch of batches) table.append(batch);
    return table.view();
  }

  append(batch: Batch): void {
    for (const slot of this.slots) {
      if (batch.columns[slot] && !this.lists[slot])
        (this.lists[slot] = new IdList()).append(repeat(0, this.size));
      this.lists[slot]?.append(columnOf(batch, slot));
    }
    this.size += batch.size;
  }

  view(): Batch {
    return { size: this.size, columns: this.lists.map((list) => list?.view()) };
  }
}

/**
 * A generator function that is made anew for each query is slow to call, since V8 gives each its own
 * prototype. Operators hand these two a plain function instead.
 */
export function* mapBatches(
  input: Iterable<Batch>,
  map: (batch: Batch) => Batch,
): Generator<Batch> {
  for (const batch of input) {
    const mapped = map(batch);
    if (mapped.size > 0) yield mapped;
  }
}

export function* flatMapBatches(
  input: Iterable<Batch>,
  map: (batch: Batch) => Iterable<Batch>,
): Generator<Batch> {
  for (const batch of input) yield* map(batch);
}
