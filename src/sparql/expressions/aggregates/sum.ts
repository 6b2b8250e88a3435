/** SUM and AVG, of numbers or of durations. */
import { DOUBLE_POWERS, multiplyDecimals, wholeDecimal } from '../../../rdf/decimal.js';
import type { Duration } from '../../../rdf/duration.js';
import { Kind } from '../../../rdf/kind.js';
import { decimalValue, floatingValue, integerValue, type Value } from '../../../rdf/value.js';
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
import { isSafe, valueAt } from '../numbers/number-column.js';
import { NumberReader } from '../numbers/read-numbers.js';
import { checkCount, eachGroup, Totals, type Accumulator } from './accumulator.js';

/**
 * The place of each of a group's totals. Integers and decimals make one, `UNITS` × 10^-`SCALE`.
 * `KINDS` has a bit for each kind of number that was added to a total.
 */
const [COUNT, UNITS, SCALE, FLOATS, DOUBLES, KINDS, DURATIONS, WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7];

interface SumState {
  totals: Float64Array;
  /** What does not fit a total, summed by the rules of `+`. `null` after an error. */
  others: (Value | null | undefined)[];
  durations: (Duration | undefined)[];
}

export const sum = (aggregate: Aggregate, evaluation: Evaluation): Accumulator =>
  new Sums(aggregate.name === 'avg', evaluation);

class Sums implements Accumulator {
  private readonly totals = new Totals();
  private readonly others: SumState['others'] = [];
  private readonly durations: SumState['durations'] = [];

  constructor(
    private readonly isMean: boolean,
    private readonly evaluation: Evaluation,
  ) {}

  add: Accumulator['add'] = (rows) => {
    const { size, ids, groups = repeat(0, size), count, weights } = rows;
    const { dictionary, values } = this.evaluation;
    const column = rows.numbers ?? new NumberReader(dictionary).values(ids!);
    const { kinds, numbers, scales } = column;
    const totals = this.totals.upTo(WIDTH * count);
    for (let row = 0; row < size; row++) {
      const at = WIDTH * groups[row];
      const weight = weights ? weights[row] : 1;
      const kind = kinds[row];
      const number = numbers[row] * weight;
      totals[at + COUNT] += weight;
      if (kind === Kind.Float) totals[at + FLOATS] += number;
      else if (kind === Kind.Double) totals[at + DOUBLES] += number;
      else if (
        kind < Kind.Integer ||
        kind > Kind.Decimal ||
        !addExact(totals, at, number, scales[row])
      ) {
        this.addOther(groups[row], valueAt(column, row) ?? values.of(ids![row]), weight, totals);
        continue;
      }
      totals[at + KINDS] |= 1 << kind;
    }
  };

  finish: Accumulator['finish'] = (groups) => {
    const totals = this.totals.upTo(WIDTH * groups);
    return eachGroup(groups, (group) => this.evaluation.values.idOf(this.result(group, totals)));
  };

  state = (groups: number): SumState => ({
    totals: this.totals.upTo(WIDTH * groups).slice(0, WIDTH * groups),
    others: this.others,
    durations: this.durations,
  });

  merge: Accumulator['merge'] = (state, groups, count) => {
    const { totals: theirs, others, durations } = state as SumState;
    const totals = this.totals.upTo(WIDTH * count);
    groups.forEach((group, i) => {
      const [at, from] = [WIDTH * group, WIDTH * i];
      for (const place of [COUNT, FLOATS, DOUBLES, DURATIONS])
        totals[at + place] += theirs[from + place];
      totals[at + KINDS] |= theirs[from + KINDS];
      if (!addExact(totals, at, theirs[from + UNITS], theirs[from + SCALE]))
        this.addOther(group, exactTotal(theirs, from), 1, totals);
      if (others[i] !== undefined) this.addOther(group, others[i] ?? undefined, 1, totals);
      if (durations[i]) this.addDuration(group, durations[i]);
    });
  };

  private addDuration(group: number, duration: Duration): void {
    const before = this.durations[group];
    this.durations[group] = before ? addDurations(before, duration) : duration;
  }

  private addOther(group: number, value: Value | undefined, weight: number, totals: Float64Array) {
    const { others } = this;
    const duration = value && durationOf(value);
    if (duration) {
      totals[WIDTH * group + DURATIONS] += weight;
      this.addDuration(group, weight > 1 ? times(duration, weight) : duration);
    } else if (others[group] !== null) {
      const all = value && weight > 1 ? multiply(value, integerValue(weight)) : value;
      others[group] = (all && add(others[group] ?? integerValue(0), all)) ?? null;
    }
  }

  private result(group: number, totals: Float64Array): Value | undefined {
    const value = this.total(group, totals);
    const count = totals[WIDTH * group + COUNT];
    if (!this.isMean) return value;
    checkCount(count);
    if (!value || count === 0) return value;
    return (this.durations[group] ? divideDuration : divide)(value, integerValue(count));
  }

  private total(group: number, totals: Float64Array): Value | undefined {
    const [other, duration, at] = [this.others[group], this.durations[group], WIDTH * group];
    if (duration)
      return totals[at + DURATIONS] === totals[at + COUNT] ? durationValue(duration) : undefined;
    if (other === null) return undefined;
    let value: Value | undefined = exactTotal(totals, at);
    if (other) value = add(value, other);
    if (value && has(totals, at, Kind.Float))
      value = add(value, floatingValue(Kind.Float, totals[at + FLOATS]));
    if (value && has(totals, at, Kind.Double))
      value = add(value, floatingValue(Kind.Double, totals[at + DOUBLES]));
    return value;
  }
}

const has = (totals: Float64Array, at: number, kind: Kind): boolean =>
  (totals[at + KINDS] & (1 << kind)) !== 0;

/** False, with nothing added, where the sum would not be exact. */
function addExact(totals: Float64Array, at: number, units: number, scale: number): boolean {
  const finer = Math.max(scale, totals[at + SCALE]);
  const before = totals[at + UNITS] * DOUBLE_POWERS[finer - totals[at + SCALE]];
  const added = units * DOUBLE_POWERS[finer - scale];
  if (!isSafe(Math.abs(before) + Math.abs(added))) return false;
  totals[at + UNITS] = before + added;
  totals[at + SCALE] = finer;
  return true;
}

function exactTotal(totals: Float64Array, at: number): Value {
  return has(totals, at, Kind.Decimal)
    ? decimalValue({ units: BigInt(totals[at + UNITS]), scale: totals[at + SCALE] })
    : integerValue(totals[at + UNITS]);
}

const times = (duration: Duration, count: number): Duration =>
  scaleDuration(duration, (part) => multiplyDecimals(part, wholeDecimal(count)));
