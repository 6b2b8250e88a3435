/** Counts the cells that dimensions make, as they are added one by one. */
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Option } from './option.js';

const USUAL_CELLS = 150_000;

/**
 * The most cells that the next dimension may bring the cube to. The first three dimensions may make
 * more than a later one.
 */
export const mostCells = (facts: number, chosen: number): number =>
  Math.min(1_000_000, Math.max(USUAL_CELLS, Math.round(facts / (chosen < 3 ? 4 : 20))));

export class Cells {
  /** The cell of each fact, under the dimensions so far. */
  private numbers: Uint32Array;

  constructor(private readonly facts: number) {
    this.numbers = newIds(facts);
  }

  /** Adds the dimension, unless that makes too many. */
  split(option: Option, most: number): boolean {
    if (this.facts <= USUAL_CELLS) return true;
    let { numbers } = this;
    for (const codes of option.codes()) {
      const pairs = new TupleIndex(2);
      const next = newIds(this.facts);
      for (let from = 0; from < this.facts; from += 1 << 15) {
        checkBudget();
        const columns = [numbers, codes].map((column) => column.subarray(from, from + (1 << 15)));
        next.set(pairs.addAll(columns, columns[0].length), from);
        if (pairs.size > most) return false;
      }
      numbers = next;
    }
    this.numbers = numbers;
    return true;
  }
}
