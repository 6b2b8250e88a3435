import { checkBudget } from '../../store/budget.js';

/** Whether no way upward comes back to its start. A node that is its own parent is a top. */
export function hasNoCycle(
  nodes: Iterable<number>,
  parentsOf: (node: number) => number[],
): boolean {
  const isDone = new Map<number, boolean>();
  // A negative entry marks the point where all above that node has been seen.
  const stack = [...nodes];
  for (let steps = 0; stack.length > 0; steps++) {
    if (steps % 4096 === 0) checkBudget();
    const node = stack.pop()!;
    if (node < 0) isDone.set(-node, true);
    else if (isDone.get(node) === false) return false;
    else if (!isDone.has(node)) {
      isDone.set(node, false);
      stack.push(-node, ...parentsOf(node).filter((parent) => parent !== node));
    }
  }
  return true;
}
