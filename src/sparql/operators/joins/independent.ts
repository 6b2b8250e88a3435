import { groupRows } from '../../../runtime/arrays/sort.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Variable } from '../../algebra/algebra.js';
import { columnOf, pick, slotsOf, Table, type Batch } from '../../batch.js';
import type { Independent } from '../../planner/plan.js';
import { JoinTable } from './join-table.js';
import type { Runtime } from '../operator.js';

const MOST_ROWS_KEPT = 1 << 22;
const ROWS_PER_TABLE = 100;

/**
 * The solutions of an independent plan, made when first needed. Splits each batch by the values of
 * the parameters, and gives each part with the table for its values.
 */
export function independentTables(
  { plan, parameters, reuse, stage }: Independent,
  variables: Variable[],
  runtime: Runtime,
): (batch: Batch) => Iterable<[Batch, JoinTable]> {
  const kept = reuse ?? (stage && { key: `stage ${stage.number}`, columns: variables });
  if (kept) {
    const solutions = runtime.compileKept(plan, kept.columns, kept.key, stage);
    let table: JoinTable | undefined;
    return (batch) => [[batch, (table ??= new JoinTable(solutions()))]];
  }

  const inner = runtime.compile(plan, new Set(variables));
  const slots = runtime.slots(variables);
  const [parameterSlots, holderSlots] = [
    runtime.slots(parameters.keys()),
    runtime.slots(parameters.values()),
  ];
  const tables = new Map<string, JoinTable>();
  let rowsKept = 0;

  function tableFor(ids: number[]): JoinTable {
    let table = tables.get(ids.join());
    if (table) return table;
    const seed: Batch = { size: 1, columns: [] };
    ids.forEach((id, i) => {
      if (id !== 0)
        seed.columns[parameterSlots[i]] = seed.columns[holderSlots[i]] = Uint32Array.of(id);
    });
    if (rowsKept > MOST_ROWS_KEPT) {
      tables.clear();
      rowsKept = 0;
    }
    table = new JoinTable(Table.of(inner.run([seed]), slots));
    tables.set(ids.join(), table);
    rowsKept += table.table.size + ROWS_PER_TABLE;
    return table;
  }

  return function* (batch) {
    if (holderSlots.length === 0) {
      yield [batch, tableFor([])];
      return;
    }
    const holders = holderSlots.map((slot) => columnOf(batch, slot));
    const tuples = new TupleIndex(holders.length);
    const { starts, rows } = groupRows(tuples.addAll(holders, batch.size), tuples.size);
    const all = slotsOf(batch);
    for (let tuple = 0; tuple < tuples.size; tuple++) {
      const own = rows.subarray(starts[tuple], starts[tuple + 1]);
      yield [pick(batch, own, all), tableFor(holders.map((column) => column[own[0]]))];
    }
  };
}
