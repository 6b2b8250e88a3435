/** IN with a list of constants, as a lookup: https://www.w3.org/TR/sparql11-query/#func-in */
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import type { Value } from '../../rdf/value.js';
import type { Expression } from '../algebra/algebra.js';
import { equalityKey, equals } from '../functions/compare.js';
import { isCall, isVolatile } from '../planner/conditions.js';
import { checkedValueOf } from './term-cost.js';

/** Recognises `a = x || a = y || …`, where `a` is one expression and the others are constants. */
export function asMembership(
  expression: Expression,
): { tested: Expression; members: Term[] } | undefined {
  if (!isCall(expression, '||') || !isCall(expression.operands[0], '=')) return undefined;
  const [tested] = expression.operands[0].operands;
  const members: Term[] = [];
  for (const choice of expression.operands) {
    if (!isCall(choice, '=')) return undefined;
    const [left, right] = choice.operands;
    if (!isSame(left, tested) || right.type !== 'term') return undefined;
    members.push(right.term);
  }
  return isVolatile(tested) ? undefined : { tested, members };
}

const isSame = (a: Expression, b: Expression): boolean =>
  a === b || (a.type === 'variable' && b.type === 'variable' && a.variable === b.variable);

/** For all other values, their kinds alone decide whether two that are unequal can be compared. */
const isIrregular = ({ kind }: Value): boolean =>
  kind === Kind.Temporal || kind === Kind.TripleTerm;

/** Whether a value equals a member. If none does and a comparison fails, that is an error. */
export function memberTest(members: Term[]): (value: Value) => boolean | undefined {
  const byKey = new Map<string | number, Value[]>();
  const oneOfEachKind = new Map<Kind, Value>();
  const irregular: Value[] = [];
  for (const member of members.map(checkedValueOf)) {
    const key = equalityKey(member);
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)!.push(member);
    oneOfEachKind.set(member.kind, member);
    if (isIrregular(member)) irregular.push(member);
  }
  const samples = [...oneOfEachKind.values()];
  return (value) => {
    if (byKey.get(equalityKey(value))?.some((member) => equals(value, member))) return true;
    const fails = (member: Value) => equals(value, member) === undefined;
    const isError = samples.some(fails) || (isIrregular(value) && irregular.some(fails));
    return isError ? undefined : false;
  };
}
