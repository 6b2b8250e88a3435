/**
 * Arithmetic over typed columns, from the ids of a batch to a condition, an aggregate or a term. It
 * decides the common rows, and defers the others to the general way of `rows.ts`.
 */
import { Kind } from '../../../rdf/kind.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { repeat, scratchDoubles, scratchIds } from '../../../runtime/memory/buffers.js';
import type { Expression } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { columnOf, pick, rowsWhere, type Batch } from '../../batch.js';
import { isCall, isVolatile } from '../../planner/conditions.js';
import { Truth, type Columnwise, type Evaluation } from '../evaluation.js';
import { DEFERRED, newNumbers, type Numbers } from './number-column.js';
import * as operations from './number-operations.js';
import { DATE_FIELDS, NumberReader } from './read-numbers.js';

/** Each call gives a column of its own, which the caller may write over. */
export type Numberwise = (batch: Batch) => Numbers;

type CompileCondition = (condition: Expression, evaluation: Evaluation) => Columnwise;

export const NUMERIC_CASTS = new Map<string, number>([
  [xsd.integer, Kind.Integer],
  [xsd.decimal, Kind.Decimal],
  [xsd.float, Kind.Float],
  [xsd.double, Kind.Double],
]);

/** Undefined unless all of the expression has a typed form. IF has one only if its condition can be compiled. */
export function compileNumbers(
  expression: Expression,
  evaluation: Evaluation,
  compileCondition?: CompileCondition,
): Numberwise | undefined {
  const reader = new NumberReader(evaluation.dictionary);

  function idsOf(operand: Expression): Columnwise | undefined {
    if (operand.type !== 'variable') return undefined;
    const slot = evaluation.slot(operand.variable);
    return (batch) => columnOf(batch, slot);
  }

  function compileCast(kind: number, operand: Expression): Numberwise | undefined {
    const isText = isCall(operand, 'str', xsd.string);
    const ids = idsOf(isText ? operand.operands[0] : operand);
    if (ids && isText) {
      const spelling = operand.name === 'str' ? 'literals' : 'uninterpreted';
      return (batch) => reader.spelled(ids(batch), spelling, kind, newNumbers(batch.size));
    }
    const numbers = compile(operand);
    if (!numbers) return undefined;
    return (batch) => {
      const column = operations.cast(kind, numbers(batch));
      const mayHaveStrings = ids && column.kinds.includes(DEFERRED);
      return mayHaveStrings ? reader.spelled(ids(batch), 'strings', kind, column) : column;
    };
  }

  function compileIf([condition, ...branches]: Expression[]): Numberwise | undefined {
    const [then, otherwise] = branches.map(compile);
    if (!then || !otherwise || !compileCondition || isVolatile(condition)) return undefined;
    const test = compileCondition(condition, evaluation);
    return (batch) => {
      const truths = test(batch);
      const column = operations.choose(then(batch), otherwise(batch), (row) => !truths[row]);
      for (const row of rowsWhere(truths, Truth.Error)) column.kinds[row] = Kind.Unbound;
      return column;
    };
  }

  function compile(part: Expression): Numberwise | undefined {
    if (part.type === 'term') return constant(part.term, reader, evaluation);
    const ids = idsOf(part);
    if (ids) return (batch) => reader.values(ids(batch));
    if (part.type !== 'call' || part.operands.length === 0) return undefined;
    const { name, operands } = part;
    if (NUMERIC_CASTS.has(name) && operands.length === 1)
      return compileCast(NUMERIC_CASTS.get(name)!, operands[0]);
    if (name === 'if') return compileIf(operands);
    if (Object.hasOwn(DATE_FIELDS, name)) {
      const dates = idsOf(operands[0]);
      return dates && ((batch) => reader.dateField(dates(batch), name as keyof typeof DATE_FIELDS));
    }
    const operate = OPERATIONS.get(name);
    if (!operate) return undefined;
    const compiled = operands.map(compile);
    if (!compiled.every((operand) => operand !== undefined)) return undefined;
    return (batch) => {
      checkBudget();
      return operate(compiled.map((operand) => operand(batch)));
    };
  }

  return compile(expression);
}

type Operation = (operands: Numbers[]) => Numbers;
const named = <Name extends string>(names: Name[], operation: (name: Name) => Operation) =>
  names.map((name) => [name, operation(name)] as const);

const OPERATIONS = new Map<string, Operation>([
  ...named(
    ['+', '-', '*', '/'],
    (name) =>
      ([a, b]) =>
        operations.calculate(name, a, b),
  ),
  ...named(
    ['unary-', 'abs'],
    (name) =>
      ([a]) =>
        operations.changeSign(name, a),
  ),
  ...named(
    ['floor', 'ceil', 'round'],
    (name) =>
      ([a]) =>
        operations.round(name, a),
  ),
  [
    'coalesce',
    (operands) =>
      operands.reduce((a, b) => operations.choose(a, b, (row) => a.kinds[row] === Kind.Unbound)),
  ],
]);

function constant(term: string, reader: NumberReader, { dictionary }: Evaluation) {
  const { kinds, numbers, scales } = reader.values(repeat(dictionary.intern(term), 1));
  if (kinds[0] === DEFERRED) return undefined;
  return ({ size }: Batch): Numbers => ({
    kinds: repeat(kinds[0], size),
    numbers: scratchDoubles(size).fill(numbers[0]),
    scales: repeat(scales[0], size),
  });
}

/** Gives the results of the general way in a column's deferred rows, and zeros in the others. */
export function whereDeferred(
  expression: Expression,
  general: Columnwise,
  evaluation: Evaluation,
): (batch: Batch, column: Numbers) => Uint32Array {
  const slots = Array.from(expressionVariables(expression), (one) => evaluation.slot(one));
  return (batch, { kinds }) => {
    const results = scratchIds(batch.size);
    if (!kinds.includes(DEFERRED)) return results;
    const rows = rowsWhere(kinds, DEFERRED);
    const found = general(pick(batch, rows, slots));
    for (let i = 0; i < rows.length; i++) results[rows[i]] = found[i];
    return results;
  };
}
