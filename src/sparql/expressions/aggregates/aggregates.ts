/** The set functions: https://www.w3.org/TR/sparql11-query/#setFunctions */
import { lexicalForm, stringValue } from '../../../rdf/value.js';
import { repeat } from '../../../runtime/memory/buffers.js';
import { requestHeap } from '../../../runtime/memory/meter.js';
import type { Aggregate } from '../../algebra/algebra.js';
import type { Evaluation } from '../evaluation.js';
import { TermOrder } from '../term-order.js';
import { checkCount, eachGroup, Totals, type Accumulator } from './accumulator.js';
import { percentile } from './percentile.js';
import { spread } from './spread.js';
import { sum } from './sum.js';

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
  percentile_cont: percentile,
  percentile_disc: percentile,
  stdev_samp: spread,
  stdev_pop: spread,
  var_samp: spread,
  var_pop: spread,
};
