/** Recognises the filters that only geometries near another one can pass. */
import { anyOf, RELATIONS, type Relation } from '../../rdf/geometry/relations.js';
import { doubleOf, isNumeric, valueOf } from '../../rdf/value.js';
import { GEOF } from '../../rdf/vocabulary.js';
import type { Expression, Variable } from '../algebra/algebra.js';
import { findFunction } from '../functions/functions.js';
import { isCall } from '../planner/conditions.js';
import { patternOf } from './geo-functions.js';
import { METRE, unitOf, type Unit } from './units.js';

/** What a filter asks of a variable's geometry. `other` and `limit` do not read that variable. */
export type SpatialFilter = { name: string; other: Expression } & (
  { relation: Relation; isFirst: boolean } | { limit: Expression; unit: Unit }
);

export function spatialFilterOf(filter: Expression, variable: Variable): SpatialFilter | undefined {
  const isComparison = isCall(filter, '<', '<=', '>', '>=');
  const [measured, limit] = !isComparison
    ? [filter]
    : filter.name.startsWith('<')
      ? filter.operands
      : filter.operands.toReversed();
  const [call, divisor] = isComparison ? unscaled(measured) : [measured, 1];
  if (call.type !== 'call' || !call.name.startsWith(GEOF)) return undefined;
  const name = call.name.slice(GEOF.length);
  if (call.operands.length !== findFunction(call.name)?.arity[0]) return undefined;
  const [first, second, third] = call.operands as (Expression | undefined)[];
  const isFirst = first?.type === 'variable' && first.variable === variable;
  const [own, other] = isFirst ? [first, second] : [second, first];
  if (own?.type !== 'variable' || own.variable !== variable) return undefined;
  if (!other || !isPlain(other, variable)) return undefined;
  const constant = third?.type === 'term' ? valueOf(third.term) : undefined;

  if (isComparison) {
    const unit =
      name === 'metricDistance' ? METRE : name === 'distance' && constant && unitOf(constant);
    if (!unit || !isPlain(limit, variable)) return undefined;
    return { name, other, limit, unit: { ...unit, size: unit.size * divisor } };
  }
  if (name !== 'sfDisjoint' && Object.hasOwn(RELATIONS, name))
    return { name, other, isFirst, relation: RELATIONS[name as keyof typeof RELATIONS] };
  const pattern = name === 'relate' && constant && patternOf(constant);
  const needsContact = pattern && [0, 1, 3, 4].some((entry) => /[T012]/i.test(pattern[entry]));
  return needsContact ? { name, other, isFirst, relation: anyOf(pattern) } : undefined;
}

/** What is divided by a positive constant, as metres are for kilometres, and that constant. */
function unscaled(expression: Expression): [Expression, number] {
  if (!isCall(expression, '/') || expression.operands.length !== 2) return [expression, 1];
  const [dividend, divisor] = expression.operands;
  const value = divisor.type === 'term' ? valueOf(divisor.term) : undefined;
  const number = value && isNumeric(value) ? doubleOf(value) : NaN;
  return number > 0 && number < Infinity ? [dividend, number] : [expression, 1];
}

/** Whether it is only functions of constants and of other variables. */
function isPlain(expression: Expression, variable: Variable): boolean {
  if (expression.type === 'term') return true;
  if (expression.type === 'variable') return expression.variable !== variable;
  if (expression.type !== 'call' || expression.name === 'now') return false;
  const { name, operands } = expression;
  const called = findFunction(name);
  if (!called || called.volatile) return false;
  const [least, most] = called.arity;
  return (
    least <= operands.length &&
    operands.length <= most &&
    operands.every((operand) => isPlain(operand, variable))
  );
}
