/** Exact percentiles, as SQL defines them. Every row is kept as a group, a term and a weight, and sorted at the end. */
import {
  type Decimal,
  decimalOfNumeral,
  floorDecimal,
  multiplyDecimals,
  negateDecimal,
  subtractDecimals,
  wholeDecimal,
} from '../../../rdf/decimal.js';
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import {
  decimalValue,
  doubleOf,
  floatingValue,
  isMoment,
  isNumeric,
  type Value,
} from '../../../rdf/value.js';
import { sortRows } from '../../../runtime/arrays/sort.js';
import { checkBudget } from '../../../runtime/budget.js';
import { gather, IdList, repeat, scratchIds } from '../../../runtime/memory/buffers.js';
import type { Aggregate } from '../../algebra/algebra.js';
import { add, multiply } from '../../functions/arithmetic.js';
import {
  addTemporals,
  multiplyDuration,
  subtractTemporals,
} from '../../functions/temporal-arithmetic.js';
import type { Evaluation } from '../evaluation.js';
import { ranksOf } from '../ranks.js';
import { checkCount, type Accumulator } from './accumulator.js';

/** One group's terms in ascending order, and how often each counts. */
interface Sorted {
  ids: Uint32Array;
  weights: Uint32Array;
  count: number;
}

export function percentile(
  { name, fraction: numeral }: Aggregate,
  evaluation: Evaluation,
): Accumulator {
  const fraction = decimalOfNumeral(numeral!);
  const lists = [new IdList(), new IdList(), new IdList()];
  const add: Accumulator['add'] = ({ size, ids, groups, weights }) =>
    [groups ?? repeat(0, size), ids!, weights ?? repeat(1, size)].forEach((column, i) =>
      lists[i].append(column),
    );

  function resultOf(ids: Uint32Array, weights: Uint32Array): number {
    const count = weights.reduce((sum, weight) => sum + weight, 0);
    checkCount(count);
    const kind = commonKind(ids, evaluation);
    if (kind === undefined) return 0;
    // NaN sorts first, and has no place among the others.
    if (isNumericKind(kind) && Number.isNaN(evaluation.dictionary.number(ids[0]))) return ids[0];
    const sorted = { ids, weights, count };
    return name === 'percentile_disc'
      ? discrete(sorted, fraction)
      : continuous(sorted, fraction, kind, evaluation);
  }

  return {
    add,
    finish(count) {
      const [groups, ids, weights] = lists.map((list) => list.view().slice());
      if (ids.length > 1) sortRows([groups, ranksOf(ids, evaluation), ids, weights]);
      const results = scratchIds(count);
      for (let from = 0, to = 0; from < ids.length; from = to) {
        checkBudget();
        while (to < ids.length && groups[to] === groups[from]) to++;
        results[groups[from]] = resultOf(ids.subarray(from, to), weights.subarray(from, to));
      }
      return results;
    },
    state: () => lists.map((list) => list.view()),
    merge(state, numbers, count, adopt) {
      const [groups, ids, weights] = state as Uint32Array[];
      add({ size: ids.length, ids: adopt(ids), groups: gather(numbers, groups), count, weights });
    },
  };
}

/** The widest kind of the sorted terms, if they are all numbers, all durations, or moments of one type. */
function commonKind(ids: Uint32Array, { dictionary, values }: Evaluation): Kind | undefined {
  const [first, last] = [values.of(ids[0]), values.of(ids[ids.length - 1])];
  if (!first || !last) return undefined;
  if (isNumeric(first) && isNumeric(last))
    return ids.reduce((widest, id) => Math.max(widest, dictionary.kind(id)), 0) as Kind;
  if (first.kind !== Kind.Temporal || last.kind !== Kind.Temporal) return undefined;
  const [a, b] = [first.temporal, last.temporal];
  if (isMoment(a) || isMoment(b)) return a.type === b.type ? Kind.Temporal : undefined;
  // Months cannot be weighed against seconds.
  let [hasMonths, hasSeconds] = [false, false];
  for (const id of ids) {
    const { months, seconds } = (values.of(id) as typeof first).temporal as typeof a;
    hasMonths ||= months !== 0n;
    hasSeconds ||= seconds.units !== 0n;
  }
  return hasMonths && hasSeconds ? undefined : Kind.Temporal;
}

/** `place` counts from 0. */
function termAt({ ids, weights }: Sorted, place: number): number {
  let row = 0;
  while ((place -= weights[row]) >= 0) row++;
  return ids[row];
}

/** The first term at which `fraction` of all values is reached. */
function discrete(sorted: Sorted, fraction: Decimal): number {
  const needed = -floorDecimal(
    negateDecimal(multiplyDecimals(fraction, wholeDecimal(sorted.count))),
  );
  return termAt(sorted, Math.max(0, Number(needed) - 1));
}

/** On the line between the two nearest values. Its type is the one that AVG would have. */
function continuous(sorted: Sorted, fraction: Decimal, kind: Kind, { values }: Evaluation): number {
  const position = multiplyDecimals(fraction, wholeDecimal(sorted.count - 1));
  const place = floorDecimal(position);
  const part = subtractDecimals(position, wholeDecimal(place));
  const lowId = termAt(sorted, Number(place));
  const highId = part.units === 0n ? lowId : termAt(sorted, Number(place) + 1);
  if (kind === Kind.Temporal && lowId === highId) return lowId;
  return values.idOf(between(values.of(lowId)!, values.of(highId)!, part, kind));
}

function between(low: Value, high: Value, part: Decimal, kind: Kind): Value | undefined {
  const [weight, rest] = [part, subtractDecimals(wholeDecimal(1), part)].map(decimalValue);
  if (!isNumeric(low) || !isNumeric(high)) {
    const distance = subtractTemporals(high, low);
    return distance && addTemporals(low, multiplyDuration(distance, weight)!);
  }
  if (kind !== Kind.Float && kind !== Kind.Double)
    return add(multiply(low, rest)!, multiply(high, weight)!);
  const [a, b] = [doubleOf(low), doubleOf(high)];
  return floatingValue(kind, a === b ? a : a * doubleOf(rest) + b * doubleOf(weight));
}
