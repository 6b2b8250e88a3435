/** What every aggregate offers, and what they build on. State is kept by group number. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { scratchIds } from '../../../runtime/memory/buffers.js';
import type { Adopt } from '../../parallel/coordinator.js';
import type { Numbers } from '../numbers/number-column.js';

interface Rows {
  size: number;
  /** Absent for `*`. An error is 0. */
  ids: Uint32Array | undefined;
  /** For a sum of what was computed as numbers. `ids` then has only the rows that these defer. */
  numbers?: Numbers;
  /** Each row's group, of `count`. Absent where there is just one. */
  groups: Uint32Array | undefined;
  count: number;
  /** How many solutions each row stands for. Absent where each is one. */
  weights: Uint32Array | undefined;
}

export interface Accumulator {
  add: (rows: Rows) => void;
  finish: (groups: number) => Uint32Array;
  /** All that it has been given, as plain data for another thread to `merge`. */
  state: (groups: number) => unknown;
  /** The other thread's group `i` is `groups[i]` here, of `count`. */
  merge: (state: unknown, groups: Uint32Array, count: number, adopt: Adopt) => void;
}

/** A number for each group, 0 to begin with. */
export class Totals {
  private numbers = new Float64Array(4);

  upTo(count: number): Float64Array {
    if (count > this.numbers.length) {
      const grown = new Float64Array(2 * count);
      grown.set(this.numbers);
      this.numbers = grown;
    }
    return this.numbers;
  }

  merge(others: Float64Array, groups: Uint32Array, count: number): void {
    const numbers = this.upTo(count);
    for (let i = 0; i < groups.length; i++) numbers[groups[i]] += others[i];
  }
}

/** Weights can take a count past what a double holds exactly. */
export function checkCount(count: number): void {
  if (count > Number.MAX_SAFE_INTEGER)
    throw new QuadcubeError('limit', 'A group has 2^53 solutions or more, too many to count.');
}

export function eachGroup(count: number, idOf: (group: number) => number): Uint32Array {
  const ids = scratchIds(count);
  for (let group = 0; group < count; group++) ids[group] = idOf(group);
  return ids;
}
