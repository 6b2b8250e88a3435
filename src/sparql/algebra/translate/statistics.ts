/** Calls of MEDIAN, the percentiles, and the standard deviations and variances. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import { doubleOf, isNumeric, valueOf } from '../../../rdf/value.js';
import type { Aggregate } from '../algebra.js';
import { STATISTICS } from '../function-names.js';
import { reject } from '../parse/parser.js';
import type { Prologue } from '../prologue.js';

export type Call = Tree.ExpressionOperation | Tree.ExpressionFunctionCall;

const nameOf = (node: Call, prologue: Prologue): string =>
  node.subType === 'operation' ? node.operator : prologue.resolve(node.function);

export const isStatistic = (node: Call, prologue: Prologue): boolean =>
  STATISTICS.has(nameOf(node, prologue));

/** For a call that `isStatistic`: all of its aggregate but the expression, which is its first argument. */
export function readStatistic(node: Call, prologue: Prologue): Omit<Aggregate, 'variable'> {
  const name = STATISTICS.get(nameOf(node, prologue))!;
  const distinct = 'distinct' in node && node.distinct;
  if (name !== 'percentile_cont' && name !== 'percentile_disc') {
    if (node.args.length !== 1) reject('this aggregate takes one expression', node);
    return name === 'median'
      ? { name: 'percentile_cont', distinct, fraction: '0.5' }
      : { name, distinct };
  }
  const second = node.args.length === 2 ? node.args[1] : undefined;
  const value = second?.subType === 'literal' ? valueOf(prologue.term(second)) : undefined;
  if (!value || !isNumeric(value) || !(doubleOf(value) >= 0 && doubleOf(value) <= 1)) {
    const usage = 'takes an expression and a number from 0 to 1, such as 0.95';
    reject(`${name.toUpperCase()} ${usage}`, node);
  }
  return { name, distinct, fraction: String(doubleOf(value)) };
}
