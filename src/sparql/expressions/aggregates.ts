/** The set functions: https://www.w3.org/TR/sparql11-query/#setFunctions. State is kept by group number. */
import { QuadcubeError } from '../../runtime/errors.js';
import { Kind } from '../../rdf/kind.js';
import {
  floatingValue,
  integerValue,
  lexicalForm,
  stringValue,
  type Value,
} from '../../rdf/value.js';
import { repeat, scratchIds } from '../../runtime/memory/buffers.js';
import { requestHeap } from '../../runtime/memory/meter.js';
import type { Aggregate } from '../algebra/algebra.js';
import { add, divide, multiply } from '../functions/arithmetic.js';
import type { Adopt } from '../parallel/parallel-run.js';
import type { Evaluation } from './evaluation.js';
import { TermOrder } from './term-order.js';

interface Rows {
  size: number;
  /** Absent for `*`. An error is 0. */
  ids: Uint32Array | undefined;
  /** Each row's group, of `count`. Absent where there is just one. */
  groups: Uint32Array | undefined;
  count: number;
  /** How many solutions each row stands for. Absent where each is one. */
  weights: Uint32Array | undefined;
}

export interface Accumulator {
  add: (rows: Rows) => void;
  finish: (groups: number) => Uint32Array;
  /** All that it has been given, as plain data for another thread to `merge`. */
  state: (groups: number) => unknown;
  /** The other thread's group `i` is `groups[i]` here, of `count`. */
  merge: (state: unknown, groups: Uint32Array, count: number, adopt: Adopt) => void;
}

/** A number for each group, 0 to begin with. */
class Totals {
  private numbers = new Float64Array(4);

  upTo(count: number): Float64Array {
    if (count > this.numbers.length) {
      const grown = new Float64Array(2 * count);
      grown.set(this.numbers);
      this.numbers = grown;
    }
    return this.numbers;
  }

  merge(others: Float64Array, groups: Uint32Array, count: number): void {
    const numbers = this.upTo(count);
    for (let i = 0; i < groups.length; i++) numbers[groups[i]] += others[i];
  }
}

/** Weights can take a count past what a double holds exactly. */
function checkCount(count: number): void {
  if (count > Number.MAX_SAFE_INTEGER)
    throw new QuadcubeError('limit', 'A group has 2^53 solutions or more, too many to count.');
}

function eachGroup(count: number, idOf: (group: number) => number): Uint32Array {
  const ids = scratchIds(count);
  for (let group = 0; group < count; group++) ids[group] = idOf(group);
  return ids;
}

function count(_: Aggregate, { values }: Evaluation): Accumulator {
  const counts = new Totals();
  return {
    add({ size, ids, groups, count, weights }) {
      const totals = counts.upTo(count);
      if (ids && !ids.includes(0)) ids = undefined;
      if (!groups && !ids && !weights) totals[0] += size;
      else
        for (let row = 0; row < size; row++)
          if (!ids || ids[row] !== 0)
            totals[groups ? groups[row] : 0] += weights ? weights[row] : 1;
    },
    finish(groups) {
      const totals = counts.upTo(groups).subarray(0, groups);
      for (let group = 0; group < groups; group++) checkCount(totals[group]);
      return values.integerIds(totals);
    },
    state: (groups) => counts.upTo(groups).slice(0, groups),
    merge: (state, groups, count) => counts.merge(state as Float64Array, groups, count),
  };
}

