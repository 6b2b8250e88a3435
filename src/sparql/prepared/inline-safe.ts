import type { Expression, Pattern, Query } from '../algebra/algebra.js';
import { childrenOf } from '../algebra/variables.js';

/** Their results are no longer than their operands, and hurried work gives up at long ones. */
const HARMLESS = new Set(
  `&& || ! = != < > <= >= + - bound if coalesce sameterm isiri isblank isliteral isnumeric
   str lang langmatches datatype strlen strstarts strends lcase ucase year month day`.split(/\s+/),
);

/** Whether a query has nothing that could run long between two checks of the time. */
export function isHarmless({ pattern }: Query): boolean {
  const nodes: (Pattern | Expression)[] = [pattern];
  for (const node of nodes) {
    if (node.type === 'service' || (node.type === 'call' && !HARMLESS.has(node.name))) return false;
    if (node.type === 'group' && node.aggregates.some(({ name }) => name === 'group_concat'))
      return false;
    nodes.push(...childrenOf(node));
  }
  return true;
}
