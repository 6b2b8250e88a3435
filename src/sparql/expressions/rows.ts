/** The general way to evaluate an expression: as values, for one row at a time. */
import { booleanValue, type Value } from '../../rdf/value.js';
import { XSD } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { runWatched, watchCount } from '../../runtime/interruptible.js';
import { repeat, scratchIds } from '../../runtime/memory/buffers.js';
import type { Expression } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import { ONE_SOLUTION, type Batch } from '../batch.js';
import { effectiveBoolean } from '../functions/compare.js';
import { requireFunction } from '../functions/functions.js';
import { isVolatile } from '../planner/conditions.js';
import { throughByteFunction } from './byte-functions.js';
import {
  numberSolutions,
  SOLUTION_NUMBER,
  type Columnwise,
  type Evaluation,
} from './evaluation.js';
import { asMembership, memberTest } from './membership.js';
import { oncePerId } from './once-per-id.js';
import { checkedValueOf, LONG_TERM } from './term-cost.js';

/** Undefined is the expression error. */
type Rowwise = (columns: Batch['columns'], row: number) => Value | undefined;

const ROWS_READ_TOGETHER = 128;

/** `encode` turns each value into the result's number. One variable means once per distinct id. */
export function compileRows(
  expression: Expression,
  encode: (value: Value | undefined) => number,
  evaluation: Evaluation,
): Columnwise {
  const onBytes = throughByteFunction(
    expression,
    (rest) => compileRows(rest, encode, evaluation),
    evaluation,
  );
  if (onBytes) return onBytes;
  const evaluate = compileRow(expression, evaluation);
  const slots = [...expressionVariables(expression)].map((variable) => evaluation.slot(variable));
  const volatile = isVolatile(expression);
  const mayBeCut = isBuiltIn(expression);

  const eachRow: Columnwise = ({ size, columns }) => {
    const numbers =
      volatile && (columns[evaluation.slot(SOLUTION_NUMBER)] ?? numberSolutions(size, evaluation));
    const results = scratchIds(size);
    const valueAt = (row: number) => {
      if (row % ROWS_READ_TOGETHER === 0) {
        checkBudget();
        for (const slot of slots)
          evaluation.values.readAhead(columns[slot]?.subarray(row, row + ROWS_READ_TOGETHER));
      }
      if (numbers) evaluation.functions.solution = numbers[row];
      return evaluate(columns, row);
    };
    for (let row = 0; row < size;) {
      const watches = watchCount();
      results[row] = encode(valueAt(row));
      row++;
      if (watchCount() === watches || row === size || !mayBeCut) continue;
      for (const value of underOneWatchdog(valueAt, row, size)) results[row++] = encode(value);
    }
    return results;
  };
  if (volatile || slots.length > 1) return eachRow;
  if (slots.length === 1) return oncePerId(eachRow, slots[0]);
  let constant: number | undefined;
  return ({ size }) => repeat((constant ??= eachRow(ONE_SOLUTION)[0]), size);
}

/**
 * Evaluates rows under a single watchdog: where one row has needed one, so will the next. Gives the
 * values of the rows that were done before its time ran out.
 */
function underOneWatchdog(valueAt: (row: number) => Value | undefined, from: number, to: number) {
  const values: (Value | undefined)[] = [];
  runWatched(() => {
    for (let row = from; row < to; row++) values.push(valueAt(row));
  });
  return values;
}

/** Keywords, operators and casts only compute. Another function may load a library, which must not be cut short. */
function isBuiltIn(expression: Expression): boolean {
  if (expression.type !== 'call') return true;
  const { name, operands } = expression;
  return (!name.includes(':') || name.startsWith(XSD)) && operands.every(isBuiltIn);
}

function compileRow(expression: Expression, evaluation: Evaluation): Rowwise {
  if (expression.type === 'term') {
    const value = checkedValueOf(expression.term);
    if (expression.term.length <= LONG_TERM) return () => value;
    return () => {
      checkBudget();
      return value;
    };
  }
  if (expression.type === 'variable') {
    const slot = evaluation.slot(expression.variable);
    return (columns, row) => evaluation.values.of(columns[slot]?.[row] ?? 0);
  }
  if (expression.type === 'exists') throw new Error('The planner left an EXISTS in an expression.');

  const membership = asMembership(expression);
  if (membership) {
    const [tested, test] = [
      compileRow(membership.tested, evaluation),
      memberTest(membership.members),
    ];
    return (columns, row) => {
      const value = tested(columns, row);
      const truth = value && test(value);
      return truth === undefined ? undefined : booleanValue(truth);
    };
  }

  const operands = expression.operands.map((operand) => compileRow(operand, evaluation));
  const { name } = expression;
  if (Object.hasOwn(FORMS, name)) return FORMS[name](operands);
  const called = requireFunction(name, operands.length);
  const values: Value[] = [];
  return (columns, row) => {
    for (let i = 0; i < operands.length; i++) {
      const value = operands[i](columns, row);
      if (!value) return undefined;
      values[i] = value;
    }
    return called.apply(values, evaluation.functions);
  };
}

const truthOf = (value: Value | undefined) => value && effectiveBoolean(value);

/** One operand with the `deciding` truth settles it, whatever errors the others give. */
const connective =
  (deciding: boolean) =>
  (operands: Rowwise[]): Rowwise =>
  (columns, row) => {
    let failed = false;
    for (const operand of operands) {
      const truth = truthOf(operand(columns, row));
      if (truth === deciding) return booleanValue(deciding);
      failed ||= truth === undefined;
    }
    return failed ? undefined : booleanValue(!deciding);
  };

/** The forms that can have a value though an operand has none: https://www.w3.org/TR/sparql11-query/#func-forms */
const FORMS: Record<string, (operands: Rowwise[]) => Rowwise> = {
  '||': connective(true),
  '&&': connective(false),
  bound:
    ([operand]) =>
    (columns, row) =>
      booleanValue(operand(columns, row) !== undefined),
  if:
    ([condition, then, otherwise]) =>
    (columns, row) => {
      const truth = truthOf(condition(columns, row));
      return truth === undefined ? undefined : (truth ? then : otherwise)(columns, row);
    },
  coalesce: (operands) => (columns, row) => {
    for (const operand of operands) {
      const value = operand(columns, row);
      if (value) return value;
    }
    return undefined;
  },
};
