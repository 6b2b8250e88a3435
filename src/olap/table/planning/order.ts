import { Kind } from '../../../rdf/kind.js';
import { ranksOf } from '../../../sparql/expressions/ranks.js';
import { TermOrder } from '../../../sparql/expressions/term-order.js';
import { mapIds, rowsPassing, sequence } from '../../../runtime/memory/buffers.js';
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

/**
 * Rows, ascending, among which are the `count` least by a column of nodes, so that a page of a long list sorts
 * only those. What is that far up in a sample is at least that far up in the whole.
 */
export function leadingRows(ids: Uint32Array, dictionary: Dictionary, count: number): Uint32Array {
  const stride = Math.floor(Math.sqrt(ids.length / Math.max(1, count)));
  if (stride < 4) return sequence(ids.length);
  const sample = ids.filter((_, row) => row % stride === 0);
  const bound = sample[firstRowsBy([valueOrder(sample, dictionary, false)], sample.length)[count]];
  if (bound === 0 || dictionary.kind(bound) > Kind.Iri) return sequence(ids.length);
  const terms = new TermOrder(evaluationIn(dictionary));
  return rowsPassing(ids.length, (row) => ids[row] !== 0 && terms.order(ids[row], bound) <= 0);
}

/** The first rows by these columns, which it uses up. */
export function firstRowsBy(orders: Uint32Array[], size: number, limit = size): Uint32Array {
  const rows = sequence(size);
  sortRows([...orders, rows]);
  return rows.subarray(0, limit);
}
