/**
 * Sorts rows right where a slice keeps them. A block is up to three columns
 * of `words`: its first column is `[start, end)`, and each of the others lies `stride` words on.
 */
import { checkBudget } from '../../../runtime/budget.js';
import { countsToStarts } from '../../../runtime/arrays/sort.js';
import { Workspace } from '../../../runtime/memory/work-memory.js';

const FEW_ROWS = 32;
const WIDEST_DIGIT = 12;
const COUNTS = new Uint32Array(1 << WIDEST_DIGIT);
const SPARE = new Workspace();

interface Block {
  words: Uint32Array;
  start: number;
  stride: number;
}

/** By the first column, ties by the second, and so on. */
export function sortBlock(
  words: Uint32Array,
  start: number,
  end: number,
  stride: number,
  width: number,
): void {
  if (end - start <= FEW_ROWS) return insertionSort(words, start, end, stride, width);
  sortByFirst(words, start, end, stride, width);
  if (width > 1) sortTies(words, start, end, stride, width);
}

/** By the first column alone, and stable. */
export function sortByFirst(
  words: Uint32Array,
  start: number,
  end: number,
  stride: number,
  width: number,
): void {
  if (end - start <= FEW_ROWS) insertionSort(words, start, end, stride, width);
  else if (!isAscending(words, start, end)) radixSort({ words, start, stride }, end - start, width);
}

function radixSort(block: Block, size: number, width: number): void {
  const bits = 32 - Math.clz32(differingBits(block.words, block.start, block.start + size));
  // The passes go to the spare block and back, so they come in pairs.
  const passes = 2 * Math.ceil(bits / (2 * Math.min(WIDEST_DIGIT, 33 - Math.clz32(size))));
  const digit = Math.ceil(bits / passes);
  const next = COUNTS.subarray(0, 1 << digit);
  const blocks = [block, { words: SPARE.take(width * size), start: 0, stride: size }];
  for (let pass = 0; pass < passes; pass++) {
    checkBudget();
    const from = blocks[pass % 2];
    countDigits(from.words, from.start, from.start + size, pass * digit, next.fill(0));
    countsToStarts(next);
    distribute(from, blocks[1 - (pass % 2)], size, width, pass * digit, next);
  }
}

function sortTies(
  words: Uint32Array,
  start: number,
  end: number,
  stride: number,
  width: number,
): void {
  for (let first = start, row = start + 1; row <= end; row++) {
    if (row < end && words[row] === words[first]) continue;
    if (row - first > 1) sortBlock(words, first + stride, row + stride, stride, width - 1);
    first = row;
  }
}

function isAscending(words: Uint32Array, start: number, end: number): boolean {
  for (let row = start + 1; row < end; row++) if (words[row - 1] > words[row]) return false;
  return true;
}

function differingBits(words: Uint32Array, start: number, end: number): number {
  let bits = 0;
  for (let row = start; row < end; row++) bits |= words[start] ^ words[row];
  return bits;
}

function countDigits(
  words: Uint32Array,
  start: number,
  end: number,
  shift: number,
  counts: Uint32Array,
): void {
  const mask = counts.length - 1;
  for (let row = start; row < end; row++) counts[(words[row] >>> shift) & mask]++;
}

/** One pass of a radix sort, by the digit at `shift`. `next` has the first row of each value of it. */
function distribute(
  from: Block,
  to: Block,
  size: number,
  width: number,
  shift: number,
  next: Uint32Array,
): void {
  const { words, start, stride } = from;
  const { words: target, start: first, stride: step } = to;
  const mask = next.length - 1;
  // With fewer than three columns, one is moved twice. That is quicker than a loop.
  const middle = width >> 1;
  const last = width - 1;
  for (let row = start; row < start + size; row++) {
    const place = first + next[(words[row] >>> shift) & mask]++;
    target[place] = words[row];
    target[place + middle * step] = words[row + middle * stride];
    target[place + last * step] = words[row + last * stride];
  }
}

function insertionSort(
  words: Uint32Array,
  start: number,
  end: number,
  stride: number,
  width: number,
): void {
  for (let next = start + 1; next < end; next++) {
    for (let row = next; row > start && compareNeighbours(words, row, stride, width) > 0; row--) {
      for (let at = row; at < row + width * stride; at += stride) {
        const word = words[at];
        words[at] = words[at - 1];
        words[at - 1] = word;
      }
    }
  }
}

/** Moves the distinct rows of a sorted block to its top, and says how many they are. */
export function dropRepeatedRows(
  words: Uint32Array,
  start: number,
  size: number,
  width: number,
): number {
  let kept = 1;
  for (let row = start + 1; row < start + size; row++) {
    if (compareNeighbours(words, row, size, width) === 0) continue;
    for (let c = 0; c < width; c++) words[start + kept + c * size] = words[row + c * size];
    kept++;
  }
  return kept;
}

/** Positive if the row before `row` belongs after it, and 0 if they are the same. */
function compareNeighbours(words: Uint32Array, row: number, stride: number, width: number): number {
  let difference = 0;
  for (let c = 0; c < width && difference === 0; c++)
    difference = words[row + c * stride - 1] - words[row + c * stride];
  return difference;
}