/** Integers that stay safe and doubles are summed as plain numbers; all else by the rules of `+`. */
function sum({ name }: Aggregate, { dictionary, values }: Evaluation): Accumulator {
  const [counts, integers, doubles, doubleCounts] = [0, 1, 2, 3].map(() => new Totals());
  /** `null` after an error. */
  const others: (Value | null | undefined)[] = [];

  function addOther(group: number, value: Value | undefined): void {
    if (others[group] !== null)
      others[group] = (value && add(others[group] ?? integerValue(0), value)) ?? null;
  }

  function total(group: number, groups: number): Value | undefined {
    const other = others[group];
    if (other === null) return undefined;
    let value: Value | undefined = integerValue(integers.upTo(groups)[group]);
    if (other) value = add(value, other);
    if (value && doubleCounts.upTo(groups)[group] > 0)
      value = add(value, floatingValue(Kind.Double, doubles.upTo(groups)[group]));
    return value;
  }

  function mean(group: number, groups: number): Value | undefined {
    const [value, count] = [total(group, groups), counts.upTo(groups)[group]];
    checkCount(count);
    return value && count > 0 ? divide(value, integerValue(count)) : value;
  }

  return {
    add({ size, ids, groups = repeat(0, size), count, weights }) {
      const [seen, whole, floating, floatingSeen] = [counts, integers, doubles, doubleCounts].map(
        (totals) => totals.upTo(count),
      );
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
        } else {
          const value = values.of(id);
          addOther(group, value && weight > 1 ? multiply(value, integerValue(weight)) : value);
        }
      }
    },
    finish: (groups) =>
      eachGroup(groups, (group) => values.idOf((name === 'avg' ? mean : total)(group, groups))),
    state: (groups): SumState => ({
      totals: [counts, integers, doubles, doubleCounts].map((own) =>
        own.upTo(groups).slice(0, groups),
      ),
      others,
    }),
    merge(state, groups, count) {
      const { totals, others: theirs } = state as SumState;
      counts.merge(totals[0], groups, count);
      doubles.merge(totals[2], groups, count);
      doubleCounts.merge(totals[3], groups, count);
      const whole = integers.upTo(count);
      groups.forEach((group, i) => {
        if (Number.isSafeInteger(whole[group] + totals[1][i])) whole[group] += totals[1][i];
        else addOther(group, integerValue(totals[1][i]));
        if (theirs[i] !== undefined) addOther(group, theirs[i] ?? undefined);
      });
    },
  };
}

interface SumState {
  totals: Float64Array[];
  others: (Value | null | undefined)[];
}

/** MIN, MAX and SAMPLE each keep one of the group's own terms. */
function choose({ name }: Aggregate, evaluation: Evaluation): Accumulator {
  const terms = new TermOrder(evaluation);
  const sign = name === 'min' ? -1 : 1;
  const chosen = new Totals();
  const add: Accumulator['add'] = ({ size, ids, groups = repeat(0, size), count }) => {
    const best = chosen.upTo(count);
    for (let row = 0; row < size; row++) {
      const id = ids![row];
      const rival = best[groups[row]] >>> 0;
      if (rival === 0 || (id !== 0 && name !== 'sample' && sign * terms.order(id, rival) > 0))
        best[groups[row]] = id;
    }
  };
  const finish = (groups: number) => Uint32Array.from(chosen.upTo(groups).subarray(0, groups));
  return {
    add,
    finish,
    state: finish,
    merge: (state, groups, count, adopt) =>
      add({
        size: groups.length,
        ids: adopt(state as Uint32Array),
        groups,
        count,
        weights: undefined,
      }),
  };
}

function concatenate({ separator = ' ' }: Aggregate, { values }: Evaluation): Accumulator {
  /** `null` after an error. */
  const texts: (string | null | undefined)[] = [];
  function append(group: number, text: string | null): void {
    const before = texts[group];
    if (before === null || text === null) texts[group] = null;
    else texts[group] = before === undefined ? text : before + separator + text;
  }
  return {
    add({ size, ids, groups = repeat(0, size) }) {
      for (let row = 0; row < size; row++) {
        const value = values.of(ids![row]);
        append(groups[row], (value && lexicalForm(value)) ?? null);
      }
    },
    finish: (groups) =>
      eachGroup(groups, (group) => {
        // V8 has only noted the parts so far, and copies them now.
        requestHeap(2 * (texts[group]?.length ?? 0));
        return texts[group] === null ? 0 : values.idOf(stringValue(texts[group] ?? ''));
      }),
    state: () => texts,
    merge: (state, groups) =>
      (state as typeof texts).forEach((text, i) => text === undefined || append(groups[i], text)),
  };
}

export const ACCUMULATORS: Record<
  Aggregate['name'],
  (aggregate: Aggregate, evaluation: Evaluation) => Accumulator
> = {
  count,
  sum,
  avg: sum,
  min: choose,
  max: choose,
  sample: choose,
  group_concat: concatenate,
};
