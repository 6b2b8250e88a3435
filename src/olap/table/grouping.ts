/** Puts a population's entries into groups, one for each combination of the `by` columns' members. */
import { checkBudget } from '../../runtime/budget.js';
import { gather, mapIds, newIds, rowsPassing, sequence } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { Workspace } from '../../runtime/memory/work-memory.js';
import {
  addInBlocks,
  listsOfPairs,
  ownersOf,
  pickLists,
  withoutRepeats,
  type Lists,
} from '../rows/lists.js';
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

export function axisOf(
  codes: Uint32Array,
  { codeCount, owners, ranks }: Ways,
  uses: [field: number, Use][],
): Axis {
  const tests = uses.flatMap(([field, use]) =>
    'passes' in use ? [{ ...use, own: ranks[field] }] : [],
  );
  const passing = rowsPassing(owners.length, (way) =>
    tests.every(({ passes, own }) => passes[own[way]] === 1),
  );
  const shown = uses.flatMap(([field, use]) =>
    'column' in use ? [{ ...use, own: gather(ranks[field], passing) }] : [],
  );
  const index = new TupleIndex(Math.max(1, shown.length));
  const numbers = addInBlocks(
    shown.length > 0 ? shown.map(({ own }) => own) : [newIds(passing.length)],
    index,
  );
  const ways = withoutRepeats(
    listsOfPairs(
      gather(owners, passing),
      mapIds(numbers, (number) => number + 1),
      codeCount,
    ),
  );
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

/** The groups up to which a group's number is computed, with its ways' numbers as digits. */
const MOST_COUNTED = 1 << 15;
/** The groups up to which merging them costs less than a pass over the entries would. */
const MOST_REFINED = 1 << 12;

const [ITEMS, GROUPS] = [new Workspace(), new Workspace()];

export interface GroupingOptions {
  /** Lets several groups have the same ranks, where that saves a pass. */
  mayRefine?: boolean;
  /** Lets the result lie in memory that the next call with this option uses again. */
  isTemporary?: boolean;
}

export function groupEntries(
  size: number,
  axes: Axis[],
  { mayRefine, isTemporary }: GroupingOptions = {},
): Grouped {
  const room = (workspace: Workspace, length: number) =>
    isTemporary ? workspace.take(length) : newIds(length);
  let items: Uint32Array | undefined;
  for (const axis of axes.filter(({ filters, ways }) => filters && !ways.starts)) {
    items = passing(axis, items, items ?? room(ITEMS, size));
  }

  const splitting = axes.filter(({ ranks, ways }) => ranks.size > 0 || ways.starts);
  let groups: Uint32Array | undefined;
  let count = 1;
  let ranks = new Map<number, Uint32Array>();
  if (!items && codesAreGroups(splitting, mayRefine)) {
    const { codes, ways, ranks: own } = splitting.shift()!;
    [groups, count] = [codes, ways.ids.length];
    ranks = new Map(
      pickRanks(
        own,
        mapIds(ways.ids, (way) => way - 1),
      ),
    );
  }
  for (const axis of splitting) {
    checkBudget();
    const length = items?.length ?? size;
    let before: Uint32Array, own: Uint32Array;
    if (!axis.ways.starts && count * axis.count <= MOST_COUNTED) {
      const next = room(GROUPS, length);
      groups = appendDigit(axis, items, groups ?? next.fill(0), next);
      const all = sequence(count * axis.count);
      [before, own] = [
        mapIds(all, (group) => Math.floor(group / axis.count)),
        mapIds(all, (group) => group % axis.count),
      ];
    } else {
      const ways = pickLists(axis.ways, items ? gather(axis.codes, items) : axis.codes);
      let left = groups ?? newIds(length);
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
  groups ??= room(GROUPS, items?.length ?? size).fill(0);
  return { pairs: { items, groups, count }, ranks, repeats: axes.some(({ ways }) => ways.starts) };
}

/** Whether the first axis needs no pass: its codes are its ways, or are few enough to be merged into them later. */
function codesAreGroups([first, ...others]: Axis[], mayRefine = false): boolean {
  if (!first || first.ways.starts) return false;
  const codeCount = first.ways.ids.length;
  return (
    codeCount === first.count ||
    (mayRefine && others.reduce((all, { count }) => all * count, codeCount) <= MOST_REFINED)
  );
}

const pickRanks = (ranks: Map<number, Uint32Array>, places: Uint32Array) =>
  [...ranks].map(([column, own]) => [column, gather(own, places)] as const);

/** Most rows of a table with `where` are seen by these loops alone, so they have no branch to mispredict. */
function passing(
  { codes, ways: { ids } }: Axis,
  items: Uint32Array | undefined,
  kept: Uint32Array,
): Uint32Array {
  const flags = mapIds(ids, (way) => Number(way !== 0));
  return kept.subarray(0, items ? keepItems(codes, flags, items) : keepEntries(codes, flags, kept));
}

function keepEntries(codes: Uint32Array, flags: Uint32Array, kept: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < codes.length; i++) {
    const flag = flags[codes[i]] | 0;
    kept[count] = i;
    count = (count + flag) | 0;
  }
  return count;
}

function keepItems(codes: Uint32Array, flags: Uint32Array, items: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const flag = flags[codes[item]] | 0;
    items[count] = item;
    count = (count + flag) | 0;
  }
  return count;
}

function appendDigit(
  { codes, ways: { ids }, count }: Axis,
  items: Uint32Array | undefined,
  from: Uint32Array,
  to: Uint32Array,
): Uint32Array {
  for (let i = 0; i < to.length; i++)
    to[i] = Math.imul(from[i], count) + ids[codes[items ? items[i] : i]] - 1;
  return to;
}

/** Keeps each item once in each group. An item's pairs are neighbours, and stay so. */
export function onceEach({ items, groups, count }: Pairs): Pairs {
  if (!items) return { groups, count };
  const latest = newIds(count);
  const rows = rowsPassing(
    groups.length,
    (i) => latest[groups[i]] !== (latest[groups[i]] = items[i] + 1),
  );
  return { items: gather(items, rows), groups: gather(groups, rows), count };
}
