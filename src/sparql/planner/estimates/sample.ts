/** Estimates what share of solutions passes a filter, by trying it on some rows of a slice. */
import { scratchIds } from '../../../runtime/memory/buffers.js';
import { thresholds } from '../../../runtime/thresholds.js';
import { isVariable, type Variable } from '../../algebra/algebra.js';
import { expressionVariables } from '../../algebra/variables.js';
import { pick, rowsWhere, type Batch } from '../../batch.js';
import { compileCondition } from '../../expressions/conditions.js';
import { Truth } from '../../expressions/evaluation.js';
import { isPlannable } from '../conditions.js';
import type { QuadPattern } from '../conjunction.js';
import type { Pipeline } from '../pipeline.js';

export const SAMPLE_SIZE = 128;
const MOST_SAMPLED_CONDITIONS = 16;
/** Steps of the golden ratio cover a range evenly, and fall in with no period of the data. */
const STEP = 0.6180339887498949;

/** Ids from all over the columns, or all if they are few. Columns of the same lengths give the same rows. */
export function evenSample(columns: Uint32Array[]): Uint32Array {
  const all = columns.reduce((sum, { length }) => sum + length, 0);
  const sample = scratchIds(Math.min(all, SAMPLE_SIZE));
  for (let i = 0; i < sample.length; i++) {
    let row = all > SAMPLE_SIZE ? Math.floor((((i + 1) * STEP) % 1) * all) : i;
    let column = 0;
    while (row >= columns[column].length) row -= columns[column++].length;
    sample[i] = columns[column][row];
  }
  return sample;
}

/** Gives a selectivity to each pending condition that reads only the ends of one of the patterns. */
export function sampleConditions(quads: QuadPattern[], { pending, planning }: Pipeline): void {
  if (pending.length === 0 || pending.length > MOST_SAMPLED_CONDITIONS) return;
  for (const { subject, predicate, object } of quads) {
    if (!isVariable(subject) || isVariable(predicate) || !isVariable(object)) continue;
    const isEnd = (variable: Variable) => variable === subject || variable === object;
    const own = pending.filter(
      ({ expression, late, selectivity }) =>
        !late &&
        selectivity === undefined &&
        expressionVariables(expression).has(object) &&
        [...expressionVariables(expression)].every(isEnd) &&
        isPlannable(expression),
    );
    const slice = own.length > 0 && planning.tensor.slice(planning.constant(predicate).id);
    if (!slice || slice.size < thresholds.sampledRows) continue;

    const { evaluation } = planning;
    const slots = [evaluation.slot(subject), evaluation.slot(object)];
    let sample: Batch = { size: Math.min(slice.size, SAMPLE_SIZE), columns: [] };
    sample.columns[slots[0]] = evenSample(slice.bySubject.map(({ subjects }) => subjects));
    sample.columns[slots[1]] = evenSample(slice.bySubject.map(({ objects }) => objects));
    // Each sees what those before it left, since the two bounds of a range are far from independent.
    for (const condition of own) {
      if (sample.size === 0) break;
      const passed = rowsWhere(
        compileCondition(condition.expression, evaluation)(sample),
        Truth.True,
      );
      condition.selectivity = Math.max(passed.length, 0.5) / sample.size;
      sample = pick(sample, passed, slots);
    }
  }
}
