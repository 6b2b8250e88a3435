/** SUM and AVG, of numbers or of durations. */
import { multiplyDecimals, wholeDecimal } from '../../../rdf/decimal.js';
import type { Duration } from '../../../rdf/duration.js';
import { Kind } from '../../../rdf/kind.js';
import { floatingValue, integerValue, type Value } from '../../../rdf/value.js';
import { repeat } from '../../../runtime/memory/buffers.js';
import type { Aggregate } from '../../algebra/algebra.js';
import { add, divide, multiply } from '../../functions/arithmetic.js';
import {
  addDurations,
  divideDuration,
  durationOf,
  durationValue,
  scaleDuration,
} from '../../functions/temporal-arithmetic.js';
import type { Evaluation } from '../evaluation.js';
import { checkCount, eachGroup, Totals, type Accumulator } from './accumulator.js';

/** Integers that stay safe, floats and doubles are summed as plain numbers; all else by the rules of `+`. */
export function sum({ name }: Aggregate, { dictionary, values }: Evaluation): Accumulator {
  const [counts, integers, doubles, doubleCounts, durationCounts] = [0, 1, 2, 3, 4].map(
    () => new Totals(),
  );
  const [floats, floatCounts] = [new Totals(), new Totals()];
  /** `null` after an error. */
  const others: (Value | null | undefined)[] = [];
  const durations: (Duration | undefined)[] = [];

  function addDuration(group: number, duration: Duration): void {
    const before = durations[group];
    durations[group] = before ? addDurations(before, duration) : duration;
  }

  function addOther(group: number, value: Value | undefined): void {
    if (others[group] !== null)
      others[group] = (value && add(others[group] ?? integerValue(0), value)) ?? null;
  }

  function total(group: number, groups: number): Value | undefined {
    const [other, duration] = [others[group], durations[group]];
    if (duration) {
      const hasOnlyDurations = durationCounts.upTo(groups)[group] === counts.upTo(groups)[group];
      return hasOnlyDurations ? durationValue(duration) : undefined;
    }
    if (other === null) return undefined;
    let value: Value | undefined = integerValue(integers.upTo(groups)[group]);
    if (other) value = add(value, other);
    if (value && floatCounts.upTo(groups)[group] > 0)
      value = add(value, floatingValue(Kind.Float, Math.fround(floats.upTo(groups)[group])));
    if (value && doubleCounts.upTo(groups)[group] > 0)
      value = add(value, floatingValue(Kind.Double, doubles.upTo(groups)[group]));
    return value;
  }

  function mean(group: number, groups: number): Value | undefined {
    const [value, count] = [total(group, groups), counts.upTo(groups)[group]];
    checkCount(count);
    if (!value || count === 0) return value;
    return (durations[group] ? divideDuration : divide)(value, integerValue(count));
  }

  return {
    add({ size, ids, groups = repeat(0, size), count, weights }) {
      const [seen, whole, floating, floatingSeen] = [counts, integers, doubles, doubleCounts].map(
        (totals) => totals.upTo(count),
      );
      const [singles, singlesSeen] = [floats.upTo(count), floatCounts.upTo(count)];
      for (let row = 0; row < size; row++) {
        const id = ids![row];
        const group = groups[row];
        const weight = weights ? weights[row] : 1;
        const kind = dictionary.kind(id);
        const number = id === 0 ? NaN : dictionary.number(id) * weight;
        seen[group] += weight;
        if (
          kind === Kind.Integer &&
          Math.abs(number) + Math.abs(whole[group]) <= Number.MAX_SAFE_INTEGER
        ) {
          whole[group] += number;
        } else if (kind === Kind.Double) {
          floating[group] += number;
          floatingSeen[group]++;
        } else if (kind === Kind.Float) {
          singles[group] += Math.fround(dictionary.number(id)) * weight;
          singlesSeen[group]++;
        } else {
          const value = values.of(id);
          const duration = value && durationOf(value);
          if (duration) {
            durationCounts.upTo(count)[group] += weight;
            addDuration(group, weight > 1 ? times(duration, weight) : duration);
          } else
            addOther(group, value && weight > 1 ? multiply(value, integerValue(weight)) : value);
        }
      }
    },
    finish: (groups) =>
      eachGroup(groups, (group) => values.idOf((name === 'avg' ? mean : total)(group, groups))),
    state: (groups): SumState => ({
      totals: [counts, integers, doubles, doubleCounts, durationCounts, floats, floatCounts].map(
        (own) => own.upTo(groups).slice(0, groups),
      ),
      others,
      durations,
    }),
    merge(state, groups, count) {
      const { totals, others: theirs, durations: theirDurations } = state as SumState;
      counts.merge(totals[0], groups, count);
      doubles.merge(totals[2], groups, count);
      doubleCounts.merge(totals[3], groups, count);
      durationCounts.merge(totals[4], groups, count);
      floats.merge(totals[5], groups, count);
      floatCounts.merge(totals[6], groups, count);
      const whole = integers.upTo(count);
      groups.forEach((group, i) => {
        if (Number.isSafeInteger(whole[group] + totals[1][i])) whole[group] += totals[1][i];
        else addOther(group, integerValue(totals[1][i]));
        if (theirs[i] !== undefined) addOther(group, theirs[i] ?? undefined);
        if (theirDurations[i]) addDuration(group, theirDurations[i]);
      });
    },
  };
}

const times = (duration: Duration, count: number): Duration =>
  scaleDuration(duration, (part) => multiplyDecimals(part, wholeDecimal(count)));

interface SumState {
  durations: (Duration | undefined)[];
  totals: Float64Array[];
  others: (Value | null | undefined)[];
}
