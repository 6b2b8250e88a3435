import { xsd } from '../../rdf/vocabulary.js';
import type { Expression, Pattern, Query } from '../algebra/algebra.js';
import { childrenOf } from '../algebra/variables.js';

/**
 * The functions that inline work may call. Their results are hardly longer than their operands, and it
 * gives up at long operands.
 */
const INLINE_SAFE = new Set(
  `&& || ! = != < > <= >= + - bound if coalesce sameterm isiri isblank isliteral isnumeric
   str lang langmatches datatype strlen strstarts strends lcase ucase year month day
   langdir haslang haslangdir istriple subject predicate object
   ${xsd.string} ${xsd.float} ${xsd.double}`.split(/\s+/),
);

/** Whether a query has nothing that could run long between two checks of the time. */
export function isInlineSafe({ pattern }: Query): boolean {
  const nodes: (Pattern | Expression)[] = [pattern];
  for (const node of nodes) {
    if (node.type === 'service' || (node.type === 'call' && !INLINE_SAFE.has(node.name)))
      return false;
    if (
      node.type === 'group' &&
      node.aggregates.some(({ name }) => name === 'group_concat' || name.startsWith('percentile'))
    )
      return false;
    nodes.push(...childrenOf(node));
  }
  return true;
}
