import { checkBudget } from '../../../runtime/budget.js';
import { gather, scratchIds, sequence } from '../../../runtime/memory/buffers.js';
import { spread } from '../../../runtime/arrays/ranges.js';
import { groupRows } from '../../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { pick, splitByBound, withColumn, type Batch } from '../../batch.js';

/** The rows of a table that bind just `slots` of the keys, by the values they bind them to. */
export interface HashIndex {
  slots: number[];
  tuples: TupleIndex;
  /** Tuple `t` has the table's rows `rows[starts[t] .. starts[t + 1])`. */
  starts: Uint32Array;
  rows: Uint32Array;
}

/**
 * The stored side of a hash join. Two solutions are compatible if they agree wherever both are
 * bound, so there is an index for each set of keys that both sides turn out to bind.
 */
export class JoinTable {
  private readonly indexes = new Map<string, HashIndex[]>();

  constructor(readonly table: Batch) {}

  /** For probes that bind just these of the keys. */
  indexesOn(keys: number[]): HashIndex[] {
    let indexes = this.indexes.get(keys.join());
    if (!indexes) this.indexes.set(keys.join(), (indexes = this.index(keys)));
    return indexes;
  }

  /** Joins on `keys`. The result has the `carried` columns of the batch and the `added` ones of the table. */
  *join(
    batch: Batch,
    keys: number[],
    carried: number[],
    added: number[],
    batchSize: number,
  ): Generator<Batch> {
    for (const part of splitByBound(batch, keys)) {
      for (const index of this.indexesOn(keys.filter((slot) => part.columns[slot]))) {
        const { ranges, total } = locate(index, part);
        const probes = sequence(part.size);
        for (let [left, next] = [total, 0]; left > 0; left -= batchSize) {
          checkBudget();
          const [owners, places] = [
            scratchIds(Math.min(left, batchSize)),
            scratchIds(Math.min(left, batchSize)),
          ];
          next = spread(ranges, probes, next, owners, places);
          const joined = pick(part, owners, carried);
          const rows = gather(index.rows, places);
          for (const slot of added) {
            const column = this.table.columns[slot];
            if (column && !(keys.includes(slot) && part.columns[slot]))
              joined.columns[slot] = gather(column, rows);
          }
          yield joined;
        }
      }
    }
  }

  private index(keys: number[]): HashIndex[] {
    if (this.table.size === 0) return [];
    const rowSlot = Math.max(-1, ...keys) + 1;
    const all = sequence(this.table.size);
    return splitByBound(withColumn(pick(this.table, all, keys), rowSlot, all), keys).map(
      ({ size, columns }) => {
        const slots = keys.filter((slot) => columns[slot]);
        const tuples = new TupleIndex(slots.length);
        const { starts, rows } = groupRows(
          tuples.addAll(
            slots.map((slot) => columns[slot]!),
            size,
          ),
          tuples.size,
        );
        return { slots, tuples, starts, rows: gather(columns[rowSlot]!, rows) };
      },
    );
  }
}

export function findTuples({ tuples, slots }: HashIndex, { size, columns }: Batch): Uint32Array {
  return tuples.findAll(
    slots.map((slot) => columns[slot]!),
    size,
  );
}

function locate(index: HashIndex, batch: Batch) {
  const numbers = findTuples(index, batch);
  const ranges = { starts: scratchIds(batch.size), ends: scratchIds(batch.size) };
  let total = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] === ABSENT) continue;
    ranges.starts[row] = index.starts[numbers[row]];
    ranges.ends[row] = index.starts[numbers[row] + 1];
    total += ranges.ends[row] - ranges.starts[row];
  }
  return { ranges, total };
}
