import { checkBudget } from '../../runtime/budget.js';
import { WHOLE } from '../rows/quad-batches.js';

/**
 * The nodes or edges in a block. They take well under a millisecond, so a loop over them need not
 * check the budget.
 */
export const BLOCK = 1 << 13;

/**
 * Visits the range up to `count` a block at a time. Portions take blocks in turn, since nodes that
 * were loaded together tend to be equally costly. `visit` should call a function of its own for a
 * tight loop: that runs twice as fast as a closure, which fetches and checks its arrays at every
 * turn.
 */
export function inBlocks(
  count: number,
  visit: (from: number, to: number) => void,
  { part, parts } = WHOLE,
): void {
  for (let from = part * BLOCK; from < count; from += parts * BLOCK) {
    checkBudget();
    visit(from, Math.min(count, from + BLOCK));
  }
}
