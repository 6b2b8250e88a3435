import { repeat } from '../../runtime/memory/buffers.js';
import type { Expression } from '../algebra/algebra.js';
import { columnOf } from '../batch.js';
import type { Columnwise, Evaluation } from './evaluation.js';
import { termsOfNumbers } from './numbers/number-results.js';
import { compileRows } from './rows.js';

/** The id of the expression's value in each row; 0 for an error. */
export function compileTerms(expression: Expression, evaluation: Evaluation): Columnwise {
  if (expression.type === 'term') {
    const id = evaluation.dictionary.intern(expression.term);
    return ({ size }) => repeat(id, size);
  }
  if (expression.type === 'variable') {
    const slot = evaluation.slot(expression.variable);
    return (batch) => columnOf(batch, slot);
  }
  const general = compileRows(expression, (value) => evaluation.values.idOf(value), evaluation);
  return termsOfNumbers(expression, general, evaluation) ?? general;
}
