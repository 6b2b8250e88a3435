/** Puts a population's entries into groups, one for each combination of the `by` columns' members. */
import { checkBudget } from '../../store/budget.js';
import { gather, mapIds, newIds, rowsPassing, sequence } from '../../store/buffers.js';
import { TupleIndex } from '../../store/tuple-index.js';
import { addInBlocks, listsOfPairs, ownersOf, pickLists, withoutRepeats, type Lists } from '../rows/lists.js';
import type { Pairs } from '../tallies/tally.js';
import type { Ways } from './ways.js';

/** A dimension or a path, with all that a request says of it. */
export interface Axis {
  /** Each entry's code. */
  codes: Uint32Array;
  /** For each code, the ways that pass, numbered from 1. They differ in the columns. */
  ways: Lists;
  count: number;
  /** Whether some code has no way. */
  filters: boolean;
  /** By a column's place in `by`, its rank in each way. */
  ranks: Map<number, Uint32Array>;
}

/** For each field of the ways: the ranks that pass, or its place in `by`. */
export type Use = { passes: Uint8Array } | { column: number };

export function axisOf(codes: Uint32Array, { codeCount, owners, ranks }: Ways, uses: [field: number, Use][]): Axis {
  const tests = uses.flatMap(([field, use]) => ('passes' in use ? [{ ...use, own: ranks[field] }] : []));
  const passing = rowsPassing(owners.length, (way) => tests.every(({ passes, own }) => passes[own[way]] === 1));
  const shown = uses.flatMap(([field, use]) => ('column' in use ? [{ ...use, own: gather(ranks[field], passing) }] : []));
  const index = new TupleIndex(Math.max(1, shown.length));
  const numbers = addInBlocks(shown.length > 0 ? shown.map(({ own }) => own) : [newIds(passing.length)], index);
  const ways = withoutRepeats(listsOfPairs(gather(owners, passing), mapIds(numbers, (number) => number + 1), codeCount));
  return {
    codes,
    ways,
    count: index.size,
    filters: passing.length < owners.length,
    ranks: new Map(shown.map(({ column }, i) => [column, index.column(i)])),
  };
}

export interface Grouped {
  /** Their items are entries, ascending. */
  pairs: Pairs;
  /** By a column's place in `by`, its rank in each group. Some groups may be empty. */
  ranks: Map<number, Uint32Array>;
  /** Whether an entry may be in several groups. */
  repeats: boolean;
}

/** Up to this many groups, a group's number is made of its ways' as a number is of digits. */
const MOST_COUNTED = 1 << 15;

export function groupEntries(size: number, axes: Axis[]): Grouped {
  let items: Uint32Array | undefined;
  let groups: Uint32Array | undefined;
  let count = 1;
  let ranks = new Map<number, Uint32Array>();
  for (const axis of axes.filter(({ filters, ways }) => filters && !ways.starts)) items = passing(axis, items);
  for (const axis of axes.filter(({ ranks, ways }) => ranks.size > 0 || ways.starts)) {
    checkBudget();
    const earlier = groups;
    let before: Uint32Array, own: Uint32Array;
    if (!axis.ways.starts && count * axis.count <= MOST_COUNTED) {
      appendDigit(axis, items, (groups ??= newIds(items?.length ?? size)));
      const all = sequence(count * axis.count);
      [before, own] = [mapIds(all, (group) => Math.floor(group / axis.count)), mapIds(all, (group) => group % axis.count)];
    } else {
      const ways = pickLists(axis.ways, items ? gather(axis.codes, items) : axis.codes);
      let left = earlier ?? newIds(items?.length ?? size);
      if (ways.starts) {
        const rows = ownersOf(ways);
        [items, left] = [items ? gather(items, rows) : rows, gather(left, rows)];
      }
      const index = new TupleIndex(2);
      groups = addInBlocks([left, ways.ids], index);
      [before, own] = [index.column(0), mapIds(index.column(1), (way) => way - 1)];
    }
    count = own.length;
    ranks = new Map([...pickRanks(ranks, before), ...pickRanks(axis.ranks, own)]);
  }
  groups ??= newIds(items?.length ?? size);
  return { pairs: { items, groups, count }, ranks, repeats: axes.some(({ ways }) => ways.starts) };
}

const pickRanks = (ranks: Map<number, Uint32Array>, places: Uint32Array) =>
  [...ranks].map(([column, own]) => [column, gather(own, places)] as const);

/** Most rows of a table with `where` are seen by this loop alone, so it has no branch to mispredict. */
function passing({ codes, ways: { ids } }: Axis, items: Uint32Array | undefined): Uint32Array {
  const flags = mapIds(ids, (way) => Number(way !== 0));
  const kept = items ?? newIds(codes.length);
  let count = 0;
  for (let i = 0; i < kept.length; i++) {
    const item = items ? items[i] : i;
    kept[count] = item;
    count += flags[codes[item]];
  }
  return kept.subarray(0, count);
}

function appendDigit({ codes, ways: { ids }, count }: Axis, items: Uint32Array | undefined, groups: Uint32Array): void {
  if (items) for (let i = 0; i < groups.length; i++) groups[i] = groups[i] * count + ids[codes[items[i]]] - 1;
  else for (let i = 0; i < groups.length; i++) groups[i] = groups[i] * count + ids[codes[i]] - 1;
}

/** Keeps each item once in each group. An item's pairs are neighbours, and stay so. */
export function onceEach({ items, groups, count }: Pairs): Pairs {
  if (!items) return { groups, count };
  const latest = newIds(count);
  const rows = rowsPassing(groups.length, (i) => latest[groups[i]] !== (latest[groups[i]] = items[i] + 1));
  return { items: gather(items, rows), groups: gather(groups, rows), count };
}
