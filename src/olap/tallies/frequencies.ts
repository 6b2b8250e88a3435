import { integerValue, type Value } from '../../rdf/value.js';
import { add, divide } from '../../sparql/functions/arithmetic.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, newIds, sequence } from '../../runtime/memory/buffers.js';
import { countsToStarts, sortRows } from '../../runtime/arrays/sort.js';
import { ownersOf, pickLists, type Lists } from '../rows/lists.js';
import type { Coded } from './coded.js';
import { newNumbers, type Pairs, type Tally } from './tally.js';

/** How often each item has each code. Without `weights`, once for each time that it is listed. */
interface Counted extends Lists {
  weights?: Weights;
}

/** Merged groups may have a value more than 2^32 times. */
type Weights = Uint32Array | Float64Array;

/** A table of all groups by all codes is used while it has at most this many entries for each pair. */
const ENTRIES_PER_PAIR = 4;

/** For `count-distinct` and, with the values in order, for `median`. Only groups have a value. */
export class Frequencies implements Tally {
  constructor(
    private readonly name: 'count-distinct' | 'median',
    private readonly values: Coded,
    private readonly counted: Counted = values.codes,
  ) {}

  combine(pairs: Pairs): Frequencies {
    checkBudget();
    const { counted } = this;
    const width = this.values.terms.length;
    const work = counted.starts ? counted.ids.length : pairs.groups.length;
    const isDense = pairs.count * width <= ENTRIES_PER_PAIR * work;
    const groups = !isDense
      ? bySorting(counted, pairs)
      : listTable(
          counted.starts
            ? tabulateLists(counted, pairs, width)
            : tabulate(counted.ids, pairs, width),
          width,
        );
    return new Frequencies(this.name, this.values, groups);
  }

  value(group: number): Value | undefined {
    const { starts, ids, weights } = this.counted as Required<Counted>;
    const [start, end] = [starts[group], starts[group + 1]];
    if (this.name === 'count-distinct') return integerValue(end - start);
    if (start === end) return undefined;
    const half =
      (weights.subarray(start, end) as Float64Array).reduce((sum, weight) => sum + weight) / 2;
    let [at, below] = [start, weights[start]];
    while (below < half) below += weights[++at];
    const middle = this.values.value(ids[at])!;
    return below > half
      ? middle
      : divide(add(middle, this.values.value(ids[at + 1])!)!, integerValue(2));
  }
}

function tabulate(codes: Uint32Array, { items, groups, count }: Pairs, width: number): Uint32Array {
  const table = newIds(count * width);
  for (let i = 0; i < groups.length; i++)
    table[(Math.imul(groups[i], width) + codes[items ? items[i] : i]) | 0]++;
  return table;
}

function tabulateLists(
  { starts, ids, weights }: Counted,
  { items, groups, count }: Pairs,
  width: number,
): Float64Array {
  const table = newNumbers(count * width);
  for (let i = 0; i < groups.length; i++) {
    const item = items ? items[i] : i;
    const [row, end] = [groups[i] * width, starts![item + 1]];
    for (let at = starts![item]; at < end; at++) table[row + ids[at]] += weights ? weights[at] : 1;
  }
  return table;
}

/** Uses the table up: the weights move to its front. */
function listTable(table: Weights, width: number): Counted {
  const starts = newIds(table.length / width + 1);
  const codes = new IdList();
  for (let group = 0; group + 1 < starts.length; group++) {
    for (let code = 1, at = group * width + 1; code < width; code++, at++) {
      if (table[at] === 0) continue;
      table[codes.length] = table[at];
      codes.push(code);
    }
    starts[group + 1] = codes.length;
  }
  return { starts, ids: codes.view(), weights: table.subarray(0, codes.length) };
}

function bySorting(counted: Counted, { items, groups, count }: Pairs): Counted {
  const places = pickLists(
    { ...counted, ids: sequence(counted.ids.length) },
    items ?? sequence(groups.length),
  );
  const [owners, codes] = [gather(groups, ownersOf(places)), gather(counted.ids, places.ids)];
  sortRows([owners, codes, places.ids]);
  const [starts, weights] = [newIds(count + 1), newNumbers(codes.length)];
  const kept = new IdList();
  for (let i = 0; i < codes.length; i++) {
    if (codes[i] === 0) continue;
    if (i === 0 || codes[i] !== codes[i - 1] || owners[i] !== owners[i - 1]) {
      kept.push(codes[i]);
      starts[owners[i]]++;
    }
    weights[kept.length - 1] += counted.weights?.[places.ids[i]] ?? 1;
  }
  countsToStarts(starts);
  return { starts, ids: kept.view(), weights };
}
