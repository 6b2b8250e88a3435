import { checkBudget } from '../../runtime/budget.js';

/** A tree of more levels than this is a list, such as versions that each name the one before. */
export const DEEPEST = 30;

/** Whether every way upward soon ends, as one in a cycle never does. A node that is its own parent is a top. */
export function isShallowTree(
  nodes: Iterable<number>,
  parentsOf: (node: number) => number[],
): boolean {
  let front = new Set(nodes);
  for (let depth = 0; depth < DEEPEST && front.size > 0; depth++) {
    checkBudget();
    front = new Set(
      [...front].flatMap((node) => parentsOf(node).filter((parent) => parent !== node)),
    );
  }
  return front.size === 0;
}
