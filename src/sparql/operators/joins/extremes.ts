import { isNumericKind, Kind } from '../../../rdf/kind.js';
import { isMoment } from '../../../rdf/value.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { IdList, mapIds } from '../../../runtime/memory/buffers.js';
import { expressionVariables } from '../../algebra/variables.js';
import { columnOf, inBatches, pick, Table, type Batch } from '../../batch.js';
import { oncePerId } from '../../expressions/once-per-id.js';
import { TermOrder } from '../../expressions/term-order.js';
import { compileTerms } from '../../expressions/terms.js';
import { compareValues } from '../../functions/compare.js';
import type { StepOf } from '../../planner/plan.js';
import type { Live, Operator, Runtime } from '../operator.js';

/** The chain of values that pass no inequality. One is kept, so that an analysis reports its error. */
const INCOMPARABLE = 0;

/**
 * Keeps, for each key, the solutions that pass an inequality if any does. `<` is no total order, so
 * there is one for each chain: a set of values in which whatever one exceeds, every later one exceeds.
 * With a `rival`, the best solution that has another term there is kept too.
 */
export function extremes(step: StepOf<'extremes'>, live: Live, runtime: Runtime): Operator {
  const { keys, operand, rival } = step;
  const evaluate = compileTerms(operand, runtime);
  const [keySlots, liveSlots] = [runtime.slots(keys), runtime.slots(live)];
  const [valueSlot, groupSlot] = runtime.slots([runtime.hidden(), runtime.hidden()]);
  const rivalSlot = runtime.slot(rival ?? runtime.hidden());
  const slots = [...new Set([...liveSlots, valueSlot, groupSlot, rivalSlot])];
  const chainOf = chainNumbers(runtime);
  const chainsOf = oncePerId((batch) => mapIds(columnOf(batch, valueSlot), chainOf), valueSlot);
  const terms = new TermOrder(runtime);
  const sign = step.keepsGreatest ? 1 : -1;

  function* run(input: Iterable<Batch>): Generator<Batch> {
    const groups = new TupleIndex(keySlots.length + 2);
    /** By group: the best value and its rival, and the best with another rival. 0 is none yet. */
    const [best, bestRivals, second] = [new IdList(), new IdList(), new IdList()];
    const beats = (id: number, other: number) => other === 0 || sign * terms.order(id, other) > 0;
    const contenders = new Table(slots);

    for (const { size, columns } of input) {
      const batch = { size, columns: columns.slice() };
      const values = (batch.columns[valueSlot] = evaluate(batch));
      const [chains, rivals] = [chainsOf(batch), columnOf(batch, rivalSlot)];
      // Different literals may be equal, or fail to compare, so none stands in for another.
      const literals = mapIds(rivals, (id) =>
        id !== 0 && runtime.dictionary.kind(id) <= Kind.Iri ? 0 : id + 1,
      );
      const tuples = [...keySlots.map((slot) => columnOf(batch, slot)), chains, literals];
      const numbers = (batch.columns[groupSlot] = groups.addAll(tuples, size));
      while (best.length < groups.size) for (const list of [best, bestRivals, second]) list.push(0);

      const kept = new IdList();
      for (let row = 0; row < size; row++) {
        if (values[row] === 0) continue;
        const group = numbers[row];
        const isOtherRival = rivals[row] !== bestRivals.ids[group];
        if (beats(values[row], best.ids[group])) {
          if (isOtherRival) second.ids[group] = best.ids[group];
          best.ids[group] = values[row];
          bestRivals.ids[group] = rivals[row];
        } else if (isOtherRival && beats(values[row], second.ids[group]))
          second.ids[group] = values[row];
        else continue;
        kept.push(row);
      }
      contenders.append(pick(batch, kept.view(), slots));
    }

    const all = contenders.view();
    const [values, numbers] = [columnOf(all, valueSlot), columnOf(all, groupSlot)];
    const winners = new IdList();
    for (let row = 0; row < all.size; row++)
      if (values[row] === best.ids[numbers[row]] || values[row] === second.ids[numbers[row]])
        winners.push(row);
    yield* inBatches(pick(all, winners.view(), liveSlots), runtime.batchSize);
  }

  return { reads: [...keys, ...expressionVariables(operand), ...(rival ? [rival] : [])], run };
}

/** Numbers the chains. Promotion rounds, so floats, doubles and exact numbers each have their own. */
function chainNumbers({ dictionary, values }: Runtime): (id: number) => number {
  const numbers = new Map<string | number, number>();
  const nameOf = (id: number): string | number | undefined => {
    const kind = dictionary.kind(id);
    if (kind === Kind.String || kind === Kind.Boolean) return kind;
    if (kind === Kind.Integer || kind === Kind.Decimal) return Kind.Integer;
    if (isNumericKind(kind)) return Number.isNaN(dictionary.number(id)) ? undefined : kind;
    const value = values.of(id);
    if (!value || compareValues(value, value) === undefined) return undefined;
    if (value.kind !== Kind.Temporal) return `term ${id}`;
    const { temporal } = value;
    if (isMoment(temporal)) return `${temporal.type} ${temporal.offset === undefined}`;
    return temporal.seconds.units === 0n ? 'months' : `seconds after ${temporal.months} months`;
  };
  return (id) => {
    const name = nameOf(id);
    if (name === undefined) return INCOMPARABLE;
    if (!numbers.has(name)) numbers.set(name, numbers.size + 1);
    return numbers.get(name)!;
  };
}
