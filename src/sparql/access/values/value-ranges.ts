/**
 * Which of a variable's values may pass a filter. A range may hold more than those, but never fewer.
 * It holds the values for which the filter fails with an error too, so that an analysis reports them.
 */
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import { doubleOf, isNumeric, isString, lexicalForm, type Value } from '../../../rdf/value.js';
import type { Expression, Variable } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { ONE_SOLUTION } from '../../batch.js';
import type { Evaluation } from '../../expressions/evaluation.js';
import { compileTerms } from '../../expressions/terms.js';
import { compareCodePoints } from '../../functions/code-points.js';
import { orderValues } from '../../functions/compare.js';
import { familyOf } from '../../functions/temporal-order.js';
import { isCall, isPlannable } from '../../planner/conditions.js';
import { asKindTest } from './kind-tests.js';

export interface ValueRange {
  /** Here and in `place`, all numbers are of the kind `Integer`. */
  hasKind(kind: number): boolean;
  /** For a term of such a kind: negative if it sorts before the range, positive if after, else 0. */
  place(id: number, kind: number): number;
  /** Whether `place` applies to a sorted stretch of one kind that has this term at an end. */
  appliesTo?(id: number): boolean;
  /** Whether `place` reads no text. */
  isCheap: boolean;
}

export const sortedKind = (kind: number): number => (isNumericKind(kind) ? Kind.Integer : kind);

export function rangeOf(
  filter: Expression,
  variable: Variable,
  evaluation: () => Evaluation,
): ValueRange | undefined {
  const hasKind = asKindTest(filter, variable);
  if (hasKind) return { hasKind, place: () => 0, isCheap: true };
  if (!isCall(filter, '<', '<=', '=', '>=', '>', 'strstarts')) return undefined;
  const isOwn = (one: Expression) => one.type === 'variable' && one.variable === variable;
  const [left, right] = filter.operands;
  if (filter.name === 'strstarts') {
    const isOfText = isCall(left, 'str') && isOwn(left.operands[0]);
    const prefix = (isOfText || isOwn(left)) && constantOf(right, evaluation());
    return prefix && isString(prefix)
      ? prefixRange(prefix.text, isOfText, evaluation())
      : undefined;
  }
  if (!isOwn(left) && !isOwn(right)) return undefined;
  const bound = constantOf(isOwn(left) ? right : left, evaluation());
  const [below, above] = isOwn(left) ? '<>' : '><';
  const sides = { isOpenBelow: filter.name[0] === below, isOpenAbove: filter.name[0] === above };
  return bound && comparisonRange(bound, sides, evaluation());
}

function constantOf(expression: Expression, evaluation: Evaluation): Value | undefined {
  if (expressionVariables(expression).size > 0 || !isPlannable(expression)) return undefined;
  return evaluation.values.of(compileTerms(expression, evaluation)(ONE_SOLUTION)[0]);
}

/** What meets a float is rounded to one: by less than this share of it, or to zero, or to infinity. */
const [FLOAT_STEP, TINY_FLOAT, HUGE_FLOAT] = [2 ** -22, 2 ** -126, 3.4e38];

function widenedUp(number: number): number {
  if (number > HUGE_FLOAT) return Infinity;
  return number < -HUGE_FLOAT ? -HUGE_FLOAT : number + Math.abs(number) * FLOAT_STEP + TINY_FLOAT;
}

function comparisonRange(
  bound: Value,
  { isOpenBelow, isOpenAbove }: { isOpenBelow: boolean; isOpenAbove: boolean },
  { dictionary, values }: Evaluation,
): ValueRange | undefined {
  const hasKind = () => true;
  if (isNumeric(bound)) {
    const least = isOpenBelow ? -Infinity : -widenedUp(-doubleOf(bound));
    const most = isOpenAbove ? Infinity : widenedUp(doubleOf(bound));
    const place = (id: number, kind: number) => {
      if (!isNumericKind(kind)) return 0;
      const number = dictionary.number(id);
      // NaN sorts first.
      return number >= least ? Number(!(number <= most)) : -1;
    };
    return { hasKind, place, isCheap: true };
  }
  if (bound.kind !== Kind.String && bound.kind !== Kind.Temporal) return undefined;
  // The order of ORDER BY agrees with `<` wherever that has an answer.
  const place = (id: number) => {
    const order = orderValues(values.of(id), bound);
    return (order < 0 ? isOpenBelow : isOpenAbove) ? 0 : order;
  };
  const appliesTo = (id: number) => {
    const value = values.of(id)!;
    if (value.kind !== Kind.Temporal || bound.kind !== Kind.Temporal)
      return value.kind === bound.kind;
    return familyOf(value.temporal) === familyOf(bound.temporal);
  };
  return { hasKind, place, appliesTo, isCheap: false };
}

function prefixRange(prefix: string, isOfText: boolean, { values }: Evaluation): ValueRange {
  return {
    hasKind: () => true,
    place(id, kind) {
      // Other kinds do not sort by their text.
      if (kind < (isOfText ? Kind.Iri : Kind.String) || kind > Kind.LangString) return 0;
      const text = lexicalForm(values.of(id)!)!;
      return text.startsWith(prefix) ? 0 : compareCodePoints(text, prefix);
    },
    isCheap: false,
  };
}

/** The parts of the sorted terms that lie in all of the ranges. */
export function stretchesIn(
  sorted: Uint32Array,
  ranges: ValueRange[],
  { dictionary }: Evaluation,
): Uint32Array[] {
  const kindOf = (id: number) => sortedKind(dictionary.kind(id));
  const stretches: Uint32Array[] = [];
  for (let rest = sorted; rest.length > 0;) {
    const kind = kindOf(rest[0]);
    let ids = rest.subarray(
      0,
      firstWhere(rest, (id) => kindOf(id) > kind),
    );
    rest = rest.subarray(ids.length);
    if (!ranges.every((range) => range.hasKind(kind))) continue;
    const ends = [ids[0], ids[ids.length - 1]];
    for (const range of ranges) {
      if (!ends.every((id) => range.appliesTo?.(id) ?? true)) continue;
      ids = ids.subarray(firstWhere(ids, (id) => range.place(id, kind) >= 0));
      ids = ids.subarray(
        0,
        firstWhere(ids, (id) => range.place(id, kind) > 0),
      );
    }
    stretches.push(ids);
  }
  return stretches;
}

/** The test fails up to some place, and holds from there on. */
export function firstWhere(ids: Uint32Array, test: (id: number) => boolean): number {
  let [from, to] = [0, ids.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (test(ids[middle])) to = middle;
    else from = middle + 1;
  }
  return from;
}
