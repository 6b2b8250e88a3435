/** Conditions and terms from typed columns. Each is undefined for an expression that has no typed form. */
import { Kind } from '../../../rdf/kind.js';
import type { Expression } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { isCall } from '../../planner/conditions.js';
import { Truth, type Columnwise, type Evaluation } from '../evaluation.js';
import { oncePerId } from '../once-per-id.js';
import { compileNumbers, NUMERIC_CASTS, whereDeferred } from './compile-numbers.js';
import { DEFERRED, valueAt } from './number-column.js';
import { compare } from './number-operations.js';
import { DATE_FIELDS } from './read-numbers.js';

/** The functions whose result is always written canonically. Others may give an operand's own term. */
const COMPUTING = ['+', '-', '*', '/', ...NUMERIC_CASTS.keys(), ...Object.keys(DATE_FIELDS)];

/** `holds` has the comparison's truth where the left is less, equal and greater. */
export function compareAsNumbers(
  comparison: Extract<Expression, { type: 'call' }>,
  holds: number[],
  general: Columnwise,
  evaluation: Evaluation,
): Columnwise | undefined {
  const [left, right] = comparison.operands.map((operand) => compileNumbers(operand, evaluation));
  if (!left || !right) return undefined;
  const deferred = whereDeferred(comparison, general, evaluation);
  const ofNaN = comparison.name === '!=' ? Truth.True : Truth.False;
  return sparingRepeats(comparison, evaluation, (batch) => {
    const orders = compare(left(batch), right(batch));
    const { kinds, numbers } = orders;
    const truths = deferred(batch, orders);
    for (let row = 0; row < truths.length; row++) {
      if (kinds[row] === Kind.Unbound) truths[row] = Truth.Error;
      else if (kinds[row] !== DEFERRED)
        truths[row] = Number.isNaN(numbers[row]) ? ofNaN : holds[numbers[row] + 1];
    }
    return truths;
  });
}

export function termsOfNumbers(
  expression: Expression,
  general: Columnwise,
  evaluation: Evaluation,
): Columnwise | undefined {
  const evaluate = isCall(expression, ...COMPUTING) && compileNumbers(expression, evaluation);
  if (!evaluate) return undefined;
  const deferred = whereDeferred(expression, general, evaluation);
  const { values } = evaluation;
  return sparingRepeats(expression, evaluation, (batch) => {
    const column = evaluate(batch);
    const ids = deferred(batch, column);
    for (let row = 0; row < ids.length; row++) {
      if (column.kinds[row] === Kind.Integer) ids[row] = values.integerId(column.numbers[row]);
      else ids[row] ||= values.idOf(valueAt(column, row));
    }
    return ids;
  });
}

function sparingRepeats(expression: Expression, evaluation: Evaluation, evaluate: Columnwise) {
  const [variable, other] = expressionVariables(expression);
  if (variable === undefined) return undefined;
  return other === undefined ? oncePerId(evaluate, evaluation.slot(variable)) : evaluate;
}
