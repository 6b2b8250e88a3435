import { ranksOf } from '../../../sparql/expressions/ranks.js';
import { mapIds, sequence } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { greatestKey, sortRows } from '../../../runtime/arrays/sort.js';
import { variableName } from '../../definition/facts.js';
import { evaluationIn } from '../../definition/measure-values.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import type { Heading } from '../headings.js';

export interface OrderKey {
  column: string;
  descending: boolean;
}

/** An entry names a column, or what the column was named after. */
export function orderKeys(order: string[], columns: string[]): OrderKey[] {
  return order.map((entry, i) => {
    const name = entry.replace(/^[-+]/, '');
    const column = variableName(name);
    if (columns.includes(column)) return { column, descending: entry.startsWith('-') };
    throw wrongParameter(`order[${i}]`, unknownName('column', JSON.stringify(name), columns));
  });
}

/** In either direction `(unknown)` comes after the other members, and a total after that. */
export function memberOrder(
  ranks: Uint32Array,
  { known, keys }: Heading,
  descending = false,
): Uint32Array {
  return mapIds(ranks, (rank) =>
    rank === 0 ? keys.length : descending && rank <= known ? known - rank : rank,
  );
}

/** In either direction a missing value comes last. */
export function valueOrder(
  ids: Uint32Array,
  dictionary: Dictionary,
  descending: boolean,
): Uint32Array {
  const ranks = ranksOf(ids, evaluationIn(dictionary));
  const last = greatestKey(ranks);
  return mapIds(ranks, (rank, row) =>
    ids[row] === 0 ? last + 1 : descending ? last - rank : rank,
  );
}

/** The first rows by these columns, which it uses up. */
export function firstRowsBy(orders: Uint32Array[], size: number, limit = size): Uint32Array {
  const rows = sequence(size);
  sortRows([...orders, rows]);
  return rows.subarray(0, limit);
}
