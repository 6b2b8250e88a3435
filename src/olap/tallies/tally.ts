/**
 * Aggregation as one operation: a tally has a state for each of some items, and combines them into
 * a tally of groups. Values become facts that way, facts become rows, and rows become totals.
 */
import type { Value } from '../../rdf/value.js';
import { checkBudget } from '../../runtime/budget.js';
import { newBuffer } from '../../runtime/memory/buffers.js';

/** Pair `i` puts item `items[i]`, or without `items` item `i`, into `groups[i]`, of `count` groups. */
export interface Pairs {
  items?: Uint32Array;
  groups: Uint32Array;
  count: number;
  /** How many pairs each group has, once someone has asked. */
  sizes?: Float64Array;
}

/** What a roll-up keeps beside a result, so that it can be combined with others. */
export type PartName = 'count' | 'sum' | 'deviations';

export interface Tally {
  combine(pairs: Pairs): Tally;
  /** Undefined where there is nothing to aggregate. */
  value(item: number): Value | undefined;
  parts?(item: number): Partial<Record<PartName, Value>>;
}

export function newNumbers(length: number): Float64Array {
  return new Float64Array(newBuffer(8 * length, false));
}

export function sizesOf(pairs: Pairs): Float64Array {
  if (pairs.sizes) return pairs.sizes;
  const { groups, count } = pairs;
  const sizes = newNumbers(count);
  if (count === 1) sizes[0] = groups.length;
  else sizes.set(countGroups(groups, count));
  return (pairs.sizes = sizes);
}

// The loops over all facts take four at a step, since V8 checks each array anew at every step.
function countGroups(groups: Uint32Array, count: number): Uint32Array {
  const counts = new Uint32Array(count);
  let i = 0;
  for (; i + 3 < groups.length; i += 4) {
    counts[groups[i]]++;
    counts[groups[i + 1]]++;
    counts[groups[i + 2]]++;
    counts[groups[i + 3]]++;
  }
  for (; i < groups.length; i++) counts[groups[i]]++;
  return counts;
}

/** Each group's sum of its items' numbers. Without `numbers`, each item is 1. */
export function addUp(numbers: Float64Array | undefined, pairs: Pairs): Float64Array {
  if (!numbers) return sizesOf(pairs);
  checkBudget();
  const { items, groups, count } = pairs;
  const sums = newNumbers(count);
  if (items) addPicked(numbers, items, groups, sums);
  else if (count === 1) sums[0] = total(numbers);
  else addAll(numbers, groups, sums);
  return sums;
}

function addPicked(
  numbers: Float64Array,
  items: Uint32Array,
  groups: Uint32Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < groups.length; i++) sums[groups[i]] += numbers[items[i]];
}

function addAll(numbers: Float64Array, groups: Uint32Array, sums: Float64Array): void {
  let i = 0;
  for (; i + 3 < groups.length; i += 4) {
    sums[groups[i]] += numbers[i];
    sums[groups[i + 1]] += numbers[i + 1];
    sums[groups[i + 2]] += numbers[i + 2];
    sums[groups[i + 3]] += numbers[i + 3];
  }
  for (; i < groups.length; i++) sums[groups[i]] += numbers[i];
}

function total(numbers: Float64Array): number {
  let sum = 0;
  let i = 0;
  for (; i + 3 < numbers.length; i += 4)
    sum += numbers[i] + numbers[i + 1] + (numbers[i + 2] + numbers[i + 3]);
  for (; i < numbers.length; i++) sum += numbers[i];
  return sum;
}

/** `numbers[places[0]], numbers[places[1]], …` */
export function pickNumbers(numbers: ArrayLike<number>, places: Uint32Array): Float64Array {
  const picked = newNumbers(places.length);
  for (let i = 0; i < places.length; i++) picked[i] = numbers[places[i]];
  return picked;
}
