import { integerValue, type Value } from '../../rdf/value.js';
import { add, divide } from '../../sparql/functions/arithmetic.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, IdList, newIds } from '../../runtime/memory/buffers.js';
import { groupRows } from '../../runtime/arrays/sort.js';
import type { Lists } from '../rows/lists.js';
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
      ? tallyInTurn(counted, pairs, width, this.name === 'median')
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

/** Takes one group at a time, so one row of the table serves for all. */
function tallyInTurn(counted: Counted, pairs: Pairs, width: number, isOrdered: boolean): Counted {
  const { starts: firsts, rows } = groupRows(pairs.groups, pairs.count);
  const items = pairs.items ? gather(pairs.items, rows) : rows;
  const room = counted.starts ? countListed(counted.starts, items) : items.length;
  const [starts, ids, weights] = [newIds(pairs.count + 1), newIds(room), newNumbers(room)];
  const byCode = newNumbers(width);
  for (let group = 0, size = 0; group < pairs.count; group++) {
    if ((group & 0xfff) === 0) checkBudget();
    for (let i = firsts[group]; i < firsts[group + 1]; i++)
      size = addItem(counted, items[i], byCode, ids, size);
    starts[group + 1] = size;
    if (isOrdered && size > starts[group] + 1) ids.subarray(starts[group], size).sort();
    for (let at = starts[group]; at < size; at++) {
      weights[at] = byCode[ids[at]];
      byCode[ids[at]] = 0;
    }
  }
  const size = starts[pairs.count];
  return { starts, ids: ids.subarray(0, size), weights: weights.subarray(0, size) };
}

function countListed(starts: Uint32Array, items: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < items.length; i++) count += starts[items[i] + 1] - starts[items[i]];
  return count;
}

/** Lists in `found` the codes that are new to `byCode`, and gives its new size. */
function addItem(
  { starts, ids, weights }: Counted,
  item: number,
  byCode: Float64Array,
  found: Uint32Array,
  size: number,
): number {
  const end = starts ? starts[item + 1] : item + 1;
  for (let at = starts ? starts[item] : item; at < end; at++) {
    const code = ids[at];
    if (code === 0) continue;
    if (byCode[code] === 0) found[size++] = code;
    byCode[code] += weights ? weights[at] : 1;
  }
  return size;
}
