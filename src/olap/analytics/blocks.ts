import { checkBudget } from '../../runtime/budget.js';
import { WHOLE } from '../rows/quad-batches.js';

/** So many nodes or edges take well under a millisecond, so a loop over them need not check the budget. */
export const BLOCK = 1 << 13;

/**
 * Visits the range up to `count` a block at a time. Shares take blocks in turn, since nodes that were
 * loaded together tend to be equally costly. A tight loop runs twice as fast in a function of its own,
 * which `visit` calls, as in a closure, which fetches and checks its arrays at every turn.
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
